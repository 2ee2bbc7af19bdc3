// Gives each class that a container builds its dependencies in that container's way.
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import type { Graph } from '../../graph/graph';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode } from '../../graph/types';
import { notesOnEager } from '../../lift/notes';
import { planLift } from '../../lift/plan-lift';
import { REASONS } from '../../lift/reasons';
import { rewriteLift } from '../../lift/rewrite/rewrite-lift';
import type { ClassPlan, LiftOptions, LiftPlan, SitePlan } from '../../lift/types';
import type { Change } from '../../source/change';
import { Sources } from '../reading/sources';
import type { Consumer, Injector, InjectorModule } from './injector';
import { liftedClass, type LiftedClass } from './lifted-class';
import { INJECTION_REFUSALS, InjectionRefusal } from './refusals';
import { Workbench } from './workbench';
import { byPath } from '../../project/helpers/collections';
import { Notes } from '../../source/notes';

export interface InjectOptions extends LiftOptions {
  /** Makes singletons of the services that are shown to be stateless. */
  share?: boolean;
}

interface Library {
  entry: ContainerEntry;
  injector: Injector;
}

const siteKey = ({ owner, facts }: SitePlan): string => `${owner.id} ${facts.start} ${facts.end}`;
const allSites = ({ sites, requested }: LiftPlan): SitePlan[] => [...sites, ...requested];
const textsOf = ({ files }: Change): Map<string, string> => new Map(files.map(({ path, after }) => [path, after]));

class Injection {
  private readonly notes = new Notes(INJECTION_REFUSALS);
  /** The sites whose verdict is another than `lift` alone gives them. */
  readonly settled: SitePlan[] = [];
  private readonly sources: Sources;
  private readonly libraries: Library[];
  private readonly needy = new Set<ClassNode>();
  private readonly consumers = new Map<ClassNode, Library & { consumer: Consumer }>();
  private readonly refused = new Set<string>();
  private readonly result: { plan: LiftPlan; change: Change; bench: Workbench; classes: LiftedClass[] };

  constructor(
    private readonly graph: Graph,
    entries: readonly ContainerEntry[],
    private readonly options: InjectOptions,
  ) {
    this.sources = new Sources(graph);
    this.libraries = entries.map((entry) => {
      const { createInjector } = require(`../${entry.id}/injector`) as InjectorModule;
      return {
        entry,
        injector: createInjector({ sources: this.sources, entry, needy: this.needy, share: !!options.share }),
      };
    });
    this.findConsumers();
    // A refused dependency stays in place, which may change the verdicts of the others in its class, so plan again.
    do this.result = this.lift();
    while (this.refuseSome(this.result.classes));
    for (const site of allSites(this.result.plan)) {
      if (!this.consumers.has(site.owner) || this.refused.has(siteKey(site))) continue;
      this.settled.push(site);
      if (site.verdict === 'blocked') this.notes.add(`${outcomeAt(site)}, because ${REASONS[site.reason].message}.`);
    }
  }

  write(): Change {
    const { bench, classes, change } = this.result;
    for (const { injector } of this.libraries) {
      const own = classes.filter(({ node }) => this.consumers.get(node)?.injector === injector);
      if (own.length > 0) injector.supply(own, bench);
    }
    const files = [...bench.finish()].map(([path, after]) => ({ path, before: this.graph.project.read(path), after }));
    return {
      files: files.sort(byPath),
      classes: change.classes.map((it) => ({
        ...it,
        files: [...new Set([it.file, ...(bench.touched.get(it.id) ?? [])])].sort(),
      })),
      notes: [...notesOnEager(this.result.plan), ...this.notes],
    };
  }

