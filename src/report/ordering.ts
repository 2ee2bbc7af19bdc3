import { compareText, groupBy, type Group } from '../project/helpers/collections';

/** The groups with the most members come first. */
export function largestGroups<Item, Key extends string>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): [Key, Group<Item>][] {
  return [...groupBy(items, keyOf)].sort(([a, as], [b, bs]) => bs.length - as.length || compareText(a, b));
}

interface Place {
  file: string;
  line: number;
  column: number;
}

export function comparePlaces(a: Place, b: Place): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
