import type { MethodFacts } from '../../facts/class-types';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { valueAt, type ValueId } from '../../facts/values';
import type { Graph } from '../graph';
import { lineageOf } from '../hierarchy';
import type { ClassNode, FunctionReferent, Module } from '../types';
import { stepsOf } from '../functions';
import { CONVERSION_METHODS } from './implicit-calls';

export interface TouchedMembers {
  /** Members of the object that are read, written or called. */
  names: Set<string>;
  /** The object is handed to other code, or a member is chosen at run time, so there may be more. */
  open: boolean;
}

export type StepsInFile = [Module, readonly Step[]];

/** A method's name that only running the code would tell, unlike `[Symbol.iterator]`. */
export const isComputedName = (name: string): boolean => name.startsWith('[') && !name.startsWith('[Symbol.');

/** Built-ins call these by themselves, as in `String(this)`, `JSON.stringify(this)` and `[...this]`. */
const isCalledByBuiltIns = (name: string): boolean =>
  name.startsWith('[') || name === 'toJSON' || name === 'toLocaleString' || CONVERSION_METHODS.includes(name);

/** How much of the program is searched for calls back into an object that was handed out. */
const MAX_FUNCTIONS = 300;

/** Follows some code of a class through the methods and callbacks that it runs on the same object. */
class MemberSearch implements TouchedMembers {
  readonly names = new Set<string>();
  open = false;
  private runsPatch = false;
  private readonly pending: StepsInFile[] = [];
  private readonly visited = new Set<FunctionReferent>();
  /** Calls on other objects, which matter only if this one is handed out. */
  private readonly outgoing: [Module, Step][] = [];

  constructor(
    private readonly graph: Graph,
    private readonly owner: ClassNode,
  ) {}

  run(code: StepsInFile[]): this {
    this.pending.push(...code);
    while (this.pending.length > 0 || (this.open && this.outgoing.length > 0 && this.visited.size < MAX_FUNCTIONS)) {
      const next = this.pending.pop();
      if (next) for (const step of next[1]) this.visit(next[0], step);
      else for (const [module, step] of this.outgoing.splice(0)) this.followOutgoing(module, step);
    }
    // The code that was not searched may use any member.
    if (!this.open || this.outgoing.length === 0) return this;
    for (const name of this.methodNames('method', 'get', 'set', 'arrow')) this.names.add(name);
    return this;
  }

  private enter(referent: FunctionReferent): void {
    if (this.visited.has(referent)) return;
    this.visited.add(referent);
    this.pending.push([referent.module, stepsOf(referent, referent.index)]);
  }

  private isOwnObject(module: Module, id: ValueId): boolean {
    const value = valueAt(module.facts.values, id);
    const node = value.kind === 'this' || value.kind === 'super' ? module.classes[value.index] : undefined;
    return node !== undefined && this.graph.hierarchy.isRelated(node, this.owner);
  }

  private handOut(): void {
    if (this.open) return;
    this.open = true;
    this.runMethods(isCalledByBuiltIns);
  }

  private runMethods(isRun: (name: string) => boolean): void {
    for (const name of this.methodNames('method', 'get', 'arrow').filter(isRun)) this.touch(name, true);
  }

  private touch(name: string, isRun: boolean): void {
    this.names.add(name);
    if (isRun && !this.runsPatch && this.graph.effects.patchedMethods.has(this.owner, name)) {
      // A mixin's method may call any other.
      this.runsPatch = true;
      this.touchAny(StepKind.call);
    }
    // Overridden methods count too, as `super.name()` reaches them.
    const definitions = this.graph.hierarchy.allDefinitions(this.owner, name);
    // A member that nothing declares may be the one that is written `[START]() {}`.
    if (definitions.length === 0)
      for (const it of this.methodNames('method', 'get', 'set').filter(isComputedName)) this.touch(it, isRun);
    for (const { owner, method, stored } of definitions) {
      if (method?.function !== undefined && (isRun || method.kind === 'get' || method.kind === 'set')) {
        this.enter(this.graph.resolver.referents.function(owner.module, method.function));
      } else if (stored !== undefined && isRun) this.runValue(owner.module, stored, 0);
    }
  }

