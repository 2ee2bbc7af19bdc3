import { MERGED, valueAt, type Value, type ValueId, type Variable } from '../../facts/values';
import type { Resolution } from '../../project/types';
import { append, obtain, reachable } from '../../project/helpers/collections';
import {
  either,
  FOUND_FRESH,
  NOTHING,
  FOUND_PRIMITIVE,
  union,
  FOUND_UNKNOWN,
  withoutMergedTypes,
  type Found,
} from './found';
import { baseClassOf, descendantsOf, lineageOf, type Hierarchy } from '../hierarchy';
import type { ModuleIndex } from './module-index';
import { canHoldClass, ReferentTable, UNKNOWN_THING } from './referent-table';
import { ValueMemo } from './value-memo';
import type { ClassNode, FunctionReferent, Instance, Located, Module, Referent } from '../types';

type ObjectReferent = Extract<Referent, { kind: 'object' }>;

const GLOBAL_OBJECTS = new Set(['globalThis', 'global', 'window', 'self']);

const byName = (): Map<string | null, Found> => new Map();

/** Follows a value across files to the things it can be. Arguments are not followed into parameters. */
export class ValueResolver {
  readonly referents = new ReferentTable();
  /** Set once base classes are known; until then the members of instances are not. */
  hierarchy: Hierarchy | undefined;
  private readonly assigned = new Map<Referent, Map<string | null, Located[]>>();
  private readonly assignedToInstances = new Set<string | null>();
  private readonly globalObject = this.referents.external('global', 'globalThis');
  private memo = this.emptyMemo();
  /** Tests may assign to one member thousands of times, and read it as often. */
  private readonly members = new Map<Referent, Map<string | null, Found>>();
  private readonly assignedValues = new Map<Referent, Map<string | null, Found>>();

  constructor(readonly index: ModuleIndex) {
    for (const module of index.modules.values()) {
      if (module.facts.format !== 'script') continue;
      for (const [name, id] of module.facts.topLevelNames) this.assign(this.globalObject, name, { module, id });
    }
  }

  /** Adds `holder.name = value`. Call `forget` before relying on it. */
  assign(holder: Referent, name: string | null, value: Located): void {
    if (holder.kind === 'instance' || holder.kind === 'prototype') this.assignedToInstances.add(name);
    if (this.members.size > 0) this.members.clear();
    this.assignedValues.delete(holder);
    append(
      obtain(this.assigned, holder, () => new Map<string | null, Located[]>()),
      name,
      value,
    );
  }

  hasAssignments(holder: Referent): boolean {
    return this.assigned.has(holder);
  }

  forget(): void {
    this.memo = this.emptyMemo();
    this.members.clear();
    this.assignedValues.clear();
  }

  private emptyMemo(): ValueMemo {
    return new ValueMemo((module, id) => this.compute(module, valueAt(module.facts.values, id)));
  }

  isGlobalObject(referent: Referent): boolean {
    return referent === this.globalObject;
  }

  resolve(module: Module, id: ValueId): Found {
    return this.memo.resolve(module, id);
  }

  private resolveAll(values: readonly Located[]): Found {
    return union(values, ({ module, id }) => this.resolve(module, id));
  }

  private compute(module: Module, value: Value): Found {
    switch (value.kind) {
      case 'unknown':
        return FOUND_UNKNOWN;
      case 'primitive':
        return FOUND_PRIMITIVE;
      case 'fresh':
        return FOUND_FRESH;
      case 'variable':
        return this.ofVariable(module, value);
      case 'member':
        return union(this.resolve(module, value.of), (referent) =>
          value.name === 'default' ? this.defaultOf(referent) : this.member(referent, value.name),
        );
      case 'global':
        return this.ofGlobal(module, value.name);
      case 'exports':
        return this.required(module);
      case 'require':
      case 'import':
        return this.ofImport(module, value.source, value.kind === 'import' ? value.name : undefined);
      case 'function':
        return [this.referents.function(module, value.index)];
      case 'object':
        return [this.referents.object(module, value)];
      case 'type':
        return [{ kind: 'type', module, name: value.name }];
      case 'either':
        return union(value.options, (id) => this.resolve(module, id));
      case 'instance':
      case 'typed':
      case 'result':
        return union(this.resolve(module, value.of), (referent) => this.derived(referent, value.kind));
      default: {
        const node = module.classes[value.index];
        return node ? this.aspectOf(node, value.kind) : FOUND_UNKNOWN;
      }
    }
  }

