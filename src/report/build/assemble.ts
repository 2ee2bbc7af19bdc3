import { compareText } from '../../project/helpers/collections';
import { foldersDownTo } from '../folders';
import { measure } from '../metrics/measure';
import { comparePlaces } from '../ordering';
import type { DeclaredClass, Report, ReportSite } from '../types';
import { summarise } from './summary';

export interface ReportParts extends Pick<
  Report,
  'edges' | 'cuts' | 'sites' | 'findings' | 'sharing' | 'entryPoints' | 'skipped'
> {
  project: string;
  files: number;
  /** Every class of the project, selected or not: the figures of one depend on all the others. */
  classes: DeclaredClass[];
}

/** Measures the whole graph, then keeps the selected classes and their direct neighbours, in a stable order. */
export function assembleReport(parts: ReportParts): Report {
  const measured = measure(parts.classes, parts.edges, parts.findings);
  const selected = new Set(parts.classes.filter((entry) => entry.selected).map(({ id }) => id));
  const edges = parts.edges
    .filter(({ from, to }) => selected.has(from) || selected.has(to))
    .sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to) || compareText(a.kind, b.kind));
  const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const classes = measured.classes
    .filter(({ id }) => selected.has(id) || ends.has(id))
    .sort((a, b) => compareText(a.id, b.id));
  const listed = new Set(classes.map(({ id }) => id));
  const sites = withTargetsAmong(listed, parts.sites).sort(comparePlaces);
  const findings = parts.findings.toSorted((a, b) => comparePlaces(a, b) || compareText(a.rule, b.rule));
  const cycles = measured.cycles.filter((members) => members.some((id) => selected.has(id)));
  const inCycles = new Set(cycles.flat());
  return {
    schemaVersion: 1,
    summary: summarise(
      { project: parts.project, files: parts.files, focus: null },
      { classes, cycles, sites, findings },
    ),
    classes,
    folders: foldersHolding(classes, measured.folders),
    edges,
    cycles,
    cuts: parts.cuts.filter(({ from }) => inCycles.has(from)),
    sites,
    findings,
    sharing: parts.sharing,
    entryPoints: parts.entryPoints,
    skipped: parts.skipped,
  };
}

/** A site must not name a class that its report does not list. */
export const withTargetsAmong = (ids: ReadonlySet<string>, sites: readonly ReportSite[]): ReportSite[] =>
  sites.map((site) => (site.targetId === null || ids.has(site.targetId) ? site : { ...site, targetId: null }));

export function foldersHolding(classes: readonly DeclaredClass[], folders: Report['folders']): Report['folders'] {
  const paths = new Set(
    classes.flatMap(({ selected, file }) => (selected && file !== null ? foldersDownTo(file) : [])),
  );
  return folders.filter(({ path }) => paths.has(path));
}
