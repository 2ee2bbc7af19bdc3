import type { MethodFacts } from '../../../facts/class-types';
import { obtain } from '../../../project/helpers/collections';
import type { ClassNode, Observation } from '../../types';
import type { Cell } from './cells';
import {
  CONSUMER,
  FOREIGN,
  LISTENERS,
  type ClassToken,
  type OutsideUse,
  type FunctionToken,
  type MethodToken,
  type Token,
  type Whereabouts,
} from './tokens';
import type { Tracker } from './tracker';

export type MethodUse =
  /** It is called with no object at all. */
  | 'detached'
  /** It is called on an object of another kind that the caller chose. */
  | 'rebound'
  /** Its `name` is read. */
  | 'named'
  /** It is compared or given a property, which shows that all instances have one function. */
  | 'identified'
  /** It is read from the prototype, as by a helper that wraps or copies methods. */
  | 'on-prototype';

const OBSERVATIONS: Partial<Record<OutsideUse, Observation>> = {
  keys: 'keys',
  printed: 'keys',
  'all-keys': 'all-keys',
  wrapped: 'wrapped',
  rebuilt: 'rebuilt',
  published: 'published',
  lost: 'lost',
};
/** Whoever gets the object in these ways can call its functions. */
const CALLS = new Set<OutsideUse>(['published', 'held', 'invoked', 'lost']);

/** `[inspect.custom]`, under whatever name the symbol has. */
const INSPECTOR = /^\[(?!Symbol\.\w+\])/;

/** A class is still needed for what it builds, and a function that uses `this` for the object that it is called on. */
function isDispensable(token: Token): boolean {
  return token.kind === 'function' ? !token.self : token.kind === 'instance' || 'members' in token;
}

/** Works out what follows when an object goes to code that is not followed. */
export class Exposures {
  readonly observed = new Map<ClassNode, Map<Observation, Whereabouts>>();
  readonly methodUses = new Map<MethodFacts, Map<MethodUse, Whereabouts>>();
  /** Code outside the project calls their methods, and hands their instances back as objects of no known class. */
  readonly handedOut = new Set<ClassNode>();
  private readonly done = new Map<OutsideUse | MethodUse | 'dropped', Set<unknown>>();
  private readonly receivers: [MethodToken, Cell | undefined, Whereabouts][] = [];

  constructor(private readonly tracker: Tracker) {}

  expose(token: Token, exposure: OutsideUse, where: Whereabouts): void {
    if (exposure === 'identified')
      return token.kind === 'method' ? this.noteMethod(token, 'identified', where) : undefined;
    // Whoever gets a prototype can copy its methods, as a mixin helper does. A test hands one over to spy on it.
    const isLent = token.kind === 'prototype' && exposure === 'lost' && where !== undefined;
    if (isLent && !this.tracker.isInTest(where)) this.observe(token, 'rebuilt', where);
    if (!this.isFirst(token, exposure)) return;
    if (exposure === 'lost' && isDispensable(token)) this.tracker.network.dispensable.add(token);
    // The methods of a constructor function are enumerable, so `Object.assign` copies them.
    if (token.kind === 'prototype' && exposure === 'keys' && token.node.facts.form !== 'class')
      this.noteHeir(token, where);
    if (token.kind === 'instance') this.exposeInstance(token, exposure, where);
    else if (token.kind === 'class' || token.kind === 'prototype') this.exposeClass(token, exposure, where);
    else if (token.kind === 'function') this.enter(token, exposure, where);
    else if (token.kind === 'method' && CALLS.has(exposure)) {
      this.noteMethod(token, 'detached', where);
      this.enter(token.body, exposure, where);
    }
    const isInstance = token.kind === 'instance' || token.kind === 'prototype';
    const isDeep = exposure === 'printed' || exposure === 'published' || exposure === 'lost';
    if (isDeep || (CALLS.has(exposure) && !isInstance)) this.exposeMembers(token, exposure, where);
  }

