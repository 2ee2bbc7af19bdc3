import { builtClasses } from '../build/built-classes';
import { largestGroups } from '../ordering';
import { blockedByReason, hottestFolders, nextSteps } from '../highlights';
import { ranked } from '../metrics/rank';
import { TERMS } from '../terms';
import type { Report, ReportClass, ReportSite } from '../types';
import {
  describeScope,
  describeUsers,
  describeVerdicts,
  HOW_TO_SHARE,
  IO_LABEL,
  formatInstability,
  formatNumber,
  describeOrigin,
  placeOf,
  plural,
  printable,
  TOTAL_LABELS,
} from '../wording';
import {
  colorsFor,
  definitions,
  joinBlocks,
  table,
  wrapped,
  verdictPaint,
  type Colors,
  type TerminalOptions,
} from './terminal';
import { listed } from '../../project/helpers/listed';

// The limits keep the whole to about two screens, however large the project.
const MOST_CLASSES = 10;
const MOST_ROWS = 5;
const MOST_SHARED = 3;
const MOST_LISTED = 20;

export interface TextOptions extends TerminalOptions {
  /** What the report was narrowed to, which the commands that it suggests repeat. */
  paths?: readonly string[];
}

export function renderText(report: Report, options: TextOptions = {}): string {
  const colors = colorsFor(options);
  const ranking = ranked(report.classes);
  return joinBlocks([
    headline(report, colors),
    totals(report, colors),
    refactorFirst(ranking, colors),
    folders(report, colors),
    built(report, colors),
    sites(report, colors),
    findings(report, colors),
    sharing(report, colors),
    skipped(report, colors),
    [
      colors.bold('Next'),
      ...table([{ paint: colors.cyan }, { paint: colors.dim }], commented(report, ranking[0], options)),
    ],
  ]);
}

function commented(report: Report, top: ReportClass | undefined, { paths }: TextOptions): string[][] {
  return nextSteps(report, top, paths).map(([command, purpose]) => [command, `# ${purpose}`]);
}

function headline({ summary, sites, entryPoints }: Report, { bold }: Colors): string[] {
  const lines = [`${bold(printable(summary.project))}: ${printable(describeScope(summary))}`];
  if (sites.length > 0) lines.push(`${formatNumber(sites.length)} \`new\` in classes: ${describeVerdicts(summary)}`);
  if (entryPoints.length > 0) lines.push(printable(`Entry points: ${listed(entryPoints, 3)}`));
  return lines;
}

function totals({ summary }: Report, { dim, green }: Colors): string[] {
  if (summary.classes === 0) return [];
  const { before, after, afterAll } = summary.classesDoingIo;
  const rows = [
    [IO_LABEL, ...[before, after, afterAll].map(formatNumber)],
    ...TOTAL_LABELS.map(([key, label]) => [label, formatNumber(summary.before[key]), formatNumber(summary.after[key])]),
  ];
  const later = ['after migrate', 'with --all'].map((title) => ({ title, right: true, paint: green }));
  return [
    ...table([{}, { title: 'now', right: true }, ...later], rows, dim),
    ...definitions(['hard-wired', 'hidden'], dim),
  ];
}

function heading(title: string, shown: number, total: number, { bold, dim }: Colors): string {
  return bold(title) + (total > shown ? dim(` (${shown} of ${formatNumber(total)})`) : '');
}

function refactorFirst(ranking: ReportClass[], colors: Colors): string[] {
  if (ranking.length === 0) return [];
  const { bold, dim } = colors;
  const lines = ranking.slice(0, MOST_CLASSES).flatMap((entry, index) => {
    const users = entry.fanIn > 0 ? `, used by ${plural(entry.fanIn, 'class')}` : '';
    return [
      `${String(index + 1).padStart(4)}. ${bold(printable(entry.name))}  ${dim(printable(describeOrigin(entry)) + users)}`,
      ...wrapped(entry.why ?? '', '      '),
    ];
  });
  return [heading('Refactor first', MOST_CLASSES, ranking.length, colors), ...lines];
}

