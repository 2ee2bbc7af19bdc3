import { routesAt } from '../io';
import type { IoStage, Report, ReportClass, Stage, Summary, Totals } from '../types';

type Contents = Pick<Report, 'classes' | 'cycles' | 'sites' | 'findings'>;

/** The headline figures of what a report holds, so that they stay true when it is narrowed. */
export function summarise(about: Pick<Summary, 'project' | 'files' | 'focus'>, contents: Contents): Summary {
  const selected = contents.classes.filter((entry) => entry.selected);
  const sites = { inject: 0, factory: 0, keep: 0, blocked: 0 };
  for (const { verdict } of contents.sites) sites[verdict]++;
  const doingIo = (stage: IoStage): number => selected.filter((entry) => routesAt(entry, stage).length > 0).length;
  return {
    project: about.project,
    files: about.files,
    classes: selected.length,
    sites,
    findings: contents.findings.length,
    cycles: contents.cycles.length,
    before: totalsAt(selected, 'before'),
    after: totalsAt(selected, 'after'),
    classesDoingIo: { before: doingIo('before'), after: doingIo('after'), afterAll: doingIo('afterAll') },
    focus: about.focus,
  };
}

function totalsAt(classes: ReportClass[], stage: Stage): Totals {
  const exposures = classes.map((entry) => entry[stage]);
  return {
    hardWired: exposures.reduce((sum, { hardWired }) => sum + hardWired, 0),
    classesWithHidden: exposures.filter(({ hidden }) => hidden > 0).length,
    classesReachingResources: exposures.filter(({ reaches }) => reaches.length > 0).length,
  };
}