  private findConsumers(): void {
    const { only, leftOut } = this.options;
    const builders = new Map<ClassNode, Library[]>();
    for (const node of this.graph.classes) {
      const isChosen = node.module.file.role === 'source' && (only?.has(node.id) ?? true) && !leftOut?.has(node.id);
      const libraries = isChosen ? this.libraries.filter(({ injector }) => injector.mayBuild(node)) : [];
      if (libraries.length > 0) builders.set(node, libraries);
    }
    // The first plan shows which classes have dependencies at all; following every use of the others would be wasted.
    const tentative = this.plan(builders, (site) => {
      return builders.get(site.owner)?.some(({ entry }) => isIdiom(entry, site)) ? 'keep' : undefined;
    });
    for (const site of allSites(tentative)) if (site.verdict !== 'keep') this.needy.add(site.owner);
    for (const node of this.needy) {
      for (const library of builders.get(node) ?? []) {
        const consumer = library.injector.consumerOf(node);
        if (consumer instanceof InjectionRefusal)
          this.notes.refuse(`${node.name} (${node.module.path}) is left as it is`, consumer);
        else if (consumer) this.consumers.set(node, { ...library, consumer });
        if (consumer) break;
      }
    }
    const isKept = ({ owner, verdict }: SitePlan): boolean =>
      verdict === 'keep' && builders.has(owner) && !this.consumers.has(owner);
    this.settled.push(...tentative.sites.filter(isKept));
  }

  private plan(nodes: ReadonlyMap<ClassNode, unknown>, formOf: NonNullable<LiftOptions['formOf']>): LiftPlan {
    const plan = planLift(this.graph, {
      ...this.options,
      only: new Set([...nodes.keys()].map(({ id }) => id)),
      framework: (node) => nodes.has(node),
      plainParameters: (node) => this.consumers.get(node)?.injector.readsNames === true,
      formOf: (site) => (nodes.has(site.owner) ? formOf(site) : 'keep'),
    });
    // Only a class that asks in place can have subclasses, and they have nothing to pass on.
    const classes = plan.classes.filter(({ node, dependencies }) => nodes.has(node) && dependencies.length > 0);
    return { ...plan, classes };
  }

  private lift(): Injection['result'] {
    const { graph, sources, consumers } = this;
    const plan = this.plan(consumers, (site) => {
      const own = consumers.get(site.owner);
      if (!own || isIdiom(own.entry, site) || this.refused.has(siteKey(site))) return 'keep';
      return own.injector.needsFunction(site, own.consumer) ? 'factory' : undefined;
    });
    const asksInPlace = (it: ClassPlan): boolean => {
      const own = consumers.get(it.node);
      return own?.injector.asksInPlace?.(it, own.consumer) === true;
    };
    const inPlace = new Set(plan.classes.filter(asksInPlace));
    const change = rewriteLift(graph, plan);
    const shown = new Workbench(sources, textsOf(change));
    const withParameters = { ...plan, classes: plan.classes.filter((it) => !inPlace.has(it)) };
    const bench = inPlace.size > 0 ? new Workbench(sources, textsOf(rewriteLift(graph, withParameters))) : shown;
    const classes = plan.classes.flatMap((it) => {
      const consumer = consumers.get(it.node)?.consumer;
      const source = (inPlace.has(it) ? shown : bench).sourceOf(it.node.module);
      return consumer ? liftedClass(it, consumer, source, inPlace.has(it)) : [];
    });
    return { plan, change, bench, classes };
  }

  private refuseSome(classes: readonly LiftedClass[]): boolean {
    const before = this.refused.size;
    for (const item of classes.flatMap(({ dependencies }) => dependencies)) {
      const refusal = this.consumers.get(item.owner.node)?.injector.obstacleTo?.(item);
      if (!refusal) continue;
      for (const site of item.dependency.sites) this.refused.add(siteKey(site));
      this.notes.refuse(outcomeAt(item.dependency.sites[0]), refusal);
    }
    return this.refused.size > before;
  }
}

const outcomeAt = ({ owner, facts, targetName, kind }: SitePlan): string =>
  `${owner.module.path}:${facts.line}: ${owner.name} still ${kind.default.movesWhole ? 'uses' : 'builds'} ${targetName}`;

const isIdiom = ({ builds }: ContainerEntry, { target }: SitePlan): boolean =>
  target?.kind === 'external' && builds?.idioms?.test(dottedName(target)) === true;

export function injectChange(graph: Graph, entries: readonly ContainerEntry[], options: InjectOptions): Change {
  return new Injection(graph, entries, options).write();
}

/** The sites with the verdicts that `migrate` gives them. `lift` alone leaves a class that a container builds. */
export function withInjectedVerdicts(
  graph: Graph,
  entries: readonly ContainerEntry[],
  sites: readonly SitePlan[],
  options: LiftOptions,
): SitePlan[] {
  const settled = new Map(new Injection(graph, entries, options).settled.map((site) => [siteKey(site), site]));
  return sites.map((site) => settled.get(siteKey(site)) ?? site);
}
