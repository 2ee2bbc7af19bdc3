import { CONTAINER_ENTRIES } from '../../../ecosystem/containers/list';
import { IDENTITY_MATCHERS, SERVICE_HOLDERS } from '../../../ecosystem/object-uses';
import { ELEMENTS, type Key } from '../../../facts/moves/types';
import { callBuiltIn } from './built-in-calls';
import { Cell, Members } from './cells';
import { callCollection, callPromise } from './collection-calls';
import { collectionMadeBy, memberOfKnown, useOfMethod } from './known';
import {
  argumentAt,
  argumentsOf,
  derivedCall,
  FOREIGN,
  whereOf,
  type TrackedCall,
  type ClassToken,
  type ForeignToken,
  type FunctionToken,
  type MethodToken,
  type ObjectToken,
  type Token,
} from './tokens';
import type { Tracker } from './tracker';

/** Built-ins that are handed each other, as in `setTimeout(f, 0, f)`, would go on making calls for ever. */
const MAX_DEPTH = 4;
const PROMISE_METHODS = new Set<Key>(['then', 'catch', 'finally']);
const INDIRECT = new Set<Key>(['call', 'apply', 'bind']);
/** An object from elsewhere that has such a method is taken to use it as an array does. */
const TAKES_CALLBACK = new Set<Key>(['map', 'flatMap', 'forEach', 'filter', 'find', 'findIndex', 'some', 'every']);

const HOLDERS = [
  ...SERVICE_HOLDERS,
  ...CONTAINER_ENTRIES.map((entry) => ({ packages: [entry.package], functions: entry.holdsThrough ?? [] })),
];

const HOLDING_FUNCTIONS = new Set<Key | undefined>(HOLDERS.flatMap((it) => it.functions));

const isGivenToHolder = ({ method, module }: TrackedCall): boolean =>
  HOLDING_FUNCTIONS.has(method) &&
  HOLDERS.some(
    ({ packages, functions }) =>
      functions.includes(method ?? '') &&
      module?.resolutions.some((it) => it.kind === 'package' && packages.includes(it.name)),
  );

/** Hands the arguments of each call to whatever may be called, and its results back. */
export class Calls {
  private open: TrackedCall[] = [];

  constructor(private readonly tracker: Tracker) {}

  call(callee: Cell | undefined, call: TrackedCall): void {
    if (!call.isAnswered) this.open.push(call);
    this.tracker.network.watch(callee, (token) => this.invoke(token, call));
  }

  callMethod(object: Cell | undefined, key: Key, call: TrackedCall): void {
    const isPromise = PROMISE_METHODS.has(key);
    if (isPromise) callPromise(this.tracker, object, call);
    else this.open.push(call);
    this.tracker.network.watch(object, (token) => {
      const isProjects = token.kind === 'instance' || token.kind === 'object';
      if (isProjects || !isPromise) this.dispatch(token, key, call);
    });
  }

  /** The result of a method that the language calls if it is there, such as an iterator's. */
  implicit(token: Token, name: string): Cell {
    const result = new Cell();
    const call: TrackedCall = { kind: 'call', leading: [], result, module: undefined, line: 0, depth: 0 };
    this.dispatch(token, name, call);
    return result;
  }

  /** A function that nothing is known to supply is somebody else's. */
  loseUnanswered(): boolean {
    const unanswered = this.open.filter((call) => !call.isAnswered && call.method !== 'hasOwnProperty');
    this.open = [];
    for (const call of unanswered) this.callForeign(FOREIGN, call);
    return unanswered.length > 0;
  }

  callForeign(token: ForeignToken, call: TrackedCall): void {
    const { network } = this.tracker;
    const exposure = isGivenToHolder(call) || call.isDecorator ? 'held' : token.exposure;
    const where = whereOf(call);
    for (const given of [...argumentsOf(call), call.receiver]) network.expose(given, exposure, where);
    if (useOfMethod(call.method) === 'stops-listening') network.expose(argumentAt(call, 1), 'identified', where);
    network.add(call.result, token);
  }

