import { MAY_FIND_NOTHING, PROCESS_SETTINGS } from '../../ecosystem/missing-values';
import { MODULE_GLOBALS, STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { nameOf, valueAt, type Value, type ValueId } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import { dottedName } from '../../graph/resolve/referent-table';
import type { Located, Module, Referent } from '../../graph/types';
import { append, reachable } from '../../project/helpers/collections';
import { memoise } from '../../project/helpers/memoise';
import { parsedFile } from '../../source/parsed-files';
import { memberLabel, resultLabel, uncheckedNamesIn, type UncheckedNames } from './unchecked-names';

type MemberValue = Extract<Value, { kind: 'member' }>;

/** The arguments that each parameter gets from the code in question. */
export type GivenValues = ReadonlyMap<Value, readonly Located[]>;

/** Where a value comes from, or `missing` if it may be undefined in its own right. */
type Origin = readonly Located[] | 'missing';

interface Write {
  module: Module;
  holder: ValueId;
  isAtLoad: boolean;
}

export const isSetByNode = (name: string): boolean => STANDARD_GLOBALS.has(name) || MODULE_GLOBALS.has(name);

const inModule = (module: Module, ids: readonly ValueId[]): Located[] => ids.map((id) => ({ module, id }));

function labelOf(module: Module, id: ValueId): string | undefined {
  const { values, topLevelNames } = module.facts;
  const writtenName = (at: ValueId): string | undefined => {
    const value = valueAt(values, at);
    return value.kind === 'import' ? topLevelNames.find(([, it]) => it === at)?.[0] : nameOf(value);
  };
  const value = valueAt(values, id);
  if (value.kind === 'member') return memberLabel(value.name);
  return value.kind === 'result' ? resultLabel(writtenName(value.of)) : writtenName(id);
}

/**
 * Tells the values that one program has and another may lack: variables of the environment, what is looked up by a
 * key, and what other code has to set first.
 */
export class MissingValues {
  private writes: { members: Map<string | null, Write[]>; variables: Set<Value> } | undefined;

  constructor(private readonly graph: Graph) {}

  private readonly uncheckedIn = memoise((module: Module) =>
    uncheckedNamesIn(parsedFile(this.graph.project, module.path).program),
  );

  /** Whether the value may be missing where its file, without a test, uses it in this way. */
  isUnchecked(start: Located, use: keyof UncheckedNames, given: GivenValues): boolean {
    // Files are parsed only once the facts have shown a way to a missing value.
    return (
      this.leadsToMissing(start, given, () => true) &&
      this.passesUnchecked(start, use) &&
      this.leadsToMissing(start, given, (it) => this.passesUnchecked(it, 'used'))
    );
  }

  private passesUnchecked({ module, id }: Located, use: keyof UncheckedNames): boolean {
    const label = labelOf(module, id);
    return label === undefined || this.uncheckedIn(module)[use].has(label);
  }

  private leadsToMissing(start: Located, given: GivenValues, passes: (value: Located) => boolean): boolean {
    const seen = new Set<Value>();
    const pending = [start];
    for (const located of pending) {
      const value = valueAt(located.module.facts.values, located.id);
      if (seen.has(value)) continue;
      seen.add(value);
      const origin = this.originOf(located.module, value, given);
      if (origin.length === 0 || !passes(located)) continue;
      if (origin === 'missing') return true;
      pending.push(...origin);
    }
    return false;
  }

  private originOf(module: Module, value: Value, given: GivenValues): Origin {
    const { resolver } = this.graph;
    switch (value.kind) {
      case 'global':
        return isSetByNode(value.name) ? [] : 'missing';
      case 'either':
        return inModule(module, value.options);
      case 'variable': {
        if (value.shared && value.reassigned && this.allWrites().variables.has(value)) return 'missing';
        const hasDefault = value.holds.some((id) => valueAt(module.facts.values, id).kind !== 'typed');
        return (!hasDefault && given.get(value)) || inModule(module, value.holds);
      }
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
        return functions.flatMap((it) => inModule(it.module, it.module.facts.functions[it.index]?.returns ?? []));
      }
      default:
        return [];
    }
  }

  private originOfMember(module: Module, { of, name }: MemberValue): Origin {
    const { resolver } = this.graph;
    if (name === null) return 'missing';
    const spreadInto = (it: Referent): readonly Referent[] =>
      it.kind === 'object' ? it.value.spreads.flatMap((id) => resolver.resolve(it.module, id)) : [];
    const holders = [...reachable(resolver.resolve(module, of), spreadInto)];
    const lacksIt = (it: Referent): boolean => {
      if (resolver.isGlobalObject(it)) return !isSetByNode(name);
      // `import.meta.env`, or an `env` that was handed in.
      if (it.kind === 'unknown') return nameOf(valueAt(module.facts.values, of)) === 'env';
      return it.kind === 'external' && dottedName(it) === PROCESS_SETTINGS;
    };
    if (holders.some(lacksIt) || this.isSetLater(module, holders, name)) return 'missing';
    return holders.flatMap((it) => this.valuesOfMember(it, name));
  }

  /** What the file that makes an object puts in its member. */
  private valuesOfMember(holder: Referent, name: string): Located[] {
    const { resolver, hierarchy } = this.graph;
    if (holder.kind === 'instance') {
      const definitions = hierarchy.definitions(holder.of, name, holder.exact);
      return definitions.flatMap(({ owner, stored }) => (stored === undefined ? [] : inModule(owner.module, [stored])));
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

  /** `settings.smtp = …` in a function, or in a file that neither makes the object nor reads it here. */
  private isSetLater(reader: Module, holders: readonly Referent[], name: string): boolean {
    const known = holders.filter((it) => it.kind !== 'unknown');
    const makers = known.flatMap((it) => (it.kind === 'module' ? it : 'module' in it ? it.module : []));
    const writes = known.length > 0 ? (this.allWrites().members.get(name) ?? []) : [];
    return writes.some(({ module, holder, isAtLoad }) => {
      if (isAtLoad && (module === reader || makers.includes(module))) return false;
      return this.graph.resolver.resolve(module, holder).some((it) => known.some((own) => own === it));
    });
  }

  /** The program's writes to members, apart from a constructor's to `this`, and those of its functions to variables. */
  private allWrites(): NonNullable<MissingValues['writes']> {
    if (this.writes) return this.writes;
    const [members, variables] = [new Map<string | null, Write[]>(), new Set<Value>()];
    for (const module of this.graph.modules.values()) {
      const { values, functions, classes } = module.facts;
      if (module.file.role === 'test') continue;
      const constructing = new Set(classes.flatMap((it) => [it.initialiser, it.ownConstructor?.function]));
      functions.forEach(({ steps }, index) => {
        for (const step of steps) {
          if (kindOfStep(step) !== StepKind.write) continue;
          const value = valueAt(values, valueOfStep(step));
          if (value.kind === 'variable' && index > 0) variables.add(value);
          if (value.kind !== 'member' || (constructing.has(index) && valueAt(values, value.of).kind === 'this'))
            continue;
          append(members, value.name, { module, holder: value.of, isAtLoad: index === 0 });
        }
      });
    }
    return (this.writes = { members, variables });
  }
}