  /**
   * The token is no longer followed everywhere. That is worse than being lost: the project's own code may now reach its
   * private members unseen, and write to any member.
   */
  drop(token: Token): void {
    const { classes, heap, network } = this.tracker;
    this.expose(token, 'lost', undefined);
    if (token.kind === 'method') this.noteMethod(token, 'identified', undefined);
    if (token.kind === 'function') network.add(token.self, FOREIGN);
    for (const node of token.kind === 'class' ? classes.candidates(token) : []) {
      if (node.facts.form !== 'plain-function') this.drop(classes.token('instance', node, true));
    }
    for (const members of heap.membersOf(token)) {
      if (!this.isFirst(members, 'dropped')) continue;
      network.add(members.at(null), FOREIGN);
      members.forEach((cell, key) => key?.startsWith('#') && network.expose(cell, 'lost', undefined));
    }
    for (const node of token.kind === 'instance' ? classes.family(token) : []) {
      const methods = this.isFirst(node, 'dropped') ? node.facts.methods : [];
      for (const facts of methods) if (facts.private) this.enter(classes.bodies.get(facts), 'lost', undefined);
    }
  }

  noteMethod(token: MethodToken, use: MethodUse, where: Whereabouts): void {
    for (const facts of this.isFirst(token, use) ? token.candidates : []) this.noteUse(facts, use, where);
  }

  noteNameRead(token: Token): void {
    if (token.kind === 'method') this.noteMethod(token, 'named', undefined);
    else if (token.kind === 'function' && token.staticMethod) this.noteUse(token.staticMethod, 'named', undefined);
  }

  private noteUse(method: MethodFacts, use: MethodUse, where: Whereabouts): void {
    const uses = obtain(this.methodUses, method, () => new Map<MethodUse, Whereabouts>());
    if (uses.get(use) === undefined) uses.set(use, where);
  }

  /** The method is detached unless something turns out to be in the cell of its receiver. */
  noteIfEmpty(method: MethodToken, receiver: Cell | undefined, where: Whereabouts): void {
    this.receivers.push([method, receiver, where]);
  }

  finish(): void {
    for (const [method, receiver, where] of this.receivers)
      if (!receiver?.tokens) this.noteMethod(method, 'detached', where);
  }

  observe(token: ClassToken, observation: Observation, where: Whereabouts): void {
    for (const node of this.tracker.classes.family(token)) {
      const seen = obtain(this.observed, node, () => new Map<Observation, Whereabouts>());
      if (seen.get(observation) === undefined) seen.set(observation, where);
    }
  }

  /** An object gets the class's methods without its constructor. For ES5 subclasses, that is only how they inherit. */
  noteHeir(parent: ClassToken, where: Whereabouts): void {
    const { facts, subclasses } = parent.node;
    if (facts.form === 'class' || subclasses.length === 0) this.observe(parent, 'rebuilt', where);
  }

  /** The objects are given these prototypes, which is harmless only for those of the same family. */
  noteHeirs(objects: Cell | undefined, parents: Cell | undefined, where: Whereabouts): void {
    const { network, classes } = this.tracker;
    network.watch(parents, (parent) => {
      if (parent.kind !== 'prototype') return;
      const isKin = (it: Token): boolean => 'node' in it && classes.hierarchy.isRelated(it.node, parent.node);
      network.watch(objects, (it) => isKin(it) || this.noteHeir(parent, where));
    });
  }

  private isFirst(subject: unknown, exposure: OutsideUse | MethodUse | 'dropped'): boolean {
    const done = obtain(this.done, exposure, () => new Set());
    return !done.has(subject) && done.add(subject).size > 0;
  }