  /** `holder` is the object that the function was found on. */
  invoke(token: Token, call: TrackedCall, holder?: Token): void {
    const { network, exposures } = this.tracker;
    switch (token.kind) {
      case 'function':
        if (call.kind === 'new') network.copy(this.newObjectFor(token), call.result);
        if (holder && !token.isMethod) network.add(token.self, holder);
        return this.enter(token, call);
      case 'method':
        return this.invokeTaken(token, call, holder);
      case 'class':
        if (holder?.kind === 'class' && call.kind === 'call') this.runOnClass(token, holder);
        return this.construct(token, call);
      case 'known':
        call.isAnswered = true;
        return call.depth > MAX_DEPTH ? this.callForeign(FOREIGN, call) : callBuiltIn(this.tracker, token, call);
      case 'foreign':
        call.isAnswered = true;
        return this.callForeign(token, call);
      default:
        // `rows.find(query)` was taken for an array's method, but it is given no function.
        if (call.needsFunction) exposures.expose(token, 'lost', whereOf(call));
    }
  }

  private enter({ parameters, others, self, result }: FunctionToken, call: TrackedCall): void {
    const { network } = this.tracker;
    call.isAnswered = true;
    parameters.forEach((parameter, position) => network.copy(argumentAt(call, position), parameter));
    if (others)
      for (const given of [...call.leading.slice(parameters.length), call.others]) network.copy(given, others);
    network.copy(call.receiver, self);
    network.copy(result, call.result);
  }

  private newObjectFor(token: FunctionToken): Cell {
    const { heap, network } = this.tracker;
    const object = heap.prototypeOf(token);
    network.copy(object, token.self);
    return object;
  }

  /** `Account.FromRow = function () {…}` is named like a constructor, but is called as a static method. */
  private runOnClass({ node }: ClassToken, holder: ClassToken): void {
    const { classes, network } = this.tracker;
    network.add(classes.constructors.get(node)?.self, holder);
  }

  private construct(token: ClassToken, call: TrackedCall): void {
    const { classes, network } = this.tracker;
    call.isAnswered = true;
    const isEs5Call = call.kind === 'call' && token.node.facts.form === 'function' && !call.receiver;
    if (call.kind === 'new' || isEs5Call) network.add(call.result, classes.token('instance', token.node, token.exact));
    for (const node of classes.candidates(token)) {
      if (node.facts.form !== 'plain-function') this.tracker.classUses.noteBuild(node, call);
      const target = classes.constructorOf(node);
      const isOwn = target?.kind === 'function';
      // A base's `this` stands for the instances of its subclasses already.
      const receiver = node.facts.form === 'plain-function' ? call.receiver : undefined;
      if (isOwn) this.enter(target, { ...call, receiver });
      else if (target) this.invoke(target, { ...call, kind: 'super', result: undefined });
    }
  }

  private invokeTaken(method: MethodToken, call: TrackedCall, holder: Token | undefined): void {
    const { classes, network, exposures } = this.tracker;
    const { body } = method;
    call.isAnswered = true;
    this.enter(body, { ...call, receiver: undefined });
    const isOwn = (it: Token): boolean => 'node' in it && classes.hierarchy.isRelated(it.node, method.owner);
    const runOn = (receiver: Token): void => {
      if (isOwn(receiver)) return;
      network.add(body.self, receiver);
      exposures.noteMethod(method, holder || receiver.kind === 'foreign' ? 'detached' : 'rebound', whereOf(call));
    };
    if (holder) runOn(holder);
    else if (call.receiver) network.watch(call.receiver, runOn);
    if (!holder) exposures.noteIfEmpty(method, call.receiver, whereOf(call));
  }

