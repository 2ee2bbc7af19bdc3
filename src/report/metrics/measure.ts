import { append, byPath, groupBy } from '../../project/helpers/collections';
import { cyclesOf } from '../cycles';
import { foldersDownTo } from '../folders';
import type { DeclaredClass, Report, ReportEdge, ReportFinding } from '../types';
import { whyRanked } from '../why';
import { measureExposure } from './exposure';
import { measureFan } from './fan';
import { ranksOf } from './rank';
import { problemsAmong, scoreOf } from './score';

/** Every figure of the report that comes from the shape of the graph. Both ends of each edge must be in `classes`. */
export function measure(
  classes: readonly DeclaredClass[],
  edges: readonly ReportEdge[],
  findings: readonly ReportFinding[],
): Pick<Report, 'classes' | 'folders' | 'cycles'> {
  const foldersOf = new Map(classes.map(({ id, file }) => [id, file === null ? [] : foldersDownTo(file)]));
  const classesIn = new Map<string, string[]>();
  for (const [id, paths] of foldersOf) for (const path of paths) append(classesIn, path, id);

  const exposure = measureExposure(classes, edges, classesIn);
  const fanOfClass = measureFan(edges, (id) => [id]);
  const fanOfFolder = measureFan(edges, (id) => foldersOf.get(id) ?? []);
  const findingsIn = groupBy(findings, ({ ownerId }) => ownerId);
  const problemsIn = (id: string): number => problemsAmong(findingsIn.get(id) ?? []);
  const measured = classes.map((declared) => {
    // Spreading several objects takes many times as long as this.
    const entry = Object.assign({}, declared, fanOfClass(declared.id), exposure.ofClass(declared.id));
    return Object.assign(entry, { score: scoreOf(entry, problemsIn(declared.id)) });
  });
  const ranks = ranksOf(measured);
  return {
    classes: measured.map((entry) => {
      const rank = ranks.get(entry.id) ?? null;
      return Object.assign(entry, { rank, why: rank === null ? null : whyRanked(entry, problemsIn(entry.id)) });
    }),
    folders: [...classesIn]
      .map(([path, ids]) => ({ path, classes: ids.length, ...fanOfFolder(path), ...exposure.ofFolder(path) }))
      .sort(byPath),
    cycles: cyclesOf(edges.filter(({ viaInterface }) => !viaInterface)),
  };
}
