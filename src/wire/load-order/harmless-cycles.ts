import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { valueAt, type Value, type ValueId } from '../../facts/values';
import { cyclesAmong, obtain } from '../../project/helpers/collections';
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import type { Module, Referent } from '../../graph/types';
import { erasesImports } from '../../graph/runtime-imports';
import { loadingOf } from './loading';
import { once } from '../../project/helpers/memoise';

/**
 * Finds the import cycles that work wherever they are entered. An ES import is read when it is used, so it does not
 * matter which module of a cycle is half loaded if none uses another until all have loaded.
 */
export class HarmlessCycles {
  private readonly verdicts = new Map<readonly Module[], boolean>();

  private readonly cycles = once(() => {
    const { modules } = this.graph;
    const loading = loadingOf(this.graph);
    const imported = ({ path }: Module): Module[] =>
      loading.eagerLoadsOf(path).flatMap(({ target }) => modules.get(target) ?? []);
    return cyclesAmong(modules.values(), imported);
  });

  constructor(private readonly graph: Graph) {}

  /** The harmless cycle that a file is part of. */
  around(file: string): readonly Module[] | undefined {
    const module = this.graph.modules.get(file);
    const cycle = module && this.cycles().get(module);
    if (!cycle) return undefined;
    const isHarmless = obtain(this.verdicts, cycle, () => {
      const members = new Set(cycle);
      return cycle.every((member) => this.leavesOthersAlone(member, members));
    });
    return isHarmless ? cycle : undefined;
  }

  /** Whether the module uses nothing of the other members while it loads. */
  private leavesOthersAlone(module: Module, members: ReadonlySet<Module>): boolean {
    const { resolver } = this.graph;
    const { facts, settings } = module;
    const isMember = (source: number): boolean => {
      const target = resolver.index.targetOf(module, source);
      return target !== undefined && members.has(target);
    };
    const isImportedMember = (id: ValueId): boolean => {
      let value: Value = valueAt(facts.values, id);
      while ('of' in value) value = valueAt(facts.values, value.of);
      return 'source' in value && isMember(value.source);
    };
    // `new Orders()` at the top of orders.js may use what that file imports.
    const isMembersCode = (it: Referent): boolean => {
      const holder = it.kind === 'instance' || it.kind === 'prototype' ? it.of : it;
      return 'module' in holder && members.has(holder.module);
    };
    const usesMember = (step: number): boolean => {
      const id = valueOfStep(step);
      const value = valueAt(facts.values, id);
      const runs = kindOfStep(step) === StepKind.call || kindOfStep(step) === StepKind.construct;
      const subjects = [...(runs ? [id] : []), ...(value.kind === 'member' ? [value.of] : [])];
      const mayRun = (it: Referent): boolean => isMembersCode(it) || (runs && it.kind === 'unknown');
      return isImportedMember(id) || subjects.some((subject) => resolver.resolve(module, subject).some(mayRun));
    };
    const steps = facts.functions[0]?.steps ?? [];
    const readsTypes = !settings.keepsImports && !erasesImports(module);
    return (
      facts.format === 'esm' &&
      facts.moduleExports.length === 0 &&
      !readsTypes &&
      !facts.imports.some(({ kind, lazy }, source) => kind === 'require' && !lazy && isMember(source)) &&
      // A compiler may copy what is exported again, rather than forward it.
      !facts.reexports.some(isMember) &&
      !facts.exports.some(([, id]) => isImportedMember(id)) &&
      !steps.some(usesMember) &&
      // Code from elsewhere may call a function that it is handed.
      (this.graph.effects.ofSteps(module, steps, true) & Effect.writes) === 0
    );
  }
}