  private dispatch(token: Token, key: Key, call: TrackedCall): void {
    const { network, heap } = this.tracker;
    const isCallable = token.kind === 'function' || token.kind === 'method' || token.kind === 'class';
    if (INDIRECT.has(key) && (isCallable || token.kind === 'known')) {
      this.gather('function', token, call, (functions) => this.callIndirectly(functions, call));
      if (token.kind !== 'class') return;
    }
    switch (token.kind) {
      case 'instance':
      case 'prototype':
        return this.dispatchOnInstance(token, key, call);
      case 'known':
        return this.invoke(memberOfKnown(token, key), call);
      case 'foreign':
        return this.dispatchOnForeign(token, key, call);
      case 'assertion':
        return this.match(token.members, call);
      case 'list':
      case 'map':
      case 'emitter':
        if (key !== null) return this.dispatchOnCollection(token, call);
    }
    const callees = new Cell();
    heap.loadFrom(token, key, callees);
    network.watch(callees, (callee) => this.invoke(callee, call, token));
  }

  private dispatchOnInstance(token: ClassToken, key: Key, call: TrackedCall): void {
    const { classes, network } = this.tracker;
    const found = classes.find(token, key);
    if (found.method) this.enter(found.method.body, call);
    if (found.method && token.kind === 'prototype')
      this.tracker.exposures.noteMethod(found.method, 'rebound', whereOf(call));
    network.watch(found.value, (callee) => this.invoke(callee, call, token));
    const base = found.isInherited && call.module ? classes.foreignBaseOf(token.node) : undefined;
    const collection = collectionMadeBy(base);
    if (base && useOfMethod(key) === 'listens') {
      network.add(call.result, token);
      // An emitter is the `this` of its listeners.
      network.watch(
        argumentAt(call, 1),
        (listener) => listener.kind === 'function' && network.add(listener.self, token),
      );
    }
    if (collection && useOfMethod(key)) {
      this.dispatchOnCollection(classes.collectionOf(token.node, collection), call);
    } else if (base === FOREIGN) this.dispatchOnForeign(FOREIGN, key, call);
  }

  private dispatchOnForeign(token: ForeignToken, key: Key, call: TrackedCall): void {
    const use = useOfMethod(key);
    const isLikeArray = TAKES_CALLBACK.has(key) && call.leading.length === 1;
    if (!isLikeArray && use !== 'listens' && use !== 'stops-listening') return this.invoke(token, call);
    this.tracker.network.add(call.result, token);
    this.gather('foreign', token, call, (objects) => callCollection(this.tracker, 'foreign', objects, call));
  }

  private dispatchOnCollection(token: ObjectToken, call: TrackedCall): void {
    this.tracker.heap.shuffle(token);
    this.gather(token.kind, token, call, (objects) => callCollection(this.tracker, token.kind, objects, call));
  }

  /** Adds the token to a cell for all the receivers of its kind, and hands that cell to `serve` once. */
  private gather(kind: string, token: Token, call: TrackedCall, serve: (receivers: Cell) => void): void {
    call.isAnswered = true;
    let receivers = call.receivers?.get(kind);
    if (!receivers) {
      (call.receivers ??= new Map()).set(kind, (receivers = new Cell()));
      serve(receivers);
    }
    this.tracker.network.add(receivers, token);
  }

  private callIndirectly(functions: Cell, call: TrackedCall): void {
    const { heap, network } = this.tracker;
    const [receiver, ...leading] = call.leading;
    if (call.method !== 'bind') {
      const given =
        call.method === 'call' ? { leading, others: call.others } : { others: heap.load(leading[0], ELEMENTS) };
      const isCounted = call.depth === 0;
      return this.call(functions, derivedCall(call, { ...given, receiver, isCounted, result: call.result }));
    }
    const parameters = [new Cell(), new Cell(), new Cell(), new Cell()];
    const [others, result] = [new Cell(), new Cell()];
    this.call(functions, derivedCall(call, { receiver, leading: [...leading, ...parameters], others, result }));
    network.add(call.result, { kind: 'function', members: new Members(), self: undefined, parameters, others, result });
  }

  /** A matcher of `expect(subject)`. */
  private match(subject: Members, call: TrackedCall): void {
    const { network } = this.tracker;
    call.isAnswered = true;
    if (IDENTITY_MATCHERS.includes(call.method ?? '')) return;
    for (const compared of [subject.at(null), ...argumentsOf(call)]) network.expose(compared, 'printed', whereOf(call));
  }
}