  /** In `(await import('./shop.cjs')).default`, the default of a CommonJS file is all that it exports. */
  private defaultOf(referent: Referent): Found {
    const found = this.member(referent, 'default');
    const isMissing = found.length > 0 && found.every((it) => it.kind === 'unknown');
    return isMissing && canHoldClass(referent) ? either([referent], FOUND_UNKNOWN) : found;
  }

  private aspectOf(node: ClassNode, kind: 'class' | 'this' | 'super' | 'base' | 'subclass'): Found {
    if (kind === 'class') return [node];
    if (kind === 'this') return [this.referents.instance(node, false)];
    if (kind === 'subclass') return [...descendantsOf(node)];
    const bases = node.facts.base === undefined ? FOUND_UNKNOWN : this.resolve(node.module, node.facts.base);
    return kind === 'base' ? bases : union(bases, (base) => this.derived(base, 'instance'));
  }

  /** What a test puts in place of a global is not what the program means by it. */
  private ofGlobal(module: Module, name: string): Found {
    const assigned = this.assigned.get(this.globalObject)?.get(name);
    const isOnlyFaked = module.file.role !== 'test' && assigned?.every((it) => it.module.file.role === 'test');
    if (!isOnlyFaked || GLOBAL_OBJECTS.has(name)) return this.member(this.globalObject, name);
    return [this.referents.external('global', name)];
  }

  private ofVariable(module: Module, variable: Variable): Found {
    const { unfinishedAnswers } = this.memo;
    const held = union(variable.holds, (id) => this.resolve(module, id));
    if (held.length === 0 && this.memo.unfinishedAnswers > unfinishedAnswers) return NOTHING;
    if (!variable.parameter) return held.length > 0 ? withoutMergedTypes(held) : FOUND_UNKNOWN;
    const isTyped = variable.holds.some(
      (id) => module.facts.values[id]?.kind === 'typed' && this.resolve(module, id).length > 0,
    );
    return isTyped ? held : either(held, FOUND_UNKNOWN);
  }

  private derived(referent: Referent, kind: 'instance' | 'typed' | 'result'): Found {
    if (referent.kind === 'class') {
      if (kind === 'result' && referent.facts.form === 'plain-function') return this.returned(this.bodyOf(referent));
      return [this.referents.instance(referent, kind !== 'typed')];
    }
    if (referent.kind === 'external') return [this.referents.below(referent, kind === 'result' ? '()' : 'new')];
    if (kind === 'typed') return NOTHING;
    return kind === 'result' && referent.kind === 'function' ? this.returned(referent) : FOUND_UNKNOWN;
  }

  /** The constructor of a class, as a function. */
  bodyOf(node: ClassNode): FunctionReferent {
    return this.referents.function(node.module, node.facts.ownConstructor?.function ?? node.facts.initialiser);
  }

  returned({ module, index }: FunctionReferent): Found {
    const returns = module.facts.functions[index]?.returns;
    return returns ? union(returns, (id) => this.resolve(module, id)) : FOUND_PRIMITIVE;
  }

  /** What `require` gives for a module. */
  required(module: Module): Found {
    const { unfinishedAnswers } = this.memo;
    const assigned = union(module.facts.moduleExports, (id) => this.resolve(module, id));
    if (assigned.length === 0 && this.memo.unfinishedAnswers > unfinishedAnswers) return NOTHING;
    // Members put on something untracked, as in `module.exports = create(); module.exports.X = X`, stay on the module.
    const isTracked = assigned.length > 0 && assigned.every((it) => it.kind !== 'unknown' && it.kind !== 'fresh');
    return isTracked ? assigned : [...assigned, module];
  }