  private exposeMembers(token: Token, exposure: OutsideUse, where: Whereabouts): void {
    const { heap, network } = this.tracker;
    for (const members of heap.membersOf(token)) {
      if (!this.isFirst(members, exposure)) continue;
      // Whoever has a table of functions can put others in it, as a plugin does.
      if (exposure === 'lost' && token.kind === 'object' && where !== undefined) {
        members.forEach((cell) => network.watch(cell, (it) => it.kind === 'function' && network.add(cell, FOREIGN)));
      }
      // Whoever has an emitter can listen to it.
      const mayEmit = CALLS.has(exposure) && (token.kind === 'emitter' || token.kind === 'instance');
      if (mayEmit) network.add(members.at(LISTENERS), exposure === 'published' ? CONSUMER : FOREIGN);
      members.forEach((cell, key) => key?.startsWith('#') || network.expose(cell, exposure, where));
    }
  }

  /** Code outside the project calls the function. */
  private enter(token: FunctionToken | undefined, exposure: OutsideUse, where: Whereabouts): void {
    if (!token || !CALLS.has(exposure)) return;
    this.supplyArguments(token, exposure);
    this.tracker.network.expose(token.result, exposure === 'invoked' ? 'printed' : exposure, where);
  }

  private supplyArguments(token: FunctionToken | undefined, exposure: OutsideUse): void {
    const caller = exposure === 'published' ? CONSUMER : FOREIGN;
    for (const parameter of token ? [...token.parameters, token.others] : [])
      this.tracker.network.add(parameter, caller);
  }

  private exposeInstance(token: ClassToken, exposure: OutsideUse, where: Whereabouts): void {
    const { classes, calls, network } = this.tracker;
    const observation = OBSERVATIONS[exposure];
    if (observation) this.observe(token, observation, where);
    if (exposure === 'printed') network.expose(calls.implicit(token, 'toJSON'), 'printed', where);
    for (const facts of exposure === 'printed' ? classes.family(token).flatMap((it) => it.facts.methods) : []) {
      if (INSPECTOR.test(facts.name)) network.expose(classes.bodies.get(facts)?.result, 'printed', where);
    }
    if (!CALLS.has(exposure) || exposure === 'invoked') return;
    const ofResults = exposure === 'published' ? exposure : 'lost';
    for (const node of classes.family(token)) {
      this.handedOut.add(node);
      if (!this.isFirst(node, ofResults)) continue;
      const isSelf = (it: Token): boolean => it === classes.token('instance', node, false);
      for (const facts of node.facts.methods) {
        const body = facts.private ? undefined : classes.bodies.get(facts);
        this.supplyArguments(body, ofResults);
        // `return this` gives the caller nothing that it did not have.
        network.watch(body?.result, (it) => isSelf(it) || this.expose(it, ofResults, where));
      }
      for (const { kind, name, private: isPrivate } of node.facts.methods) {
        if (kind === 'arrow' && !isPrivate) network.expose(classes.fieldsOf(node).at(name), ofResults, where);
      }
    }
  }

  /** Whoever has a class can build it. */
  private exposeClass(token: ClassToken, exposure: OutsideUse, where: Whereabouts): void {
    if (!CALLS.has(exposure)) return;
    const { classes } = this.tracker;
    for (const node of classes.candidates(token)) {
      if (token.kind === 'class') this.tracker.classUses.noteExposure(node, exposure);
      const body = classes.constructorOf(node);
      const instance = classes.token('instance', node, true);
      const isFunction = node.facts.form === 'plain-function';
      if (body?.kind === 'function' && (isFunction || exposure !== 'invoked')) this.enter(body, exposure, where);
      if (isFunction || exposure === 'invoked') continue;
      this.expose(instance, exposure === 'published' ? exposure : 'held', where);
      const isDecorated = node.facts.decorators.length > 0 || node.facts.lastDecoratedParameter !== undefined;
      const isBuiltUnseen = exposure === 'lost' && token.kind === 'class' && !isDecorated;
      if (isBuiltUnseen) this.observe(instance, node.escapesIn === undefined ? 'published' : 'lost', where);
    }
  }
}
