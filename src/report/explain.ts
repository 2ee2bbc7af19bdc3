import { ClassGraph, type HiddenDependency } from './build/class-graph';
import { findClass } from './find-class';
import type { Report, ReportClass, ReportEdge, ReportFinding, ReportSite, Stage } from './types';

/** All that a report says about one class. It is also the output of `explain --format json`. */
export interface Explanation {
  schemaVersion: 1;
  class: ReportClass;
  dependencies: readonly ReportEdge[];
  dependants: readonly ReportEdge[];
  hidden: Record<Stage, HiddenDependency[]>;
  /** The other classes of its cycle, if it is in one. */
  cycle: string[];
  /** Each `new` in it. */
  sites: ReportSite[];
  /** Each `new` of it in another class. */
  builtAt: ReportSite[];
  findings: ReportFinding[];
}

export function explainClass(report: Report, className: string): Explanation {
  const entry = findClass(report.classes, className);
  const { id } = entry;
  const graph = new ClassGraph(report);
  return {
    schemaVersion: 1,
    class: entry,
    dependencies: graph.dependencies(id),
    dependants: graph.dependants(id),
    hidden: { before: graph.hiddenDependencies(id, 'before'), after: graph.hiddenDependencies(id, 'after') },
    cycle: report.cycles.find((members) => members.includes(id))?.filter((member) => member !== id) ?? [],
    sites: report.sites.filter(({ ownerId }) => ownerId === id),
    builtAt: report.sites.filter(({ ownerId, targetId }) => targetId === id && ownerId !== id),
    findings: report.findings.filter(({ ownerId }) => ownerId === id),
  };
}
