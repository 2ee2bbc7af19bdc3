import { groupBy, type Group } from '../../project/helpers/collections';
import { listed } from '../../project/helpers/listed';
import { ClassGraph } from '../build/class-graph';
import { EDGE_LABELS } from '../edges';
import type { Explanation } from '../explain';
import { commandArgument } from '../highlights';
import type { Report, ReportEdge, ReportSite } from '../types';
import { fateOfRoute, nameOfRoute } from '../why';
import { formatInstability, formatNumber, describeOrigin, placeOf, plural, printable } from '../wording';
import { findingLines } from './check';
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

/** Lists of other classes stop here; the class's own sites are all shown. */
const MOST_ROWS = 25;

export function renderExplanation(report: Report, explanation: Explanation, options: TerminalOptions = {}): string {
  const colors = colorsFor(options);
  const graph = new ClassGraph(report);
  const { dependencies, dependants, sites, builtAt, findings } = explanation;
  const edgeRows = (edges: readonly ReportEdge[], end: 'from' | 'to'): string[][] =>
    edges.map((edge) => [graph.get(edge[end]).name, describeEdge(edge), describeOrigin(graph.get(edge[end]))]);
  const section = (title: string, count: number, lines: string[]): string[] =>
    count === 0 ? [] : [`${colors.bold(title)} ${colors.dim(`(${formatNumber(count)})`)}`, ...lines];
  const list = (title: string, rows: string[][], paint: (text: string) => string = String): string[] => {
    const rest =
      rows.length > MOST_ROWS ? [colors.dim(`  and ${rows.length - MOST_ROWS} more; --format json lists all`)] : [];
    return section(title, rows.length, [
      ...table([{}, { paint }, { paint: colors.dim }], rows.slice(0, MOST_ROWS)),
      ...rest,
    ]);
  };

  return joinBlocks([
    headline(explanation, colors),
    list(
      'I/O that no parameter replaces',
      explanation.class.io.map((route) => [nameOfRoute(route), route.does.join(' '), fateOfRoute(route)]),
      colors.yellow,
    ),
    list('Dependencies', edgeRows(dependencies, 'to')),
    list('Dependants', edgeRows(dependants, 'from')),
    list('Hidden dependencies that a test drags in', hiddenRows(explanation, graph), colors.yellow),
    section('Each `new` in it', sites.length, describeSites(sites, colors)),
    list(
      'Built by',
      builtAt.map((site) => [site.owner, `${site.verdict} (${site.reason})`, placeOf(site)]),
    ),
    section(
      'Findings',
      findings.length,
      findings.flatMap((finding) => findingLines(finding, colors).map((line) => `  ${line}`)),
    ),
    nextStep(report, explanation, colors),
  ]);
}

function headline({ class: entry, cycle, sites }: Explanation, { bold, dim, yellow }: Colors): string[] {
  const { fanIn, fanOut, instability, score, before, after, touches, why } = entry;
  const lines = [
    `${bold(printable(entry.name))}  ${dim(printable(describeOrigin(entry)))}`,
    ...(why === null ? [] : wrapped(why, '  ')),
    `  fan-in ${fanIn}, fan-out ${fanOut}, instability ${formatInstability(instability)}, score ${score}`,
    `  ${plural(before.hidden, 'hidden dependency')}${before.hidden > 0 ? `, ${after.hidden} after migrate` : ''}`,
  ];
  if (touches.length > 0) lines.push(`  touches ${yellow(touches.join(', '))}`);
  if (cycle.length > 0) lines.push(printable(`  in a cycle with ${listed(cycle, 3)}`));
  if (sites.length === 0 && entry.selected) lines.push('  constructs nothing');
  return [...lines, ...definitions(['fan-in', 'fan-out', 'instability', 'score', 'hidden'], dim)];
}

function describeEdge({ kind, after, hasDefault, viaInterface }: ReportEdge): string {
  if (viaInterface) return `${EDGE_LABELS[kind]}, as an interface`;
  if (kind !== after) return `${EDGE_LABELS[kind]} → ${EDGE_LABELS[after]}`;
  return EDGE_LABELS[kind] + (hasDefault ? ', with a default' : '');
}

function hiddenRows({ class: tested }: Explanation, graph: ClassGraph): string[][] {
  return graph.hiddenWithFates(tested.id).map(({ id, via, touches, stays }) => {
    const route = via === null ? 'directly' : `via ${graph.get(via).name}`;
    return [graph.get(id).name, touches.join(' '), route + (stays ? ', still hidden after migrate' : '')];
  });
}

/** Sites about which there is the same to say share their lines. */
function describeSites(sites: ReportSite[], colors: Colors): string[] {
  const sayings = ({ target, verdict, reason, message, remedy, evidence }: ReportSite): string =>
    JSON.stringify([target, verdict, reason, message, remedy, evidence]);
  return [...groupBy(sites, sayings).values()].flatMap((alike) => siteLines(alike, colors));
}

function siteLines([site, ...others]: Group<ReportSite>, colors: Colors): string[] {
  const lines = others.map(({ line }) => `, ${line}`);
  const verdict = verdictPaint(site.verdict, colors)(site.verdict);
  return [
    `  ${verdict} new ${printable(site.target)} (${printable(site.reason)})  ${colors.dim(printable(placeOf(site)) + lines.join(''))}`,
    `    ${printable(site.message)}`,
    ...site.evidence.map((line) => colors.dim(`    ${printable(line)}`)),
    ...(site.remedy === null ? [] : [`    ${colors.cyan('Remedy:')} ${printable(site.remedy)}`]),
  ];
}

function nextStep(report: Report, explanation: Explanation, { bold, cyan }: Colors): string[] {
  const argument = commandArgument(report, explanation.class);
  const liftable = explanation.sites.some(({ verdict }) => verdict === 'inject' || verdict === 'factory');
  return argument && liftable ? [bold('Next'), `  ${cyan(`unnew lift --class ${argument}`)}`] : [];
}
