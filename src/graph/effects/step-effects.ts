import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { kindOfStep, StepKind, valueOfStep, type Step } from '../../facts/steps';
import { rootOf, valueAt, type Value, type ValueId } from '../../facts/values';
import { obtain } from '../../project/helpers/collections';
import { Effect } from './effect';
import { isGivenState } from './given-state';
import { ImplicitCalls, type MemberValue } from './implicit-calls';
import type { PatchedMethods } from './patched-methods';
import { mayBeSwapped } from './swapped-members';
import type { Flow } from '../instances/flow';
import { argumentsTo } from '../functions';
import type { Hierarchy } from '../hierarchy';
import {
  effectOfCalling,
  effectOfConstructing,
  isConstantMember,
  isInertBuiltIn,
  kindOfBuiltInMethod,
} from './known-effects';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, FunctionReferent, Module, Referent } from '../types';

/** Whose object it is: the caller's own, one that nobody else can see yet, or anybody's. */
export type Ownership = 'self' | 'private' | 'shared';

/** Receives what a step does itself, and the code that it runs. */
export interface EffectSink {
  add(effect: Effect): void;
  run(code: FunctionReferent | ClassNode, receiver: Ownership): void;
}

const READS = { self: Effect.readsSelf, private: Effect.none, shared: Effect.reads };
const WRITES = { self: Effect.writesSelf, private: Effect.none, shared: Effect.writes };

/** Says what one step of a function does. */
export class StepEffects {
  private readonly methodNames = new Set<string>();
  private readonly implicitCalls: ImplicitCalls;
  private readonly ownedFields = new Map<ClassNode, Map<string, boolean>>();

  constructor(
    private readonly resolver: ValueResolver,
    private readonly hierarchy: Hierarchy,
    private readonly flow: Flow,
    private readonly patchedMethods: PatchedMethods,
  ) {
    for (const { facts } of hierarchy.ordered) {
      for (const { name, kind } of facts.methods) if (kind !== 'get' && kind !== 'set') this.methodNames.add(name);
    }
    this.implicitCalls = new ImplicitCalls(resolver, hierarchy, flow);
  }

  /** `atLoad` is for a module's top-level code, which has its own variables to itself. */
  describe(module: Module, step: Step, atLoad: boolean, sink: EffectSink): void {
    const id = valueOfStep(step);
    const value = valueAt(module.facts.values, id);
    switch (kindOfStep(step)) {
      case StepKind.read:
        if (value.kind === 'member') this.readMember(module, id, value, atLoad, sink);
        else if (this.canChange(module, value, atLoad)) sink.add(Effect.reads);
        return;
      case StepKind.write:
        if (value.kind !== 'member') return sink.add(Effect.writes);
        this.runAccessors(module, value, 'set', atLoad, sink);
        return sink.add(WRITES[this.ownershipOf(module, value.of, atLoad)]);
      case StepKind.call:
        return this.call(module, id, value, atLoad, sink);
      case StepKind.construct:
        if (!atLoad && mayBeSwapped(this.resolver, module, id)) sink.add(Effect.anything);
        for (const referent of this.possible(module, id)) {
          if (referent.kind === 'external')
            sink.add(effectOfConstructing(referent, isGivenState(this.resolver, module, id)));
          else this.construct(referent, 'private', sink);
        }
        return;
      case StepKind.super:
        for (const referent of this.possible(module, id)) this.construct(referent, 'self', sink);
        return;
      case StepKind.convert:
        return this.convert(module, id, atLoad, sink);
      case StepKind.throw:
        return sink.add(Effect.throws);
    }
  }

  construct(referent: Referent, receiver: Ownership, sink: EffectSink): void {
    if (referent.kind === 'class' || referent.kind === 'function') sink.run(referent, receiver);
    // The constructor of a foreign base may call any method that a subclass overrides.
    else if (referent.kind === 'external' && (receiver !== 'self' || isInertBuiltIn(referent)))
      sink.add(effectOfConstructing(referent));
    else sink.add(Effect.anything);
  }

  private possible(module: Module, id: ValueId): readonly Referent[] {
    const referents = this.resolver.resolve(module, id);
    return referents.length > 0 ? referents : [{ kind: 'unknown' }];
  }

