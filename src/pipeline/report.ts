import path from 'node:path';
import { inspectContainers } from '../rules/containers/inspect-containers';
import { targetsNest } from '../containers/nest/targets-nest';
import { resourcesOf } from '../graph/dependencies';
import type { Graph } from '../graph/graph';
import type { ClassNode, External } from '../graph/types';
import { lookupsIn } from '../lift/kinds/lookup-sites';
import { planLift } from '../lift/plan-lift';
import { REASONS, type Reason } from '../lift/reasons';
import type { SitePlan } from '../lift/types';
import { assembleReport } from '../report/assemble';
import type { Excerpts } from '../report/page-data';
import type { DeclaredClass, Report, ReportFinding, ReportSharing, ReportSite } from '../report/types';
import { classEdges, nameOfTarget } from '../rules/class-edges';
import { placeAt } from '../rules/places';
import { RULES, runRules } from '../rules/run-rules';
import { copiesInClasses, sharingOf, type Sharing } from '../rules/sharing';
import type { Finding } from '../rules/types';
import type { Analysis } from './analyse';

type Target = ClassNode | External;

const idOf = (target: Target): string =>
  target.kind === 'class' ? target.id : `${target.source}#${nameOfTarget(target)}`;

function describeClass(graph: Graph, target: Target): DeclaredClass {
  const node = target.kind === 'class' ? target : undefined;
  return {
    id: idOf(target),
    name: nameOfTarget(target),
    file: node?.module.path ?? null,
    line: node?.facts.line ?? null,
    package: target.kind === 'external' ? target.source : null,
    selected: node?.module.file.selected ?? false,
    touches: resourcesOf(graph, target),
  };
}

function describeSite({ owner, facts, target, targetName, verdict, reason, detail, evidence }: SitePlan): ReportSite {
  const { message, remedy }: Reason = REASONS[reason];
  return {
    file: owner.module.path,
    line: facts.line,
    column: facts.column,
    owner: owner.name,
    ownerId: owner.id,
    target: targetName,
    targetId: target ? idOf(target) : null,
    targetFile: target?.kind === 'class' ? target.module.path : null,
    verdict,
    reason,
    message: detail ? `${message} (${detail})` : message,
    remedy: remedy ?? null,
    evidence: evidence.map(({ weight, text }) => `${weight > 0 ? '+' : '−'} ${text}`),
  };
}

function describeFinding(finding: Finding & { rule: string }): ReportFinding {
  const { rule, module, line, column, message, remedy, owner, subject } = finding;
  return {
    rule,
    file: module.path,
    line,
    column,
    message,
    remedy,
    owner: owner?.name ?? null,
    ownerId: owner?.id ?? null,
    subject,
  };
}

function describeSharing({ target, copies, stateless, warning }: Sharing): ReportSharing {
  const uses = copies.map(({ user, file, line }) => ({ user, file, line }));
  return { target: nameOfTarget(target), targetId: idOf(target), stateless, uses, warning };
}

function plannedSites(graph: Graph): readonly SitePlan[] {
  const { sites } = planLift(graph, {});
  if (!targetsNest(graph.project)) return sites;
  const { withNestVerdicts } = require('../containers/nest/wire-nest') as typeof import('../containers/nest/wire-nest');
  return withNestVerdicts(graph, sites);
}

export function reportOf({ graph }: Analysis): Report {
  const sites = plannedSites(graph);
  const { project } = graph;
  const modules = [...graph.modules.values()].filter(({ file }) => file.role !== 'test');
  const nodes = graph.classes.filter(({ module }) => module.file.role !== 'test');
  const lookups = modules.flatMap((module) => lookupsIn(graph, module));
  const edges = classEdges(graph, sites, lookups);
  const containers = inspectContainers(graph);
  const copies = copiesInClasses(graph, sites).filter(({ target }) => !containers.built.has(target));
  const findings = runRules([...RULES, ...containers.rules], {
    graph,
    classes: nodes.filter(({ module }) => module.file.selected),
    sites,
    lookups: lookups.filter(({ isDefault }) => !isDefault),
    edges,
  });
  const targets = new Map([...nodes, ...edges.map(({ to }) => to)].map((it) => [idOf(it), it]));
  return assembleReport({
    project: path.basename(project.root),
    files: modules.filter(({ file }) => file.selected).length,
    classes: [...targets.values()].map((it) => describeClass(graph, it)),
    edges: edges.map(({ from, to, kind, after, hasDefault }) => ({
      from: from.id,
      to: idOf(to),
      kind,
      after,
      hasDefault,
    })),
    sites: sites.map(describeSite),
    findings: findings.map(describeFinding),
    sharing: sharingOf(graph, [...copies, ...containers.copies]).map(describeSharing),
    entryPoints: [...project.entryPoints],
    skipped: graph.skipped.map(({ file, line, reason }) => ({ file, line: line ?? null, reason })),
  });
}

/** The source lines and diffs of the HTML page. No other format needs the rewrite, so it is loaded here. */
export function excerptsOf({ graph }: Analysis, report: Report): Excerpts {
  const { rewriteLift } = require('../lift/rewrite/rewrite-lift') as typeof import('../lift/rewrite/rewrite-lift');
  const { collectExcerpts } = require('../report/excerpts') as typeof import('../report/excerpts');
  const nodes = new Map(graph.classes.map((node) => [node.id, node]));
  return collectExcerpts(report, graph.project, rewriteLift(graph, planLift(graph, {})), (id) => {
    const node = nodes.get(id);
    if (!node) return [0, 0];
    // The methods of an ES5 class follow its constructor.
    const end = Math.max(node.facts.end, ...node.facts.sites.map((site) => site.end));
    return [placeAt(graph, node.module, node.facts.start).line, placeAt(graph, node.module, end).line];
  });
}
