import { MAY_FIND_NOTHING, PROCESS_SETTINGS } from '../../../ecosystem/missing-values';
import { MODULE_GLOBALS, STANDARD_GLOBALS } from '../../../ecosystem/platform-globals';
import { nameOf, rootOf, valueAt, type Value, type ValueId, type Variable } from '../../../facts/values';
import type { MemberValue } from '../../../graph/effects/implicit-calls';
import type { Graph } from '../../../graph/graph';
import { dottedName } from '../../../graph/resolve/referent-table';
import type { FunctionReferent, Located, Module, Referent } from '../../../graph/types';
import { reachable } from '../../../project/helpers/collections';
import { memoise } from '../../../project/helpers/memoise';
import { parsedFile } from '../../../source/parsed-files';
import { isSetAtLoad, isSetLater, makerOf, setByFunctionsIn } from './program-writes';
import { ANY_RESULT, memberLabel, resultLabel, uncheckedNamesIn } from './unchecked-names';
import { topLevelNameOf } from '../../../graph/modules';

/** The functions that run as a module loads, and the arguments that their parameters get. */
export interface LoadCalls {
  running: ReadonlySet<FunctionReferent>;
  given: ReadonlyMap<Value, readonly Located[]>;
}

/** Where a value comes from, or `missing` if it may be undefined in its own right. */
type Origin = readonly Located[] | 'missing';

export const isSetByNode = (name: string): boolean => STANDARD_GLOBALS.has(name) || MODULE_GLOBALS.has(name);

const inModule = (module: Module, ids: readonly ValueId[]): Located[] => ids.map((id) => ({ module, id }));

const resultsOf = ({ module, index }: FunctionReferent): Located[] =>
  inModule(module, module.facts.functions[index]?.returns ?? []);

/** Whether it is read, by names alone, from a file such as package.json, which is the same in every run. */
function isData(module: Module, start: ValueId): boolean {
  const { values } = module.facts;
  const chain = reachable([start], (id) => {
    const value = valueAt(values, id);
    return value.kind === 'variable' ? value.holds : value.kind === 'member' && value.name !== null ? [value.of] : [];
  });
  return [...chain].every((id) => {
    const value = valueAt(values, id);
    if ('source' in value) return module.resolutions[value.source]?.kind === 'asset';
    return value.kind === 'member' ? value.name !== null : value.kind === 'variable' && !value.parameter;
  });
}

/** The same label that unchecked-names.ts gives the value in the tree. */
function labelOf(module: Module, id: ValueId): string | undefined {
  const { values } = module.facts;
  const writtenName = (at: ValueId): string | undefined => {
    const value = valueAt(values, at);
    return value.kind === 'import' ? topLevelNameOf(module, at) : nameOf(value);
  };
  const value = valueAt(values, id);
  if (value.kind === 'member') return memberLabel(value.name);
  if (value.kind !== 'result') return writtenName(id);
  const callee = writtenName(value.of);
  return callee && resultLabel(callee);
}

/** A class, a function or what `require` gives is there whenever its name is. */
function isDeclaration(values: readonly Value[], id: ValueId): boolean {
  const { kind } = rootOf(values, id);
  return kind === 'require' || kind === 'class' || kind === 'function';
}

/**
 * Tells the values that one program has and another may lack. Variables of the environment, what is looked up by a
 * key and what other code has to set first are such, and so is any member that cannot be shown to be there.
 */
export class MissingValues {
  constructor(private readonly graph: Graph) {}

  private readonly namesIn = memoise((module: Module) =>
    uncheckedNamesIn(parsedFile(this.graph.project, module.path).program),
  );

  /** Whether the value may be missing where its file, without a test, uses it in this way. */
  isUnchecked(start: Located, use: 'used' | 'opened', calls: LoadCalls): boolean {
    const isUntested = ({ module, id }: Located, how: 'used' | 'opened'): boolean => {
      const label = labelOf(module, id);
      return label === undefined || this.namesIn(module)[how].has(label);
    };
    // `isUntested` parses files, which is needless for most values, as they cannot be missing at all.
    return (
      this.leadsToMissing(start, calls, () => true) &&
      isUntested(start, use) &&
      this.leadsToMissing(start, calls, (it) => isUntested(it, 'used'))
    );
  }

  /** Whether the value comes from a missing one, by way of values that the search `follows`. */
  private leadsToMissing(start: Located, calls: LoadCalls, follows: (value: Located) => boolean): boolean {
    const seen = new Set<Value>();
    const pending = [start];
    for (const located of pending) {
      const value = valueAt(located.module.facts.values, located.id);
      if (seen.has(value)) continue;
      seen.add(value);
      const origin = this.originOf(located.module, value, calls);
      if (origin.length === 0 || !follows(located)) continue;
      if (origin === 'missing') return true;
      pending.push(...origin);
    }
    return false;
  }

