import { MERGED, type ValueId } from '../../facts/values';
import { append, obtain, reachable } from '../../project/helpers/collections';
import { baseClassOf, descendantsOf, lineageOf, type Hierarchy } from '../hierarchy';
import type { ClassNode, FunctionReferent, Instance, Located, Module, Referent } from '../types';
import { either, FOUND_UNKNOWN, NOTHING, union, withoutMergedTypes, type Found } from './found';
import type { ModuleIndex } from './module-index';
import { UNKNOWN_REFERENT, type ReferentTable } from './referent-table';
import type { ValueMemo } from './value-memo';

/** A member holds values, so finding it means asking what those can be. */
export interface HeldValues {
  readonly index: ModuleIndex;
  readonly referents: ReferentTable;
  readonly hierarchy: Hierarchy | undefined;
  readonly memo: ValueMemo;
  resolve(module: Module, id: ValueId): Found;
  required(module: Module): Found;
  returned(callee: FunctionReferent): Found;
  aspectOf(node: ClassNode, kind: 'base'): Found;
}

type ObjectReferent = Extract<Referent, { kind: 'object' }>;

const GLOBAL_OBJECTS = new Set(['globalThis', 'global', 'window', 'self']);

const MANY = 8;

const byName = (): Map<string | null, Found> => new Map();

/** What a member of a module, an object, a class or an instance can be: what it declares, and what is assigned to it. */
export class MemberResolver {
  readonly globalObject: Referent;
  private readonly assigned = new Map<Referent, Map<string | null, Located[]>>();
  private readonly assignedToInstances = new Set<string | null>();
  /** Tests may assign to one member thousands of times, and read it as often. */
  private readonly answers = new Map<Referent | Found, Map<string | null, Found>>();
  private readonly assignedValues = new Map<Referent, Map<string | null, Found>>();

  constructor(private readonly resolver: HeldValues) {
    this.globalObject = resolver.referents.external('global', 'globalThis');
  }

  /** Adds `holder.name = value`. Call the resolver's `forget` before relying on it. */
  assign(holder: Referent, name: string | null, value: Located): void {
    if (holder.kind === 'instance' || holder.kind === 'prototype') this.assignedToInstances.add(name);
    if (this.answers.size > 0) this.answers.clear();
    this.assignedValues.delete(holder);
    const assigned = obtain(this.assigned, holder, () => new Map<string | null, Located[]>());
    append(assigned, name, value);
  }

  hasAssignments(holder: Referent): boolean {
    return this.assigned.has(holder);
  }

  isAssigned(holder: Referent, name: string): boolean {
    return this.assigned.get(holder)?.has(name) ?? false;
  }

  forget(): void {
    this.answers.clear();
    this.assignedValues.clear();
  }

  /** What a test puts in place of a global is not what the program means by it. */
  ofGlobal(module: Module, name: string): Found {
    const assigned = this.assigned.get(this.globalObject)?.get(name);
    const isOnlyFaked = module.file.role !== 'test' && assigned?.every((it) => it.module.file.role === 'test');
    if (!isOnlyFaked || GLOBAL_OBJECTS.has(name)) return this.of(this.globalObject, name);
    return [this.resolver.referents.external('global', name)];
  }

  of(referent: Referent, name: string | null): Found {
    if (referent === UNKNOWN_REFERENT) return FOUND_UNKNOWN;
    return this.resolver.memo.once(obtain(this.answers, referent, byName), name, () => this.findMember(referent, name));
  }

  /** The same for a value that can be many things, as a variable that every test sets can. */
  ofAny(referents: Found, name: string | null): Found {
    const find = (): Found => union(referents, (referent) => this.of(referent, name));
    return referents.length > MANY
      ? this.resolver.memo.once(obtain(this.answers, referents, byName), name, find)
      : find();
  }

  private findMember(referent: Referent, name: string | null): Found {
    const { unfinishedAnswers } = this.resolver.memo;
    const declared = this.declared(referent, name);
    const own = either(this.assignedTo(referent, name), declared);
    // A module's own export hides those of `export *`.
    const isOwnExport = referent.kind === 'module' && name !== null && declared.length > 0;
    const hidesMerged = isOwnExport && this.resolver.index.exportsOf(referent).possible.length === 0;
    const found = hidesMerged ? own : either(own, this.mergedMember(referent, name));
    if (found.length > 0 || this.resolver.memo.unfinishedAnswers > unfinishedAnswers) return found;
    // `exports[name] = require(file)` may have set it.
    const isNamespace = referent.kind === 'module' || referent.kind === 'class' || referent.kind === 'function';
    if (isNamespace) return either(this.resolveAll(this.assigned.get(referent)?.get(null) ?? []), FOUND_UNKNOWN);
    if (referent === this.globalObject && name !== null) {
      return [GLOBAL_OBJECTS.has(name) ? referent : this.resolver.referents.external('global', name)];
    }
    if (referent.kind === 'external')
      return [name === 'default' ? referent : this.resolver.referents.below(referent, name ?? '[]')];
    const foreign =
      referent.kind === 'instance' && name !== null && this.resolver.hierarchy?.foreignBaseOf(referent.of);
    return foreign && foreign !== 'unknown'
      ? this.of(this.resolver.referents.below(foreign, 'new'), name)
      : FOUND_UNKNOWN;
  }

