import { PRESETS_WITH_NEW_CAP } from '../../ecosystem/lint-presets';
import type { Graph } from '../../graph/graph';
import { upperFirst } from '../../source/names';
import type { Dependency } from '../types';
import type { MemberNames } from './naming';

/** Its field follows `new`, as in `new this.NoteModel()`, and the project's linter wants a capital there. */
function needsCapital({ project }: Graph, { owner, sites, factory }: Dependency): boolean {
  if (factory) return false;
  const starts = new Set(sites.map((it) => it.facts.start));
  const isBuilt = owner.facts.outerUses.some(
    (it) => it.role === 'built' && it.key === undefined && starts.has(it.start),
  );
  return isBuilt && PRESETS_WITH_NEW_CAP.some((preset) => project.dependsOn(owner.module.path, preset));
}

/** Gives those fields their capital, once they are named. The parameters keep their names. */
export function capitaliseBuiltModels(graph: Graph, dependencies: readonly Dependency[], members: MemberNames): void {
  for (const dependency of dependencies) {
    const { owner, stored, replacesField } = dependency;
    if (!stored || replacesField || !needsCapital(graph, dependency)) continue;
    const name = upperFirst(stored.name);
    const isTaken = dependencies.some((it) => it.stored?.name === name) || !members.isFree(owner, name);
    if (!isTaken) Object.assign(stored, { name, asProperty: false });
  }
}