  private originOf(module: Module, value: Value, calls: LoadCalls): Origin {
    const { resolver } = this.graph;
    switch (value.kind) {
      case 'global':
        return isSetByNode(value.name) ? [] : 'missing';
      case 'either':
        return inModule(module, value.options);
      case 'variable':
        return this.originOfVariable(module, value, calls);
      case 'import': {
        const target = resolver.index.targetOf(module, value.source);
        const wholes = target ? resolver.imported(target, undefined) : [];
        return wholes.flatMap((it) => this.valuesOfMember(it, value.name));
      }
      case 'require': {
        const target = resolver.index.targetOf(module, value.source);
        return target ? inModule(target, target.facts.moduleExports) : [];
      }
      case 'member':
        return this.originOfMember(module, value);
      case 'result': {
        const functions = resolver.resolve(module, value.of).filter((it) => it.kind === 'function');
        const isLookUp = MAY_FIND_NOTHING.has(nameOf(valueAt(module.facts.values, value.of)) ?? '');
        if (functions.length === 0 && isLookUp) return 'missing';
        return functions.some((it) => this.mayGiveNothing(it)) ? 'missing' : functions.flatMap(resultsOf);
      }
      default:
        return [];
    }
  }

  private mayGiveNothing({ module, index }: FunctionReferent): boolean {
    const { returns } = module.facts.functions[index] ?? {};
    return returns !== undefined && this.namesIn(module).optional.has(ANY_RESULT);
  }

  private originOfVariable(module: Module, variable: Variable, { running, given }: LoadCalls): Origin {
    const { values } = module.facts;
    const { name, holds, parameter, shared, reassigned } = variable;
    const held = holds.filter((id) => valueAt(values, id).kind !== 'typed');
    if (parameter && held.length === 0) {
      const isCalledHere = running.has(this.graph.resolver.referents.function(module, parameter[0]));
      return isCalledHere ? (given.get(variable) ?? []) : 'missing';
    }
    if (shared && reassigned && setByFunctionsIn(module).has(variable)) return 'missing';
    const isPlain = !reassigned && held.every((id) => isDeclaration(values, id));
    return !isPlain && this.namesIn(module).optional.has(name) ? 'missing' : inModule(module, held);
  }

  private originOfMember(module: Module, { of, name }: MemberValue): Origin {
    const { resolver } = this.graph;
    if (name === null) return 'missing';
    // `const User = z.object(…)` often has a `type User` beside it, whose members resolve as unknown.
    const own = resolver.resolve(module, of).filter(({ kind }) => kind !== 'type');
    const origins = own.map((it) => this.originIn(it, name));
    const isOfPackage = own.some((it) => it.kind === 'external' && it.origin === 'package');
    const isOpaque =
      !isOfPackage && own.some((it) => it.kind === 'unknown' || it.kind === 'fresh') && !isData(module, of);
    if (isOpaque || origins.includes('missing') || isSetLater(this.graph, module, own, name)) return 'missing';
    return origins.flatMap((it) => (it === 'missing' ? [] : it));
  }

  private originIn(holder: Referent, name: string): Origin {
    const { resolver } = this.graph;
    if (resolver.isGlobalObject(holder)) return isSetByNode(name) ? [] : 'missing';
    if (holder.kind === 'external') return dottedName(holder) === PROCESS_SETTINGS ? 'missing' : [];
    const maker = makerOf(holder);
    if (!maker) return [];
    const found = resolver.member(holder, name);
    if (found.length > 0 && found.every(({ kind }) => kind === 'class' || kind === 'function' || kind === 'prototype'))
      return [];
    const spreadInto = (it: Referent): readonly Referent[] =>
      it.kind === 'object' ? it.value.spreads.flatMap((id) => resolver.resolve(it.module, id)) : [];
    const values = [...reachable([holder], spreadInto)].flatMap((it) => this.valuesOfMember(it, name));
    const makers = new Set([maker, ...values.map((it) => it.module)]);
    const isOptional = [...makers].some((it) => this.namesIn(it).optional.has(memberLabel(name)));
    // An assignment of a plain literal is not among the facts, so only its write shows that the member is there.
    const isWritten = isSetAtLoad(this.graph, maker, name);
    return isOptional || (values.length === 0 && !isWritten) ? 'missing' : values;
  }

  /** What the file that makes an object puts in its member. */
  private valuesOfMember(holder: Referent, name: string): Located[] {
    const { resolver, hierarchy } = this.graph;
    if (holder.kind === 'instance') {
      const definitions = hierarchy.definitions(holder.of, name, holder.exact);
      return definitions.flatMap(({ owner: { module }, stored, method }) => {
        const isGetter = method?.kind === 'get' && method.function !== undefined;
        const results = isGetter ? (module.facts.functions[method.function ?? -1]?.returns ?? []) : [];
        return inModule(module, stored === undefined ? results : [stored]);
      });
    }
    if (holder.kind !== 'module' && holder.kind !== 'object' && holder.kind !== 'class') return [];
    const module = holder.kind === 'module' ? holder : holder.module;
    const assigned = module.facts.assignments.flatMap(([object, key, id]) =>
      key === name && resolver.resolve(module, object).includes(holder) ? id : [],
    );
    const written =
      holder.kind === 'object' ? holder.value.members.flatMap(([key, id]) => (key === name ? id : [])) : [];
    const exported = holder.kind === 'module' ? resolver.index.exportsOf(holder).named.get(name) : undefined;
    return [...inModule(module, [...written, ...assigned]), ...(exported ?? [])];
  }
}