  /** `name` is undefined for `require`. */
  private ofImport(from: Module, source: number, name: string | undefined): Found {
    const facts = from.facts.imports[source];
    const resolution = from.resolutions[source];
    if (facts?.computed) {
      const candidates = this.index.candidatesOf(from, facts.specifier);
      return [...union(candidates, (target) => this.imported(target, name)), UNKNOWN_THING];
    }
    const found = resolution ? this.loaded(resolution, name) : FOUND_UNKNOWN;
    const meanings = this.index.meaningsOf(from, source);
    if (meanings.length === 0) return found;
    return either(found, union(meanings, (target) => this.imported(target, name)).filter(canHoldClass));
  }

  private loaded(resolution: Resolution, name: string | undefined): Found {
    if (resolution.kind === 'builtin' || resolution.kind === 'package') {
      const root = this.referents.external(resolution.kind, resolution.name.replace(/^node:/, ''));
      return [name === undefined || name === '*' || name === 'default' ? root : this.referents.below(root, name)];
    }
    if (resolution.kind !== 'file') return FOUND_UNKNOWN;
    const target = this.index.modules.get(resolution.path);
    const found = target ? this.imported(target, name) : FOUND_UNKNOWN;
    const { others } = resolution;
    return others
      ? either(
          found,
          union(others, (it) => this.loaded(it, name)),
        )
      : found;
  }

  imported(target: Module, name: string | undefined): Found {
    if (target.facts.format === 'esm' && target.facts.moduleExports.length === 0) {
      return name === undefined || name === '*' ? [target] : this.member(target, name);
    }
    const whole = this.required(target);
    if (name === undefined || name === '*') return whole;
    const named = union(whole, (referent) => this.member(referent, name));
    return name === 'default' && !named.some((it) => it.kind !== 'unknown') ? whole : named;
  }

  /** What `thing.name` can be; with a null name, what any member can be. */
  member(referent: Referent, name: string | null): Found {
    if (referent === UNKNOWN_THING) return FOUND_UNKNOWN;
    return this.memo.once(obtain(this.members, referent, byName), name, () => this.findMember(referent, name));
  }

  private findMember(referent: Referent, name: string | null): Found {
    const { unfinishedAnswers } = this.memo;
    const declared = this.declared(referent, name);
    const own = either(this.assignedTo(referent, name), declared);
    // A module's own export hides those of `export *`.
    const isOwnExport = referent.kind === 'module' && name !== null && declared.length > 0;
    const hidesMerged = isOwnExport && this.index.exportsOf(referent).possible.length === 0;
    const found = hidesMerged ? own : either(own, this.mergedMember(referent, name));
    if (found.length > 0 || this.memo.unfinishedAnswers > unfinishedAnswers) return found;
    // `exports[name] = require(file)` may have set it.
    const isNamespace = referent.kind === 'module' || referent.kind === 'class' || referent.kind === 'function';
    if (isNamespace) return either(this.resolveAll(this.assigned.get(referent)?.get(null) ?? []), FOUND_UNKNOWN);
    if (referent === this.globalObject && name !== null) {
      return [GLOBAL_OBJECTS.has(name) ? referent : this.referents.external('global', name)];
    }
    if (referent.kind === 'external')
      return [name === 'default' ? referent : this.referents.below(referent, name ?? '[]')];
    const foreign = referent.kind === 'instance' && name !== null && this.hierarchy?.foreignBaseOf(referent.of);
    return foreign && foreign !== 'unknown' ? this.member(this.referents.below(foreign, 'new'), name) : FOUND_UNKNOWN;
  }

  private assignedTo(referent: Referent, name: string | null): Found {
    const assigned = this.assigned.get(referent);
    if (!assigned) return NOTHING;
    const answers = obtain(this.assignedValues, referent, byName);
    if (name === null) {
      const all = (): Located[] => [...assigned].flatMap(([key, values]) => (key === MERGED ? [] : values));
      return this.memo.once(answers, null, () => this.resolveAll(all()));
    }
    // A computed key could be this one, but only where nothing else answers to the name.
    const values = assigned.get(name) ?? (referent.kind === 'object' ? assigned.get(null) : undefined);
    return values ? this.memo.once(answers, name, () => this.resolveAll(values)) : NOTHING;
  }

