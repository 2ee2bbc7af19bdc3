import { compareText } from '../../project/helpers/collections';
import { kindsOf } from '../io';
import type { ReportClass } from '../types';

export const RANKING_RULE =
  'Classes with I/O that no parameter replaces come first, by how many ways they reach it and how many classes depend on them. The rest follow by score.';

type Unranked = Omit<ReportClass, 'rank' | 'why'>;

/** Each route is one more thing to fake, and each kind of I/O one more thing to set up for a test. */
function weightOfIo({ io, fanIn }: Unranked): number {
  return (io.length + 2 * kindsOf(io).length) * (1 + Math.log2(1 + fanIn) / 2);
}

/** The place, from 1, of each selected class that has something to mend. */
export function ranksOf(classes: readonly Unranked[]): Map<string, number> {
  const order = classes
    .filter(({ selected, io, score }) => selected && (io.length > 0 || score > 0))
    .map((entry) => ({ entry, weight: weightOfIo(entry) }))
    .sort((a, b) => b.weight - a.weight || b.entry.score - a.entry.score || compareText(a.entry.id, b.entry.id));
  return new Map(order.map(({ entry }, index) => [entry.id, index + 1]));
}

export const byRank = (a: ReportClass, b: ReportClass): number =>
  (a.rank ?? Number.MAX_SAFE_INTEGER) - (b.rank ?? Number.MAX_SAFE_INTEGER);

/** The classes worth refactoring, most worthwhile first. */
export function ranked(classes: readonly ReportClass[]): ReportClass[] {
  return classes.filter(({ rank }) => rank !== null).sort(byRank);
}
