import { listed } from '../../project/helpers/listed';
import { builtClasses } from '../build/built-classes';
import { blockedByReason, hottestFolders, nextSteps } from '../highlights';
import { ranked } from '../metrics/rank';
import { largestGroups } from '../ordering';
import { TERMS } from '../terms';
import type { Report, ReportClass } from '../types';
import {
  describeOrigin,
  describeScope,
  describeUsers,
  describeVerdicts,
  formatInstability,
  formatNumber,
  placeOf,
  plural,
  printable,
  totalRows,
} from '../wording';
import {
  colorsFor,
  definitions,
  joinBlocks,
  table,
  verdictPaint,
  wrapped,
  type Colors,
  type Column,
  type TerminalOptions,
} from './terminal';

// The limits keep the whole to about two screens, however large the project.
const MOST_CLASSES = 10;
const MOST_ROWS = 5;
const MOST_SHARED = 3;
const MOST_LISTED = 20;

const HOW_TO_SHARE =
  '`unnew migrate --share` shares those it can show to be stateless and free to build; for another, set its lifetime in unnew.config.json.';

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
    next(report, ranking[0], options, colors),
  ]);
}

function next(report: Report, top: ReportClass | undefined, { paths }: TextOptions, colors: Colors): string[] {
  const rows = nextSteps(report, top, paths).map(([command, purpose]) => [command, `# ${purpose}`]);
  return [colors.bold('Next'), ...table([{ paint: colors.cyan }, { paint: colors.dim }], rows)];
}

function headline({ summary, sites, entryPoints }: Report, { bold }: Colors): string[] {
  const lines = [`${bold(printable(summary.project))}: ${printable(describeScope(summary))}`];
  if (sites.length > 0) lines.push(`${formatNumber(sites.length)} \`new\` in classes: ${describeVerdicts(summary)}`);
  if (entryPoints.length > 0) lines.push(printable(`Entry points: ${listed(entryPoints, 3)}`));
  return lines;
}

function totals({ summary }: Report, { dim, green }: Colors): string[] {
  if (summary.classes === 0) return [];
  const later = ['after migrate', 'with --all'].map((title) => ({ title, right: true, paint: green }));
  return [
    ...table([{}, { title: 'now', right: true }, ...later], totalRows(summary), dim),
    ...definitions(['hard-wired', 'hidden'], dim),
  ];
}

const figures = (...titles: string[]): Column[] => titles.map((title) => ({ title, right: true }));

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
    ...[folder.before.hardWired, folder.classes, folder.fanIn, folder.fanOut],
    formatInstability(folder.instability),
    folder.path,
  ]);
  if (rows.length === 0) return [];
  const columns = [...figures('hard-wired', 'classes', 'fan-in', 'fan-out', 'instability'), {}];
  return [bold('Folders'), ...table(columns, rows, dim), ...definitions(['fan-in', 'fan-out', 'instability'], dim)];
}

function built(report: Report, colors: Colors): string[] {
  const all = builtClasses(report);
  const [first] = all;
  if (!first) return [];
  const rows = all
    .slice(0, MOST_ROWS)
    .map((it) => [it.name, it.isService ? 'service' : 'value', it.lifted, it.blocked, it.kept]);
  return [
    heading('What classes build', MOST_ROWS, all.length, colors) +
      colors.dim(`; to overrule one, put ${printable(first.overrule)} in the config`),
    ...table([{ title: 'class' }, { title: 'taken for a' }, ...figures('lifted', 'blocked', 'kept')], rows, colors.dim),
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
    ...lines.flatMap((line, index) => {
      const site = dependencies[index];
      return site?.verdict === 'blocked' && site.remedy ? [line, `           ${printable(site.remedy)}`] : line;
    }),
  ];
}

function blocked(report: Report, colors: Colors): string[] {
  const groups = blockedByReason(report);
  if (groups.length === 0) return [];
  const rows = groups
    .slice(0, MOST_ROWS)
    .map(([reason, group]) => [group.length, reason, `e.g. ${group[0].owner} → ${group[0].target}`]);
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
  const groups = largestGroups(report.findings, ({ rule }) => rule);
  const rows = groups.map(([rule, group]) => [group.length, rule, `e.g. ${placeOf(group[0])}`]);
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