  private canChange(module: Module, value: Value, atLoad: boolean): boolean {
    if (value.kind === 'variable') return !atLoad && value.reassigned === true;
    if (value.kind === 'global')
      return !STANDARD_GLOBALS.has(value.name) && !/^(__\w+|module|require|window|document)$/.test(value.name);
    const target = value.kind === 'import' ? this.resolver.index.targetOf(module, value.source) : undefined;
    if (!target || value.kind !== 'import') return false;
    const exported = this.resolver.index.exportsOf(target).named.get(value.name) ?? [];
    return exported.some((it) => {
      const origin = valueAt(it.module.facts.values, it.id);
      if (origin.kind === 'variable') return origin.reassigned === true;
      return (
        origin.kind === 'import' &&
        this.resolver
          .resolve(it.module, it.id)
          .some((referent) => referent.kind !== 'class' && referent.kind !== 'function')
      );
    });
  }

  private readMember(module: Module, id: ValueId, value: MemberValue, atLoad: boolean, sink: EffectSink): void {
    this.runAccessors(module, value, 'get', atLoad, sink);
    const ownership = this.ownershipOf(module, value.of, atLoad);
    if (ownership !== 'shared') return sink.add(READS[ownership]);
    const holders = this.possible(module, value.of);
    const isFixed = (it: Referent): boolean =>
      it.kind === 'primitive' || (it.kind === 'external' && isConstantMember(it, value.name));
    if (holders.every(isFixed) && rootOf(module.facts.values, id).kind !== 'this') return;
    const found = this.resolver.resolve(module, id);
    const isDeclaration =
      found.length === 1 &&
      found.every((it) => it.kind === 'class' || it.kind === 'function' || it.kind === 'prototype');
    if (!isDeclaration) sink.add(Effect.reads);
  }

  private convert(module: Module, id: ValueId, atLoad: boolean, sink: EffectSink): void {
    const methods = this.implicitCalls.conversionsOf(module, id);
    if (!methods) {
      const referents = this.possible(module, id);
      if (referents.every(({ kind }) => kind === 'primitive')) return;
      const value = valueAt(module.facts.values, id);
      // `const scopes = text.split(' ')` may be a list that any code can change.
      const isShared = value.kind === 'import' || (value.kind === 'variable' && value.shared && !value.parameter);
      const mayBeState = isShared && !atLoad && referents.some(({ kind }) => kind === 'unknown');
      return sink.add(mayBeState ? Effect.reads : Effect.converts);
    }
    const ownership = this.ownershipOf(module, id, atLoad);
    sink.add(READS[ownership]);
    for (const method of methods) this.construct(method, ownership, sink);
  }

  private runAccessors(
    module: Module,
    value: MemberValue,
    kind: 'get' | 'set',
    atLoad: boolean,
    sink: EffectSink,
  ): void {
    for (const { code, isOnReceiver } of this.implicitCalls.of(module, value, kind)) {
      this.construct(code, isOnReceiver ? this.ownershipOf(module, value.of, atLoad) : 'shared', sink);
    }
  }

  private call(module: Module, id: ValueId, value: Value, atLoad: boolean, sink: EffectSink): void {
    const receiver = value.kind === 'member' ? this.ownershipOf(module, value.of, atLoad) : 'shared';
    if (value.kind === 'member') this.runAccessors(module, value, 'get', atLoad, sink);
    if (value.kind === 'member' && this.mayRunOtherCode(module, id, value, atLoad)) sink.add(Effect.anything);
    const builtInMethod = value.kind === 'member' ? this.builtInMethod(module, value) : undefined;
    if (builtInMethod === 'reads') this.readArguments(module, id, atLoad, sink);
    if (builtInMethod) return sink.add(READS[receiver] | (builtInMethod === 'writes' ? WRITES[receiver] : 0));
    for (const referent of this.possible(module, id)) {
      // A closure that is called by its own name has the `this` of the code around it.
      if (referent.kind === 'function')
        sink.run(referent, value.kind === 'variable' && !value.shared ? 'self' : receiver);
      else if (referent.kind === 'class') sink.run(referent, 'private');
      else sink.add(referent.kind === 'external' ? effectOfCalling(referent) : Effect.anything);
      if (referent.kind === 'external' && referent.origin === 'global') this.readArguments(module, id, atLoad, sink);
    }
  }

  /** Whether something may have been put in place of the function that the member is seen to be. */
  private mayRunOtherCode(module: Module, id: ValueId, { of, name }: MemberValue, atLoad: boolean): boolean {
    if (!atLoad && mayBeSwapped(this.resolver, module, id)) return true;
    // Whoever is handed a prototype can wrap its methods.
    const isPatched = (node: ClassNode): boolean =>
      node.borrowedIn !== undefined || this.patchedMethods.has(node, name);
    return this.resolver.resolve(module, of).some((it) => it.kind === 'instance' && isPatched(it.of));
  }

