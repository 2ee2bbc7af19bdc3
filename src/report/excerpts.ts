import { structuredPatch, type StructuredPatchHunk } from 'diff';
import type { Project } from '../project/types';
import type { Change } from '../source/change';
import { groupBy } from './collections';
import type { Excerpts } from './page-data';
import type { Report } from './types';
import { placeOf } from './wording';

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

/** One rewrite serves every class: each gets the hunks of its file that fall within it. */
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
      const [first, last] = linesOf(id);
      const own = hunks.filter(
        ({ oldStart, oldLines }) => classes.length === 1 || (oldStart <= last && oldStart + oldLines > first),
      );
      if (own.length > 0) diffs[id] = own.flatMap(hunkLines).join('\n');
    }
  }
  return diffs;
}

function hunkLines({ oldStart, lines }: StructuredPatchHunk): string[] {
  const shown = lines.filter((line) => !line.startsWith('\\'));
  return [`@@ line ${oldStart}`, ...shown.map((line) => shorten(line.trimEnd().replaceAll('\t', '  ')))];
}

function shorten(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}