function folders(report: Report, { bold, dim }: Colors): string[] {
  const rows = hottestFolders(report, MOST_ROWS).map((folder) => [
    ...[folder.before.hardWired, folder.classes, folder.fanIn, folder.fanOut].map(formatNumber),
    formatInstability(folder.instability),
    folder.path,
  ]);
  if (rows.length === 0) return [];
  const figures = ['hard-wired', 'classes', 'fan-in', 'fan-out', 'instability'].map((title) => ({
    title,
    right: true,
  }));
  return [
    bold('Folders'),
    ...table([...figures, {}], rows, dim),
    ...definitions(['fan-in', 'fan-out', 'instability'], dim),
  ];
}

function built(report: Report, colors: Colors): string[] {
  const all = builtClasses(report);
  const [first] = all;
  if (!first) return [];
  const rows = all
    .slice(0, MOST_ROWS)
    .map((it) => [it.name, it.isService ? 'service' : 'value', ...[it.lifted, it.blocked, it.kept].map(formatNumber)]);
  const figures = ['lifted', 'blocked', 'kept'].map((title) => ({ title, right: true }));
  return [
    heading('What classes build', MOST_ROWS, all.length, colors) +
      colors.dim(`; to overrule one, put ${printable(first.overrule)} in the config`),
    ...table([{ title: 'class' }, { title: 'taken for a' }, ...figures], rows, colors.dim),
  ];
}

/** Each dependency site while they are few; otherwise only why some are blocked. */
function sites(report: Report, colors: Colors): string[] {
  const dependencies = report.sites.filter(({ verdict }) => verdict !== 'keep');
  if (dependencies.length === 0) return [];
  if (dependencies.length > MOST_LISTED) return blocked(report, colors);
  const paint = (verdict: string): string => verdictPaint(verdict, colors)(verdict);
  const rows = dependencies.map((site) => [site.verdict, `${site.owner} → ${site.target}`, site.reason, placeOf(site)]);
  const lines = table([{ paint }, {}, {}, { paint: colors.dim }], rows);
  return [
    colors.bold('Sites') + colors.dim(` (each is ${TERMS.site})`),
    ...dependencies.flatMap((site, index) => [lines[index]!, ...remedyIfBlocked(site)]),
  ];
}

function remedyIfBlocked({ verdict, remedy }: ReportSite): string[] {
  return verdict === 'blocked' && remedy ? [`           ${printable(remedy)}`] : [];
}

function blocked(report: Report, colors: Colors): string[] {
  const groups = blockedByReason(report);
  if (groups.length === 0) return [];
  const rows = groups.slice(0, MOST_ROWS).map(([reason, group]) => {
    const { owner, target } = group[0]!;
    return [formatNumber(group.length), reason, `e.g. ${owner} → ${target}`];
  });
  return [
    heading('Why a `new` is blocked', MOST_ROWS, groups.length, colors),
    ...table([{ right: true }, { paint: colors.red }, { paint: colors.dim }], rows),
  ];
}

function findings(report: Report, { bold, dim, yellow }: Colors): string[] {
  if (report.findings.length === 0) return [];
  if (report.findings.length <= MOST_CLASSES) {
    const rows = report.findings.map((finding) => [placeOf(finding), finding.rule, finding.message]);
    return [bold('Findings'), ...table([{ paint: dim }, { paint: yellow }, {}], rows)];
  }
  const rows = largestGroups(report.findings, ({ rule }) => rule).map(([rule, group]) => [
    formatNumber(group.length),
    rule,
    `e.g. ${placeOf(group[0]!)}`,
  ]);
  return [
    bold('Findings') + dim(' (`unnew check` lists them)'),
    ...table([{ right: true }, { paint: yellow }, { paint: dim }], rows),
  ];
}

function sharing({ sharing: all }: Report, colors: Colors): string[] {
  if (all.length === 0) return [];
  const shown = all.slice(0, MOST_SHARED);
  return [
    heading('Could be shared', MOST_SHARED, all.length, colors),
    ...shown.flatMap((entry) => [
      `  ${colors.bold(printable(entry.target))} is built alike for ${printable(describeUsers(entry))}`,
      `    ${printable(entry.warning)}`,
    ]),
    colors.dim(`  ${HOW_TO_SHARE}`),
  ];
}

function skipped({ skipped: files }: Report, colors: Colors): string[] {
  if (files.length === 0) return [];
  const rows = files.slice(0, MOST_ROWS).map((file) => [placeOf(file), file.reason]);
  return [
    heading(`Skipped ${plural(files.length, 'file')}`, MOST_ROWS, files.length, colors),
    ...table([{}, {}], rows),
  ];
}