  private readonly lent = new Set<unknown>();

  /** A function, a bound method, or an object of such, that may be run. */
  private runValue(module: Module, id: ValueId, depth: number): void {
    const value = valueAt(module.facts.values, id);
    if (this.lent.has(value) || depth > 4) return;
    this.lent.add(value);
    if (value.kind === 'function') this.enter(this.graph.resolver.referents.function(module, value.index));
    else if (value.kind === 'object') for (const [, member] of value.members) this.runValue(module, member, depth + 1);
    else if (value.kind === 'variable') for (const held of value.holds) this.runValue(module, held, depth + 1);
    else if (value.kind === 'member' && value.name !== null) {
      const holder = valueAt(module.facts.values, value.of);
      const isPrototype = holder.kind === 'member' && holder.name === 'prototype';
      if (isPrototype || this.isOwnObject(module, value.of)) this.touch(value.name, true);
    }
  }

  private visit(module: Module, step: Step): void {
    const [kind, id] = [kindOfStep(step), valueOfStep(step)];
    const value = valueAt(module.facts.values, id);
    if (kind === StepKind.lend) {
      if (this.isOwnObject(module, id)) this.handOut();
      else this.runValue(module, id, 0);
    } else if (kind === StepKind.convert) {
      if (this.isOwnObject(module, id)) this.runMethods((name) => CONVERSION_METHODS.includes(name));
    } else if (value.kind === 'member' && this.isOwnObject(module, value.of)) {
      if (value.name !== null) this.touch(value.name, kind === StepKind.call);
      else this.touchAny(kind);
      if (value.name === null && kind === StepKind.read) this.handOut();
    } else if (kind === StepKind.call || kind === StepKind.construct) {
      if (value.kind === 'variable' && kind === StepKind.call) this.runValue(module, id, 0);
      this.outgoing.push([module, step]);
    } else if (value.kind === 'member') this.outgoing.push([module, step]);
  }

  /** A member that is chosen at run time. `Object.assign(this, attributes)` may run any setter. */
  private touchAny(kind: StepKind): void {
    const accessor = kind === StepKind.write ? 'set' : 'get';
    const names = kind === StepKind.call ? this.methodNames('method', 'get', 'arrow') : this.methodNames(accessor);
    for (const name of names) this.touch(name, true);
  }

  private methodNames(...kinds: MethodFacts['kind'][]): string[] {
    const methods = this.graph.hierarchy.familyOf(this.owner).flatMap((node) => node.facts.methods);
    return methods.filter((it) => kinds.includes(it.kind)).map((it) => it.name);
  }

  private followOutgoing(module: Module, step: Step): void {
    const [kind, id] = [kindOfStep(step), valueOfStep(step)];
    const value = valueAt(module.facts.values, id);
    const { resolver, hierarchy } = this.graph;
    if (value.kind === 'member') {
      const mayBeOurs = resolver
        .resolve(module, value.of)
        .some((it) => it.kind === 'unknown' || (it.kind === 'instance' && hierarchy.isRelated(it.of, this.owner)));
      if (mayBeOurs && value.name === null) this.touchAny(kind);
      else if (mayBeOurs && value.name !== null) this.touch(value.name, kind !== StepKind.write);
    }
    if (kind === StepKind.write) return;
    for (const referent of resolver.resolve(module, id)) {
      if (referent.kind === 'function') this.enter(referent);
      else if (referent.kind === 'class') for (const code of constructionCode(this.graph, referent)) this.enter(code);
    }
  }
}

/** The constructors and field initialisers of a class and its bases. */
export function constructionCode({ resolver }: Graph, node: ClassNode): FunctionReferent[] {
  return lineageOf(node).flatMap((it) => [
    resolver.bodyOf(it),
    resolver.referents.function(it.module, it.facts.initialiser),
  ]);
}

export const stepsOfConstruction = (graph: Graph, node: ClassNode): StepsInFile[] =>
  constructionCode(graph, node).map((code) => [code.module, stepsOf(code, code.index)]);

export function touchedMembers(graph: Graph, owner: ClassNode, code: StepsInFile[]): TouchedMembers {
  return new MemberSearch(graph, owner).run(code);
}
