import { valueAt, type Value, type ValueId, type Variable } from '../../facts/values';
import type { Resolution } from '../../project/types';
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
import { descendantsOf, type Hierarchy } from '../hierarchy';
import type { ModuleIndex } from './module-index';
import { canHoldClass, ReferentTable, UNKNOWN_REFERENT } from './referent-table';
import { ValueMemo } from './value-memo';
import type { ClassNode, FunctionReferent, Module, Referent } from '../types';
import { MemberResolver } from './members';

/** Follows a value across files to what it can be at run time. Arguments are not followed into parameters. */
export class ValueResolver {
  readonly referents = new ReferentTable();
  /** Set once base classes are known; until then the members of instances are not. */
  hierarchy: Hierarchy | undefined;
  memo = this.emptyMemo();
  readonly members: MemberResolver = new MemberResolver(this);

  constructor(readonly index: ModuleIndex) {
    for (const module of index.modules.values()) {
      if (module.facts.format !== 'script') continue;
      for (const [name, id] of module.facts.topLevelNames)
        this.members.assign(this.members.globalObject, name, { module, id });
    }
  }

  forget(): void {
    this.memo = this.emptyMemo();
    this.members.forget();
  }

  private emptyMemo(): ValueMemo {
    return new ValueMemo((module, id) => this.compute(module, valueAt(module.facts.values, id)));
  }

  isGlobalObject(referent: Referent): boolean {
    return referent === this.members.globalObject;
  }

  resolve(module: Module, id: ValueId): Found {
    return this.memo.resolve(module, id);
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
      case 'member': {
        const holders = this.resolve(module, value.of);
        if (value.name === 'default') return union(holders, (referent) => this.defaultOf(referent));
        return this.members.ofAny(holders, value.name);
      }
      case 'global':
        return this.members.ofGlobal(module, value.name);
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

  aspectOf(node: ClassNode, kind: 'class' | 'this' | 'super' | 'base' | 'subclass'): Found {
    if (kind === 'class') return [node];
    if (kind === 'this') return [this.referents.instance(node, false)];
    if (kind === 'subclass') return [...descendantsOf(node)];
    const bases = node.facts.base === undefined ? FOUND_UNKNOWN : this.resolve(node.module, node.facts.base);
    return kind === 'base' ? bases : union(bases, (base) => this.derived(base, 'instance'));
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
      return [...union(candidates, (target) => this.imported(target, name)), UNKNOWN_REFERENT];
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
    const alternatives = others && union(others, (it) => this.loaded(it, name));
    return alternatives ? either(found, alternatives) : found;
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

  /** What `referent.name` can be; with a null name, what any member can be. */
  member(referent: Referent, name: string | null): Found {
    return this.members.of(referent, name);
  }
}
