import { structuredPatch, type StructuredPatchHunk } from 'diff';
import type { Project } from '../../project/types';
import type { Change } from '../../source/change';
import { groupBy } from '../../project/helpers/collections';
import type { Excerpts } from '../page-data';
import type { Report } from '../types';
import { placeOf } from '../wording';

const LONGEST_LINE = 240;

/** The first and last line of a class. */
export type LinesOf = (classId: string) => [first: number, last: number];

/** Gathers the code for the HTML page. `change` is what `lift` would do. */
export function collectExcerpts(report: Report, project: Project, change: Change, linesOf: LinesOf): Excerpts {
  return { lines: quotedLines(report, project), diffs: classDiffs(report, change, linesOf) };
}

function quotedLines({ sites, findings }: Report, project: Project): Excerpts['lines'] {
  const lines: Excerpts['lines'] = {};
  for (const [file, places] of groupBy([...sites, ...findings], (place) => place.file)) {
    const source = project.read(file).text.split(/\r\n|[\n\r\u2028\u2029]/);
    for (const place of places)
      lines[placeOf(place)] = shorten(source[place.line - 1]?.trim().replaceAll('\t', ' ') ?? '');
  }
  return lines;
}

/** One rewrite serves every class: each gets the edits of its file that fall within it. */
function classDiffs(report: Report, change: Change, linesOf: LinesOf): Excerpts['diffs'] {
  const listed = new Set(report.classes.map(({ id }) => id));
  const classesIn = groupBy(
    change.classes.filter(({ id }) => listed.has(id)),
    ({ file }) => file,
  );
  const diffs: Excerpts['diffs'] = {};
  for (const { path, before, after } of change.files) {
    const classes = classesIn.get(path);
    if (!classes) continue;
    const { hunks } = structuredPatch(path, path, before?.text ?? '', after, undefined, undefined, { context: 2 });
    for (const { id } of classes) {
      const [first, last] = classes.length === 1 ? [0, Infinity] : linesOf(id);
      const own = hunks.flatMap((hunk) => linesWithin(hunk, first, last));
      if (own.length > 0) diffs[id] = own.join('\n');
    }
  }
  return diffs;
}

/** A hunk can run on from one class into the next, so it is cut at the lines, in the old text, of the one wanted. */
function linesWithin({ oldStart, lines }: StructuredPatchHunk, first: number, last: number): string[] {
  let at = oldStart - 1;
  let followsRemoval = false;
  const placed = lines
    .filter((line) => !line.startsWith('\\'))
    .map((line) => {
      if (line.startsWith('+')) return { line, at: followsRemoval ? at : at + 0.5 };
      followsRemoval = line.startsWith('-');
      return { line, at: ++at };
    })
    .filter((it) => it.at >= first && it.at <= last);
  const [start] = placed;
  if (!start || placed.every(({ line }) => line.startsWith(' '))) return [];
  return [
    `@@ line ${Math.ceil(start.at)}`,
    ...placed.map(({ line }) => shorten(line.trimEnd().replaceAll('\t', '  '))),
  ];
}

function shorten(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}
