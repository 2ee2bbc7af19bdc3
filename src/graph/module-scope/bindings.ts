// Where a top-level name comes from, and whether it has one value for as long as a class can be used.
import { TEST_RUNNERS } from '../../ecosystem/testing';
import type { TestRunner } from '../../ecosystem/testing/types';
import { valueAt, type ValueId, type Variable } from '../../facts/values';
import { cyclesAmong, obtain } from '../../project/helpers/collections';
import { mayInclude, writtenThroughThis } from '../effects/swapped-members';
import type { Graph } from '../graph';
import { runtimeImports } from '../runtime-imports';
import type { ClassNode, Located, Module } from '../types';
import { memberWritesIn } from '../functions';
import { once } from '../../project/helpers/memoise';

/** Barrels that lead to each other would otherwise be followed for ever. */
const MAX_HOPS = 20;

/** The index of the import that a name is, or is a member of, as in `const { query } = require('./db')`. */
export function importBehind({ facts: { values } }: Module, id: ValueId): number | undefined {
  let value = valueAt(values, id);
  if (value.kind === 'variable') value = valueAt(values, value.holds[0] ?? id);
  while (value.kind === 'member') value = valueAt(values, value.of);
  return value.kind === 'import' || value.kind === 'require' ? value.source : undefined;
}

/** A constructor function, or a class inside a function, can be built before its file has run as far as it. */
const isHoisted = ({ facts }: ClassNode): boolean => facts.form !== 'class' || facts.local === true;

export class ModuleBindings {
  constructor(private readonly graph: Graph) {}

  /** Why the name may be unset, or hold something else, when the class is built than when its methods run. */
  whyUnsettled(owner: ClassNode, id: ValueId): 'reassigned' | 'set-later' | 'cycle' | 'stubbed' | undefined {
    const { module } = owner;
    const value = valueAt(module.facts.values, id);
    const double = this.graph.doubles.mayReplace(module, id)?.kind;
    if (double === 'member' || double === 'load') return 'stubbed';
    if (value.kind === 'variable') {
      if (value.reassigned) return 'reassigned';
      return this.isSetBefore(owner, value) ? undefined : 'set-later';
    }
    if (value.kind !== 'import') return undefined;
    // TypeScript that becomes CommonJS runs an import where it stands.
    if ((module.facts.imports[value.source]?.start ?? 0) > owner.facts.start) return 'set-later';
    const target = this.graph.resolver.index.targetOf(module, value.source);
    const cycle = this.cycles().get(module);
    if (cycle && (isHoisted(owner) || (target && cycle.includes(target)))) return 'cycle';
    if (this.mayBeReassigned({ module, id })) return 'reassigned';
    // A mock need not have the exports that its test never reaches, but the constructor would read them.
    const isStrict = ({ checksMockedExports, package: name }: TestRunner): boolean =>
      checksMockedExports === true && name !== undefined && this.graph.project.dependsOn(module.path, name);
    return double !== undefined && value.name !== '*' && TEST_RUNNERS.some(isStrict) ? 'stubbed' : undefined;
  }

  /** `require` gives what the module exports at that moment, which a file that asks earlier or later may find changed. */
  isSameForEveryImporter(module: Module, id: ValueId): boolean {
    const target = this.graph.resolver.index.targetOf(module, importBehind(module, id) ?? -1);
    if (!target || valueAt(module.facts.values, id).kind === 'import') return true;
    const replacesExports = this.replacedExports().has(target);
    const variable = valueAt(module.facts.values, id);
    const isWhole =
      variable.kind === 'variable' && valueAt(module.facts.values, variable.holds[0] ?? id).kind === 'require';
    return !this.cycles().has(target) && target.facts.moduleExports.length <= 1 && (isWhole || !replacesExports);
  }

  private isSetBefore(owner: ClassNode, { readyAt }: Variable): boolean {
    const { module, facts, callers } = owner;
    if (!isHoisted(owner)) return readyAt <= facts.start;
    // Code above it can build it, and so can a file that this one loads.
    const mayBeBuiltEarly = callers.some((it) => it.module === module) || this.cycles().get(module) !== undefined;
    return readyAt <= module.facts.firstRunAt || (readyAt <= facts.start && !mayBeBuiltEarly);
  }

  /** An import is live: it gives what the exporting file's variable holds at the moment. */
  private mayBeReassigned({ module, id }: Located, hops = 0): boolean {
    const { index } = this.graph.resolver;
    const value = valueAt(module.facts.values, id);
    if (value.kind === 'variable') return value.reassigned === true;
    if (value.kind !== 'import' || value.name === '*') return false;
    const target = index.targetOf(module, value.source);
    if (!target) return module.resolutions[value.source]?.kind === 'file';
    const { named, commonJs } = index.exportsOf(target);
    const isReplaced = [target, ...commonJs].some((it) => this.replacedIn(it, value.name));
    return (
      hops > MAX_HOPS || isReplaced || (named.get(value.name) ?? []).some((it) => this.mayBeReassigned(it, hops + 1))
    );
  }

  /** `exports.db = connect()` in a function, or `require('./db').db = …` in another file. */
  private replacedIn(module: Module, name: string): boolean {
    if (module.facts.format !== 'esm' && mayInclude(writtenThroughThis(module), name)) return true;
    const names = this.replacedExports().get(module);
    return names !== undefined && mayInclude(names, name);
  }

  private readonly replacedExports = once(() => {
    const { resolver, modules } = this.graph;
    const found = new Map<Module, Set<string | null>>();
    for (const { module, id, name, writer } of [...modules.values()].flatMap(memberWritesIn)) {
      const isOwn = valueAt(module.facts.values, id).kind === 'exports';
      const home = isOwn ? writer > 0 && module : resolver.index.targetOf(module, importBehind(module, id) ?? -1);
      if (home) obtain(found, home, () => new Set()).add(name);
    }
    return found;
  });

  /** For each file, those that can be half loaded while it runs. `import()` waits for the whole file, so it makes no cycle. */
  private readonly cycles = once(() => {
    const { index } = this.graph.resolver;
    const loaded = (from: Module): Module[] =>
      runtimeImports(from).flatMap((source) => {
        const facts = from.facts.imports[source];
        return facts?.lazy && facts.kind === 'import' ? [] : (index.targetOf(from, source) ?? []);
      });
    return cyclesAmong(this.graph.modules.values(), loaded);
  });
}
