import type { Term } from './terms';
import type { DeclaredClass, ReportSharing, Summary, Totals } from './types';

/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out what a terminal or a parser would act on, so that text from the user's code stays one line of text. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Not `toLocaleString`, whose first call loads locale data and takes longer than the rest of a small report. */
export function formatNumber(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export const formatCell = (cell: string | number): string => (typeof cell === 'number' ? formatNumber(cell) : cell);

export function plural(count: number, noun: string): string {
  if (count === 1) return `1 ${noun}`;
  return `${formatNumber(count)} ${noun.replace(/s$/, 'se').replace(/cy$/, 'cie')}s`;
}

export function formatInstability(instability: number | null): string {
  return instability?.toFixed(2) ?? '-';
}

export function placeOf({ file, line }: { file: string; line: number | null }): string {
  return line === null ? file : `${file}:${line}`;
}

export function describeOrigin({ file, line, package: source }: DeclaredClass): string {
  return file === null ? `package ${source ?? ''}` : placeOf({ file, line });
}

export const IO_LABEL = 'Classes with I/O that no parameter replaces';

export const TOTAL_LABELS: readonly (readonly [keyof Totals, string, Term])[] = [
  ['hardWired', 'Hard-wired dependencies', 'hard-wired'],
  ['classesWithHidden', 'Classes with hidden dependencies', 'hidden'],
];

/** A label, then the figure now, after `migrate`, and after `migrate --all` where that is measured. */
export function totalRows({ classesDoingIo: io, before, after }: Summary): (string | number)[][] {
  const others = TOTAL_LABELS.map(([key, label]) => [label, before[key], after[key], '']);
  return [[IO_LABEL, io.before, io.after, io.afterAll], ...others];
}

export function describeScope({ classes, files, cycles, focus }: Summary): string {
  const scope = `${plural(classes, 'class')} in ${plural(files, 'file')}`;
  const around = focus ? ` within ${plural(focus.depth, 'edge')} of ${focus.id}` : '';
  return `${scope}${around}${cycles > 0 ? `, ${plural(cycles, 'cycle')}` : ''}`;
}

export function describeVerdicts({ sites }: Summary): string {
  const forms = `${formatNumber(sites.inject)} inject, ${formatNumber(sites.factory)} factory`;
  const left = `${formatNumber(sites.blocked)} blocked, ${formatNumber(sites.keep)} kept`;
  return `${formatNumber(sites.inject + sites.factory)} can be lifted (${forms}), ${left}`;
}

const MOST_USERS = 3;

export function describeUsers({ uses }: ReportSharing): string {
  const users = [...new Set(uses.map(({ user }) => user))];
  const others = users.length > MOST_USERS ? ` and ${formatNumber(users.length - MOST_USERS)} more` : '';
  return users.slice(0, MOST_USERS).join(', ') + others;
}
