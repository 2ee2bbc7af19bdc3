import { nameOf, valueAt, type ValueId } from '../../facts/values';
import { obtain, reachable } from '../../project/helpers/collections';
import type { Flow } from '../instances/flow';
import { areFollowed, type NamedClasses } from './named-classes';
import type { ValueResolver } from '../resolve/resolver';
import { canHoldClass, dottedName, isUntraced } from '../resolve/referent-table';
import type { ClassNode, Module, Referent } from '../types';

/** Built-ins that look at a class or a namespace and never build anything from it. */
const INSPECTS =
  /^(console\.\w+|JSON\.stringify|Array\.isArray|String|Boolean|util\.(inspect|format)|Object\.(keys|is|hasOwn|freeze|seal|preventExtensions|definePropert(y|ies)|getOwnPropertyNames)|assert(\.\w+)*|Error\.captureStackTrace)$/;
/** The same for assertions, whatever library they come from. */
const ASSERTS =
  /^(expect|describe|instance[oO]f|toBeInstanceOf|toThrow(Error)?|throws?|rejects|rejectedWith|isPrototypeOf|(strict|deep|deepStrict|notStrict)?[eE]quals?|toBe|is|ok|any|an?)$/;
const MOCKS = /^(mocked|spyOn|stub|spy|mock|doMock|unmock|doUnmock|method|replace|createStubInstance)$/;
/** With these a class can be built with other arguments, or its signature is read. */
const REFLECTIVE = new Set(['bind', 'length', 'toString']);

/** What is reachable through a thing: the members of a namespace, the statics of a class, what a function returns. */
export function contentsOf(resolver: ValueResolver, referent: Referent): readonly Referent[] {
  switch (referent.kind) {
    case 'function':
      return [...resolver.returned(referent), ...resolver.member(referent, null)];
    case 'class':
      return [
        ...resolver.member(referent, null),
        ...(referent.facts.form === 'plain-function' ? resolver.returned(resolver.bodyOf(referent)) : []),
      ];
    case 'module':
    case 'object':
      return resolver.member(referent, null);
    default:
      return [];
  }
}

/** The classes that whoever has these things can get hold of. */
export function classesBehind(resolver: ValueResolver, referents: Iterable<Referent>): ClassNode[] {
  const inReach = reachable(referents, (it) => contentsOf(resolver, it).filter(canHoldClass));
  return [...inReach].filter((it) => it.kind === 'class');
}

/** Finds the classes that go, as values, to code that may build them with arguments we cannot see. */
export class EscapeAnalysis {
  private readonly escaped = new Set<Referent>();
  private readonly escapingValues = new Map<Module, Set<ValueId>>();

  constructor(
    private readonly resolver: ValueResolver,
    private readonly flow: Flow,
    private readonly named: NamedClasses,
  ) {}

  run(module: Module): void {
    const { facts } = module;
    for (const id of facts.escapes) this.escape(module, id);
    for (const [callee, position, id] of facts.passes) this.pass(module, callee, position, id);
    for (const [object, name, id] of facts.assignments) this.assign(module, object, name, id);
    for (const value of facts.values) {
      if (value.kind !== 'member' || value.name === null || !REFLECTIVE.has(value.name)) continue;
      for (const referent of this.resolver.resolve(module, value.of))
        if (referent.kind === 'class') this.mark(referent, module);
    }
    for (const node of module.classes) {
      // Anyone may call a method, so what it returns is out of sight.
      for (const method of node.facts.methods) {
        const returns = method.static ? undefined : facts.functions[method.function ?? -1]?.returns;
        for (const id of returns ?? []) this.escape(module, id);
      }
      // With a base chosen at run time, the subclass's arguments reach any of the candidates.
      if (node.base === 'unknown' && node.facts.base !== undefined) this.escape(module, node.facts.base);
    }
  }

