import type { Graph } from '../../graph/graph';
import { groupBy } from '../../project/helpers/collections';
import type { ChangedClass } from '../../source/change';
import { REASONS } from '../reasons';
import type { LiftPlan } from '../types';

/** Says why converting each of these classes let nothing be lifted. `graph` and `plan` are of the converted code. */
export function notesOnIdle(idle: readonly ChangedClass[], graph: Graph, plan: LiftPlan): string[] {
  const sitesOf = groupBy([...plan.sites, ...plan.requested], ({ owner }) => owner.id);
  return idle.map(({ id, name, file, files }) => {
    const because = (cause: string, remedy = ''): string =>
      `${name} stays static (${file}): ${cause}. ${remedy}`.trimEnd();
    const broken = graph.skipped.find((it) => files.includes(it.file));
    if (broken)
      return because(
        `converting it would leave ${broken.file} with a syntax error (${broken.reason})`,
        'Convert it by hand.',
      );
    const sites = sitesOf.get(id) ?? [];
    const site = sites.find(({ verdict }) => verdict === 'blocked') ?? sites.find(({ verdict }) => verdict === 'keep');
    if (!site) return because('on an instance it would have no dependency to lift');
    const { message, remedy } = REASONS[site.reason];
    return because(`on an instance, ${site.targetName} would stay too: ${message}`, remedy);
  });
}