  /** A built-in may look into the objects that it is given, as `[].concat(plugins)` and `Math.floor(deadline)` do. */
  private readArguments(module: Module, callee: ValueId, atLoad: boolean, sink: EffectSink): void {
    for (const argument of argumentsTo(module, callee)) this.convert(module, argument, atLoad, sink);
  }

  private builtInMethod(module: Module, { of, name }: MemberValue): 'reads' | 'writes' | undefined {
    if (name === null) return undefined;
    const holders = [...this.possible(module, of), ...this.flow.passedTo(module, of)];
    // It moves the `lastIndex` of a pattern that may have the `g` flag.
    if (name === 'test' && holders.some((it) => it.kind === 'external' && it.source === 'RegExp')) return 'writes';
    const isBuiltIn = (it: Referent): boolean => {
      if (it.kind === 'object') return !it.value.members.some(([key]) => key === name) && it.value.spreads.length === 0;
      if (it.kind === 'instance')
        return this.resolver.member(it, name).every((found) => found.kind === 'external' && found.origin !== 'package');
      return it.kind === 'fresh' || (it.kind === 'external' && it.origin !== 'package' && it.path.at(-1) === 'new');
    };
    if (holders.every(isBuiltIn)) return kindOfBuiltInMethod(name, true);
    const mayBeBuiltIn = (it: Referent): boolean =>
      isBuiltIn(it) ||
      it.kind === 'unknown' ||
      it.kind === 'primitive' ||
      (it.kind === 'external' && it.origin === 'global' && it.path.length > 0);
    const isPrimitive = holders.every((it) => it.kind === 'primitive');
    return holders.every(mayBeBuiltIn) && (isPrimitive || !this.methodNames.has(name))
      ? kindOfBuiltInMethod(name, false)
      : undefined;
  }

  private ownershipOf(module: Module, id: ValueId, atLoad: boolean): Ownership {
    const { values } = module.facts;
    const value = valueAt(values, id);
    if (value.kind === 'this' || value.kind === 'super') return 'self';
    if (this.isNew(module, value, atLoad, 0)) return 'private';
    if (value.kind !== 'member') return 'shared';
    if (atLoad)
      return this.ownershipOf(module, value.of, true) === 'private' && /^(prototype|exports)$/.test(value.name ?? '')
        ? 'private'
        : 'shared';
    const holder = valueAt(values, value.of);
    const owner = holder.kind === 'this' ? module.classes[holder.index] : undefined;
    return owner && value.name !== null && this.ownsField(owner, value.name) ? 'self' : 'shared';
  }

  /** Whether the value is an object that the running function made itself. */
  private isNew(module: Module, value: Value, atLoad: boolean, depth: number): boolean {
    switch (value.kind) {
      case 'fresh':
      case 'primitive':
        return true;
      case 'object':
        return !value.hasMethods || depth > 0;
      case 'typed':
        return depth > 0;
      case 'instance':
        return this.resolver
          .resolve(module, value.of)
          .every((it) => it.kind === 'external' || (it.kind === 'class' && !it.facts.ownConstructor?.returnsObject));
      case 'class':
      case 'function':
      case 'exports':
        return atLoad;
      case 'variable':
        if (value.parameter || (value.shared && !atLoad) || value.holds.length === 0 || depth > 4) return false;
        return value.holds.every((held) => this.isNew(module, valueAt(module.facts.values, held), atLoad, depth + 1));
      default:
        return false;
    }
  }

  /** Whether a field only ever holds objects that its own class made. */
  private ownsField(owner: ClassNode, name: string): boolean {
    const byName = obtain(this.ownedFields, owner, () => new Map<string, boolean>());
    return obtain(byName, name, () => {
      const definitions = this.hierarchy.definitions(owner, name);
      const stores = definitions.flatMap(({ owner: { module }, stored }) =>
        stored === undefined ? [] : { module, value: valueAt(module.facts.values, stored) },
      );
      const made = stores.filter(({ value }) => value.kind !== 'typed' && value.kind !== 'primitive');
      return (
        made.length > 0 &&
        !definitions.some((it) => it.method) &&
        made.every(({ module, value }) => this.isNew(module, value, false, 0))
      );
    });
  }
}