  private escape(module: Module, id: ValueId): void {
    for (const referent of this.resolver.resolve(module, id)) this.mark(referent, module);
    for (const node of this.named.at(module, id)) this.mark(node, module);
  }

  private mark(start: Referent, module: Module): void {
    if (!canHoldClass(start) || this.escaped.has(start)) return;
    this.escaped.add(start);
    for (const pending = [start]; pending.length > 0;) {
      const referent = pending.pop() ?? start;
      if (referent.kind === 'class') referent.escapesIn = module.path;
      else if (referent.kind === 'prototype') referent.of.borrowedIn = module.path;
      for (const inner of contentsOf(this.resolver, referent)) {
        if (!canHoldClass(inner) || this.escaped.has(inner)) continue;
        this.escaped.add(inner);
        pending.push(inner);
      }
    }
  }

  private assign(module: Module, object: ValueId, name: string | null, id: ValueId): void {
    const holders = this.resolver.resolve(module, object);
    if (areFollowed(holders)) return;
    const isGlobal = holders.some((it) => this.resolver.isGlobalObject(it));
    for (const referent of this.resolver.resolve(module, id)) {
      // `root.Widget = Widget` publishes the class under its name, by which its callers are found.
      if (referent.kind === 'class' && referent.name === name) referent.isPublic = true;
      else if (isGlobal && name !== null && referent.kind !== 'prototype') markPublic(this.resolver, [referent]);
      else this.mark(referent, module);
    }
  }

  private pass(module: Module, callee: ValueId, position: number, id: ValueId): void {
    const named = this.named.at(module, id);
    const resolved = this.resolver.resolve(module, id);
    const passed = named.length > 0 ? [...resolved, ...named] : resolved;
    if (!passed.some((it) => canHoldClass(it) && !this.escaped.has(it))) return;
    const callees = this.resolver.resolve(module, callee);
    const name = nameOf(valueAt(module.facts.values, callee)) ?? '';
    const isTestTool = module.file.role === 'test' && (ASSERTS.test(name) || MOCKS.test(name));
    if (isTestTool && callees.every(isUntraced)) return;
    const onlyInspects = (it: Referent): boolean =>
      it.kind === 'external' && it.origin !== 'package' && INSPECTS.test(dottedName(it));
    if (callees.length > 0 && callees.every(onlyInspects)) return;
    for (const node of named) this.mark(node, module);
    // What `import()` gives for a CommonJS class is that class under `default`, which a parameter does not show.
    const value = valueAt(module.facts.values, id);
    const isNamespace = value.kind === 'import' && value.name === '*';
    for (const referent of resolved) {
      if (referent.kind !== 'class' || isNamespace || !this.isFollowedThrough(callees, position, new Set()))
        this.mark(referent, module);
      else for (const inner of contentsOf(this.resolver, referent)) this.mark(inner, module);
    }
  }

  /** Whether each callee only builds, tests or passes on the parameter, so that `linkCallers` sees all it does. */
  private isFollowedThrough(callees: readonly Referent[], position: number, seen: Set<string>): boolean {
    return (
      callees.length > 0 &&
      callees.every((callee) => {
        const receiver = this.flow.receiverOf(callee);
        const parameter = receiver && this.flow.parameterOf(receiver, position);
        if (!receiver || parameter === undefined) return false;
        const { module } = receiver;
        const key = `${module.path} ${parameter}`;
        if (seen.has(key)) return true;
        seen.add(key);
        if (seen.size > 50 || obtain(this.escapingValues, module, () => new Set(module.facts.escapes)).has(parameter))
          return false;
        const onward = module.facts.passes.filter(([, , id]) => id === parameter);
        return onward.every(([next, at]) => this.isFollowedThrough(this.resolver.resolve(module, next), at, seen));
      })
    );
  }
}

/** Marks every class that other repositories can reach from these things. */
export function markPublic(resolver: ValueResolver, referents: Iterable<Referent>): void {
  for (const node of classesBehind(resolver, referents)) node.isPublic = true;
}
