import { foldersHolding, withTargetsAmong } from './build/assemble';
import { ClassGraph, SIDES } from './build/class-graph';
import { summarise } from './build/summary';
import { findClass } from './find-class';
import type { Report } from './types';

/** Narrows a report to a class and its neighbours. The figures of each class still describe the whole project. */
export function focusReport(report: Report, className: string, depth = 1): Report {
  const { id } = findClass(report.classes, className);
  const graph = new ClassGraph(report);
  // Each walk goes in one direction. The dependants of a dependency, such as a logger, could be the whole project.
  const near = new Set(SIDES.flatMap((side) => [...graph.walk(id, side, depth).keys()]));
  const classes = report.classes.filter((entry) => near.has(entry.id));
  const contents = {
    classes,
    folders: foldersHolding(classes, report.folders),
    edges: report.edges.filter(({ from, to }) => near.has(from) && near.has(to)),
    cycles: report.cycles.filter((members) => members.some((member) => near.has(member))),
    cuts: report.cuts.filter(({ from, to }) => near.has(from) && near.has(to)),
    sites: withTargetsAmong(near, report.sites).filter(({ ownerId }) => near.has(ownerId)),
    findings: report.findings.filter(({ ownerId }) => ownerId !== null && near.has(ownerId)),
    sharing: report.sharing.filter(({ targetId }) => near.has(targetId)),
  };
  const files = new Set(classes.filter(({ selected }) => selected).map(({ file }) => file)).size;
  const summary = summarise({ project: report.summary.project, files, focus: { id, depth } }, contents);
  return { ...report, ...contents, summary };
}
