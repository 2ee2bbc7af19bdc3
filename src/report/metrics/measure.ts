import { foldersDownTo } from '../folders';
import type { DeclaredClass, Report, ReportEdge, ReportFinding } from '../types';
import { whyRanked } from '../why';
import { compareText, components, groupBy } from '../../project/helpers/collections';
import { measureExposure, type Link } from './exposure';
import { measureFan } from './fan';
import { ranksOf } from './rank';
import { problemsAmong, scoreOf } from './score';

/** Every figure of the report that comes from the shape of the graph. Both ends of each edge must be in `classes`. */
export function measure(
  classes: readonly DeclaredClass[],
  edges: readonly ReportEdge[],
  findings: readonly ReportFinding[],
): Pick<Report, 'classes' | 'folders' | 'cycles'> {
  const indexOf = new Map(classes.map(({ id }, index) => [id, index]));
  const links = edges.map((edge): Link => ({ from: indexOf.get(edge.from)!, to: indexOf.get(edge.to)!, edge }));
  const { paths, members, holding } = indexFolders(classes);

  const exposure = measureExposure(classes, links, members);
  const classFans = measureFan(links, classes.length, (index) => [index]);
  const folderFans = measureFan(links, paths.length, (index) => holding[index]!);
  const findingsIn = groupBy(findings, ({ ownerId }) => ownerId);
  const problemsIn = (id: string): number => problemsAmong(findingsIn.get(id) ?? []);
  const measured = classes.map((declared, index) => {
    const coupling = { ...classFans[index]!, ...exposure.classes[index]! };
    return { ...declared, ...coupling, score: scoreOf(coupling, problemsIn(declared.id)) };
  });
  const ranks = ranksOf(measured);
  return {
    classes: measured.map((entry) => {
      const rank = ranks.get(entry.id) ?? null;
      return { ...entry, rank, why: rank === null ? null : whyRanked(entry, problemsIn(entry.id)) };
    }),
    folders: paths
      .map((path, index) => ({
        path,
        classes: members[index]!.length,
        ...folderFans[index]!,
        ...exposure.groups[index]!,
      }))
      .sort((a, b) => compareText(a.path, b.path)),
    cycles: findCycles(classes, links),
  };
}

function indexFolders(classes: readonly DeclaredClass[]): {
  paths: string[];
  members: number[][];
  holding: number[][];
} {
  const indexOf = new Map<string, number>();
  const members: number[][] = [];
  const holding = classes.map(({ file }, classIndex) =>
    (file === null ? [] : foldersDownTo(file)).map((path) => {
      const index = indexOf.get(path) ?? members.push([]) - 1;
      indexOf.set(path, index);
      members[index]!.push(classIndex);
      return index;
    }),
  );
  return { paths: [...indexOf.keys()], members, holding };
}

function findCycles(classes: readonly DeclaredClass[], links: readonly Link[]): string[][] {
  const successors = classes.map((): number[] => []);
  for (const { from, to, edge } of links) if (!edge.viaInterface) successors[from]!.push(to);
  return components(successors.keys(), (node) => successors[node] ?? [])
    .filter((members) => members.length > 1)
    .map((members) => members.map((index) => classes[index]!.id).sort(compareText))
    .sort((a, b) => b.length - a.length || compareText(a[0]!, b[0]!));
}
