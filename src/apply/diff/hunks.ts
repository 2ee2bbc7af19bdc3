import type { Group } from '../../project/helpers/collections';
import { changedLines, splitLines, type LineReplacement } from './changed-lines';

const CONTEXT = 3;

/** The lines of a unified diff below its file header, each without its final line feed. */
export function hunkLines(beforeText: string, afterText: string): string[] {
  const before = splitLines(beforeText);
  const after = splitLines(afterText);
  const output: string[] = [];
  const emit = (sign: string, lines: string[]): void => {
    for (const line of lines) {
      if (line.endsWith('\n')) output.push(sign + line.slice(0, -1));
      else output.push(sign + line, '\\ No newline at end of file');
    }
  };
  for (const group of groupNearby(changedLines(before, after))) {
    const [first] = group;
    const last = group.at(-1) ?? first;
    const leading = Math.min(CONTEXT, first.oldStart);
    const trailing = Math.min(CONTEXT, before.length - last.oldEnd);
    const oldRange = range(first.oldStart - leading, last.oldEnd + trailing);
    const newRange = range(first.newStart - leading, last.newEnd + trailing);
    output.push(`@@ -${oldRange} +${newRange} @@`);
    let shown = first.oldStart - leading;
    for (const { oldStart, oldEnd, newStart, newEnd } of group) {
      emit(' ', before.slice(shown, oldStart));
      emit('-', before.slice(oldStart, oldEnd));
      emit('+', after.slice(newStart, newEnd));
      shown = oldEnd;
    }
    emit(' ', before.slice(shown, shown + trailing));
  }
  return output;
}

function groupNearby(replacements: LineReplacement[]): Group<LineReplacement>[] {
  const groups: Group<LineReplacement>[] = [];
  for (const replacement of replacements) {
    const group = groups.at(-1);
    const previous = group?.at(-1);
    if (group && previous && replacement.oldStart - previous.oldEnd <= 2 * CONTEXT) group.push(replacement);
    else groups.push([replacement]);
  }
  return groups;
}

function range(start: number, end: number): string {
  return `${end === start ? start : start + 1},${end - start}`;
}