  private assignedTo(referent: Referent, name: string | null): Found {
    const assigned = this.assigned.get(referent);
    if (!assigned) return NOTHING;
    const answers = obtain(this.assignedValues, referent, byName);
    if (name === null) {
      const all = (): Located[] => [...assigned].flatMap(([key, values]) => (key === MERGED ? [] : values));
      return this.resolver.memo.once(answers, null, () => this.resolveAll(all()));
    }
    // A computed key could be this one, but only where nothing else answers to the name.
    const values = assigned.get(name) ?? (referent.kind === 'object' ? assigned.get(null) : undefined);
    return values ? this.resolver.memo.once(answers, name, () => this.resolveAll(values)) : NOTHING;
  }

  private declared(referent: Referent, name: string | null): Found {
    switch (referent.kind) {
      case 'module': {
        const { named } = this.resolver.index.exportsOf(referent);
        if (name === null) return this.resolveAll([...named.values()].flat());
        return withoutMergedTypes(this.resolveAll(named.get(name) ?? []));
      }
      case 'object':
        return this.ownMember(referent, name);
      case 'class':
        return this.staticMember(referent, name);
      case 'prototype':
        return name === null ? NOTHING : this.instanceMember(this.resolver.referents.instance(referent.of, true), name);
      case 'instance':
        return name === null ? NOTHING : this.instanceMember(referent, name);
      default:
        return NOTHING;
    }
  }

  private ownMember({ module, value }: ObjectReferent, name: string | null): Found {
    const matching = value.members.filter(([key]) => name === null || key === name);
    const members = matching.length > 0 ? matching : value.members.filter(([key]) => key === null);
    return union(members, ([, id]) => this.resolver.resolve(module, id));
  }

  /** The members that come from `{ ...a }`, `Object.assign(holder, a)` or `export *` of a CommonJS file. */
  private mergedMember(holder: Referent, name: string | null): Found {
    if (this.partsOf(holder).length === 0) return NOTHING;
    const [, ...parts] = reachable([holder], (it) => this.partsOf(it));
    return union(parts, (part) => {
      if (part.kind !== 'object' && part.kind !== 'module') return this.of(part, name);
      const found = either(this.assignedTo(part, name), this.declared(part, name));
      return found.length > 0 || this.hasOnlyKnownKeys(part) ? found : FOUND_UNKNOWN;
    });
  }

  private partsOf(holder: Referent): Found {
    const assigned = this.assigned.get(holder)?.get(MERGED);
    const merged = assigned ? this.resolveAll(assigned) : NOTHING;
    if (holder.kind === 'module') {
      const { commonJs, possible } = this.resolver.index.exportsOf(holder);
      const starred = union([...commonJs, ...possible], (it) => this.resolver.required(it));
      return either(merged, possible.length > 0 ? either(starred, FOUND_UNKNOWN) : starred);
    }
    if (holder.kind !== 'object' || holder.value.spreads.length === 0) return merged;
    const spread = union(holder.value.spreads, (id) => this.resolver.resolve(holder.module, id));
    return either(merged, spread);
  }

  /** What a file exports is there to be read, unlike an options object, which any function may fill. */
  private hasOnlyKnownKeys(part: ObjectReferent | Module): boolean {
    if (this.assigned.get(part)?.has(null)) return false;
    if (part.kind === 'object') return this.resolver.required(part.module).includes(part);
    const { reexports, moduleExports } = part.facts;
    return moduleExports.length === 0 && reexports.every((source) => this.resolver.index.targetOf(part, source));
  }

  private staticMember(node: ClassNode, name: string | null): Found {
    if (name === 'prototype') return [this.resolver.referents.prototype(node)];
    if (name === 'super_') return this.resolver.aspectOf(node, 'base');
    for (let owner: ClassNode | undefined = node; owner; owner = this.resolver.hierarchy && baseClassOf(owner)) {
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
    const method = this.resolver.referents.function(module, index);
    return kind === 'get' ? this.resolver.returned(method) : [method];
  }

  private instanceMember({ of, exact }: Instance, name: string): Found {
    if (name === 'constructor') return exact ? [of] : [...descendantsOf(of)];
    if (!this.resolver.hierarchy) return NOTHING;
    const defined = union(this.resolver.hierarchy.definitions(of, name, exact), ({ owner, method, stored }) => {
      if (method) return this.methodValue(owner.module, method.kind, method.function);
      return stored === undefined ? NOTHING : this.resolver.resolve(owner.module, stored);
    });
    if (!this.assignedToInstances.has(name)) return either(defined, NOTHING);
    const holders = lineageOf(of).flatMap((it) => [
      this.resolver.referents.prototype(it),
      this.resolver.referents.instance(it, true),
    ]);
    return union([defined, ...holders.map((holder) => this.assignedTo(holder, name))], (it) => it);
  }

  private resolveAll(values: readonly Located[]): Found {
    return union(values, ({ module, id }) => this.resolver.resolve(module, id));
  }
}