  private declared(referent: Referent, name: string | null): Found {
    switch (referent.kind) {
      case 'module': {
        const { named } = this.index.exportsOf(referent);
        if (name === null) return this.resolveAll([...named.values()].flat());
        return withoutMergedTypes(this.resolveAll(named.get(name) ?? []));
      }
      case 'object':
        return this.ownMember(referent, name);
      case 'class':
        return this.staticMember(referent, name);
      case 'prototype':
        return name === null ? NOTHING : this.instanceMember(this.referents.instance(referent.of, true), name);
      case 'instance':
        return name === null ? NOTHING : this.instanceMember(referent, name);
      default:
        return NOTHING;
    }
  }

  private ownMember({ module, value }: ObjectReferent, name: string | null): Found {
    const matching = value.members.filter(([key]) => name === null || key === name);
    const members = matching.length > 0 ? matching : value.members.filter(([key]) => key === null);
    return union(members, ([, id]) => this.resolve(module, id));
  }

  /** The members that come from `{ ...a }`, `Object.assign(holder, a)` or `export *` of a CommonJS file. */
  private mergedMember(holder: Referent, name: string | null): Found {
    if (this.partsOf(holder).length === 0) return NOTHING;
    const [, ...parts] = reachable([holder], (it) => this.partsOf(it));
    return union(parts, (part) => {
      if (part.kind !== 'object' && part.kind !== 'module') return this.member(part, name);
      const found = either(this.assignedTo(part, name), this.declared(part, name));
      return found.length > 0 || this.hasOnlyKnownKeys(part) ? found : FOUND_UNKNOWN;
    });
  }

  private partsOf(holder: Referent): Found {
    const assigned = this.assigned.get(holder)?.get(MERGED);
    const merged = assigned ? this.resolveAll(assigned) : NOTHING;
    if (holder.kind === 'module') {
      const { commonJs, possible } = this.index.exportsOf(holder);
      const starred = union([...commonJs, ...possible], (it) => this.required(it));
      return either(merged, possible.length > 0 ? either(starred, FOUND_UNKNOWN) : starred);
    }
    if (holder.kind !== 'object' || holder.value.spreads.length === 0) return merged;
    return either(
      merged,
      union(holder.value.spreads, (id) => this.resolve(holder.module, id)),
    );
  }

  /** What a file exports is there to be read, unlike an options object, which any function may fill. */
  private hasOnlyKnownKeys(part: ObjectReferent | Module): boolean {
    if (this.assigned.get(part)?.has(null)) return false;
    if (part.kind === 'object') return this.required(part.module).includes(part);
    const { reexports, moduleExports } = part.facts;
    return moduleExports.length === 0 && reexports.every((source) => this.index.targetOf(part, source));
  }

  private staticMember(node: ClassNode, name: string | null): Found {
    if (name === 'prototype') return [this.referents.prototype(node)];
    if (name === 'super_') return this.aspectOf(node, 'base');
    for (let owner: ClassNode | undefined = node; owner; owner = this.hierarchy && baseClassOf(owner)) {
      const { module } = owner;
      const methods = owner.facts.methods.filter((it) => it.static && (name === null || it.name === name));
      const own = union(methods, ({ kind, function: index }) => this.methodValue(module, kind, index));
      const inherited = owner === node ? NOTHING : this.assignedTo(owner, name);
      if (own.length + inherited.length > 0) return [...own, ...inherited];
    }
    return NOTHING;
  }

  private methodValue(module: Module, kind: string, index: number | undefined): Found {
    if (index === undefined || kind === 'set') return NOTHING;
    const method = this.referents.function(module, index);
    return kind === 'get' ? this.returned(method) : [method];
  }

  private instanceMember({ of, exact }: Instance, name: string): Found {
    if (name === 'constructor') return exact ? [of] : [...descendantsOf(of)];
    if (!this.hierarchy) return NOTHING;
    const defined = union(this.hierarchy.definitions(of, name, exact), ({ owner, method, stored }) => {
      if (method) return this.methodValue(owner.module, method.kind, method.function);
      return stored === undefined ? NOTHING : this.resolve(owner.module, stored);
    });
    if (!this.assignedToInstances.has(name)) return either(defined, NOTHING);
    const holders = lineageOf(of).flatMap((it) => [this.referents.prototype(it), this.referents.instance(it, true)]);
    return union([defined, ...holders.map((holder) => this.assignedTo(holder, name))], (it) => it);
  }
}
