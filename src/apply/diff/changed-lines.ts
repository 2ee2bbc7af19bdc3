import { diffArrays } from 'diff';
import { firstIndexWhere } from '../../project/helpers/collections';

/** Old lines `[oldStart, oldEnd)` give way to new lines `[newStart, newEnd)`. Either range may be empty. */
export interface LineReplacement {
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
}

type Anchor = [oldIndex: number, newIndex: number];

/** Myers' algorithm is quadratic in the number of changed lines, so it only gets stretches with few of them. */
const MOST_EDITS = 600;

/** Each with its line feed. Only that ends a line for git; a carriage return is part of the line. */
export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export function changedLines(before: string[], after: string[]): LineReplacement[] {
  const whole = { oldStart: 0, oldEnd: before.length, newStart: 0, newEnd: after.length };
  return (
    shortestEdit(before, after, whole) ??
    gapsBetweenAnchors(before, after).flatMap((gap) => shortestEdit(before, after, gap) ?? [gap])
  );
}

function shortestEdit(before: string[], after: string[], within: LineReplacement): LineReplacement[] | undefined {
  const parts = diffArrays(before.slice(within.oldStart, within.oldEnd), after.slice(within.newStart, within.newEnd), {
    maxEditLength: MOST_EDITS,
  });
  if (!parts) return undefined;
  const replacements: LineReplacement[] = [];
  let { oldStart, newStart } = within;
  for (const { added, removed, count } of parts) {
    const oldEnd = added ? oldStart : oldStart + count;
    const newEnd = removed ? newStart : newStart + count;
    if (added || removed) {
      const last = replacements.at(-1);
      if (last?.oldEnd === oldStart && last.newEnd === newStart) Object.assign(last, { oldEnd, newEnd });
      else replacements.push({ oldStart, oldEnd, newStart, newEnd });
    }
    oldStart = oldEnd;
    newStart = newEnd;
  }
  return replacements;
}

/** Cuts both texts at lines that occur once in each, as patience diff does. */
function gapsBetweenAnchors(before: string[], after: string[]): LineReplacement[] {
  const inAfter = uniqueLines(after);
  const shared: Anchor[] = [];
  for (const [line, oldIndex] of uniqueLines(before)) {
    const newIndex = inAfter.get(line);
    if (newIndex !== undefined) shared.push([oldIndex, newIndex]);
  }
  const end: Anchor = [before.length, after.length];
  const gaps: LineReplacement[] = [];
  let oldStart = 0;
  let newStart = 0;
  for (const [oldEnd, newEnd] of [...longestInOrder(shared), end]) {
    if (oldEnd > oldStart || newEnd > newStart) gaps.push({ oldStart, oldEnd, newStart, newEnd });
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  }
  return gaps;
}

function uniqueLines(lines: string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  const repeated = new Set<string>();
  lines.forEach((line, index) => {
    if (indexes.has(line)) repeated.add(line);
    else indexes.set(line, index);
  });
  for (const line of repeated) indexes.delete(line);
  return indexes;
}

function longestInOrder(anchors: Anchor[]): Anchor[] {
  interface Link {
    anchor: Anchor;
    previous: Link | undefined;
  }
  const bestOfLength: Link[] = [];
  for (const anchor of anchors) {
    const at = firstIndexWhere(bestOfLength, (link) => link.anchor[1] >= anchor[1]);
    bestOfLength[at] = { anchor, previous: bestOfLength[at - 1] };
  }
  const chain: Anchor[] = [];
  for (let link = bestOfLength.at(-1); link; link = link.previous) chain.push(link.anchor);
  return chain.reverse();
}
