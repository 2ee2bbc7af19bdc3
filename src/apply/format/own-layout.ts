// An older version of a formatter, or an edit by hand, leaves a few lines as the formatter would not have them.
import { changedLines, splitLines, type LineReplacement } from '../diff/changed-lines';
import type { FormatText } from './formatting-tool';

/** With a greater share of such lines, the file is not meant to be formatted. */
const MOST_STRAY = 0.1;

const touches = (a: LineReplacement, b: LineReplacement): boolean => a.oldStart < b.oldEnd && b.oldStart < a.oldEnd;

/** `base` with both sets of replacements, each taking its new lines from its own text. They do not overlap. */
function merged(base: readonly string[], ...sides: [LineReplacement[], string[]][]): string {
  const edits = sides.flatMap(([replacements, lines]) => replacements.map((it) => ({ ...it, lines })));
  edits.sort((a, b) => a.oldStart - b.oldStart || a.oldEnd - b.oldEnd);
  let [text, done] = ['', 0];
  for (const { oldStart, oldEnd, newStart, newEnd, lines } of edits) {
    text += base.slice(done, oldStart).join('') + lines.slice(newStart, newEnd).join('');
    done = oldEnd;
  }
  return text + base.slice(done).join('');
}

/** Formats only what a change does to the file. Undefined unless `formatted` differs from `before` in few lines. */
export function formattingChangesOnly(format: FormatText, before: string, formatted: string): FormatText | undefined {
  const [base, own] = [splitLines(formatted), splitLines(before)];
  const strays = changedLines(base, own);
  if (strays.reduce((sum, it) => sum + it.newEnd - it.newStart, 0) > own.length * MOST_STRAY) return undefined;
  return async (text) => {
    const whole = await format(text);
    if (whole === undefined) return undefined;
    const lines = splitLines(whole);
    const changes = changedLines(base, lines);
    const kept = strays.filter((stray) => !changes.some((change) => touches(stray, change)));
    const result = merged(base, [changes, lines], [kept, own]);
    // Lines were merged without regard to syntax. If both format alike, they are the same program.
    return (await format(result)) === whole ? result : undefined;
  };
}
