import path from 'node:path';
import { librariesBuilding } from '../containers/libraries-in-use';
import type { Graph } from '../graph/graph';
import { lookupsIn } from '../lift/kinds/lookup-sites';
import { kindOptionsOf } from '../lift/kinds/optional-kinds';
import { planLift } from '../lift/plan-lift';
import type { LiftOptions, SitePlan } from '../lift/types';
import { assembleReport } from '../report/build/assemble';
import type { Excerpts } from '../report/page-data';
import type { Report } from '../report/types';
import { classEdges, isCheckedByRules } from '../rules/class-edges';
import { inspectContainers } from '../rules/containers/inspect-containers';
import { cheapestCuts } from '../rules/dependency-cycle';
import { ioRoutes } from '../rules/io-routes';
import { placeAt } from '../rules/places';
import { RULES, runRules } from '../rules/run-rules';
import { copiesInClasses, sharingOf } from '../rules/sharing';
import type { Analysis } from './analyse';
import { describeClass, describeEdge, describeFinding, describeSharing, describeSite, idOf } from './report-entries';

const EVERY_KIND: LiftOptions = kindOptionsOf({}, true);

function plannedSites(graph: Graph, options: LiftOptions): readonly SitePlan[] {
  const plan = planLift(graph, options);
  const sites = [...plan.sites, ...plan.requested];
  const libraries = librariesBuilding(graph);
  if (libraries.length === 0) return sites;
  const { withInjectedVerdicts } =
    require('../containers/injection/inject-change') as typeof import('../containers/injection/inject-change');
  return withInjectedVerdicts(graph, libraries, sites, options);
}

/** `--statics` would give these classes an instance, and with it a constructor that their sites can move to. */
function withStaticsConverted(graph: Graph, sites: readonly SitePlan[]): readonly SitePlan[] {
  if (!sites.some(({ reason }) => reason === 'static-context')) return sites;
  const { convertStatics, staticClassesOf } =
    require('../lift/statics/convert-statics') as typeof import('../lift/statics/convert-statics');
  const converted = new Set(convertStatics(graph, staticClassesOf(graph, EVERY_KIND)).classes.map(({ id }) => id));
  return sites.map((site) =>
    site.reason === 'static-context' && converted.has(site.owner.id)
      ? { ...site, verdict: 'factory', reason: 'per-call' }
      : site,
  );
}

export function reportOf({ graph }: Analysis): Report {
  const sites = plannedSites(graph, {});
  const sitesWithAll = plannedSites(graph, EVERY_KIND);
  const { project } = graph;
  const modules = [...graph.modules.values()].filter(({ file }) => file.role !== 'test');
  const nodes = graph.classes.filter(({ module }) => module.file.role !== 'test');
  const lookups = modules.flatMap((module) => lookupsIn(graph, module));
  const edges = classEdges(graph, sites, sitesWithAll, lookups);
  const routes = ioRoutes(graph, { migrate: sites, all: withStaticsConverted(graph, sitesWithAll) });
  const containers = inspectContainers(graph);
  const copies = copiesInClasses(graph, sites).filter(({ target }) => !containers.built.has(target));
  const findings = runRules([...RULES, ...containers.rules], {
    graph,
    classes: nodes.filter(({ module }) => module.file.selected),
    sites,
    sitesOfEveryKind: sitesWithAll,
    lookups: lookups.filter(({ isDefault }) => !isDefault),
    edges: edges.filter(isCheckedByRules),
  });
  const cuts = cheapestCuts(edges);
  const targets = new Map([...nodes, ...edges.map(({ to }) => to)].map((it) => [idOf(it), it]));
  return assembleReport({
    project: path.basename(project.root),
    files: modules.filter(({ file }) => file.selected).length,
    classes: [...targets.values()].map((it) => describeClass(graph, it, (it.kind === 'class' && routes.get(it)) || [])),
    edges: edges.map(describeEdge),
    cuts: cuts.map(({ link }) => ({ from: link.from.id, to: link.to.id })),
    sites: sites.map(describeSite),
    findings: findings.map((it) => describeFinding(graph, it)),
    sharing: sharingOf(graph, [...copies, ...containers.copies]).map(describeSharing),
    entryPoints: [...project.entryPoints],
    skipped: graph.skipped.map(({ file, line, reason }) => ({ file, line: line ?? null, reason })),
  });
}

/** The source lines and diffs of the HTML page. No other format needs the rewrite, so it is loaded here. */
export function excerptsOf({ graph }: Analysis, report: Report): Excerpts {
  const { rewriteLift } = require('../lift/rewrite/rewrite-lift') as typeof import('../lift/rewrite/rewrite-lift');
  const { collectExcerpts } = require('../report/build/excerpts') as typeof import('../report/build/excerpts');
  const { withLongLinesBroken } = require('../source/long-lines') as typeof import('../source/long-lines');
  const lifted = withLongLinesBroken(graph.project, rewriteLift(graph, planLift(graph, {})));
  const nodes = new Map(graph.classes.map((node) => [node.id, node]));
  return collectExcerpts(report, graph.project, lifted, (id) => {
    const node = nodes.get(id);
    if (!node) return [0, 0];
    // The methods of an ES5 class follow its constructor.
    const end = Math.max(node.facts.end, ...node.facts.sites.map((site) => site.end));
    return [placeAt(graph, node.module, node.facts.start).line, placeAt(graph, node.module, end).line];
  });
}
