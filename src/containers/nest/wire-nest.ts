import { append } from '../../graph/collections';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { planLift } from '../../lift/plan-lift';
import { REASONS } from '../../lift/reasons';
import type { LiftPlan, SitePlan } from '../../lift/types';
import { UserError } from '../../project/user-error';
import type { Change } from '../../source/change';
import { rewriteLift } from '../../lift/rewrite/rewrite-lift';
import type { WireOptions } from '../wire-change';
import { Application } from './application';
import { consumerOf, formOf, isNestClass, type Consumer } from './candidates';
import type { Listing } from './listings';
import { ProviderPlanner, type Provider } from './providers';
import { rewriteConsumer } from './rewrite-consumer';
import { rewriteListing } from './rewrite-listing';
import { readModule } from '../../source/source-module';
import { parsedFile } from '../../source/parsed-files';
import { EditedFile } from '../../wire/rewrite/edited-file';
import { afterImportStatements } from '../../source/import-editor';

/** Gives each class that Nest builds its dependencies as parameters, and the modules that list it their providers. */
export function wireNest(graph: Graph, options: WireOptions): Change {
  const application = new Application(graph);
  if (application.listings.every(({ module }) => module.file.role === 'test')) {
    const problem = 'the nest target adds providers to modules, and no `@Module` here has providers or controllers';
    if (options.container === 'nest') throw new UserError(`${problem}; try --container plain`);
    return { files: [], classes: [], notes: [`Nothing was wired: ${problem}. Try --container plain.`] };
  }
  const { plan, consumers, needy, notes } = planConsumers(application, options);
  const lifted = rewriteLift(graph, plan);
  const providers = new ProviderPlanner(application, plan.classes, consumers, needy, options.share === true).plan();
  const texts = new Map(lifted.files.map(({ path, after }) => [path, after]));
  const edit = <Item>(
    items: Iterable<Item>,
    pathOf: (item: Item) => string,
    rewrite: (file: EditedFile, item: Item) => void,
  ): void => {
    const byFile = new Map<string, Item[]>();
    for (const item of items) append(byFile, pathOf(item), item);
    for (const [path, inFile] of byFile) {
      const text = texts.get(path);
      const file = new EditedFile(graph, text === undefined ? parsedFile(graph.project, path) : readModule(path, text));
      // New imports go last. The consumer's file has loaded their modules by then, so the order of loading stays.
      file.anchor = afterImportStatements(file.module);
      for (const item of inFile) rewrite(file, item);
      texts.set(path, file.finish().toString());
    }
  };
  const byListing = new Map<Listing, Provider[]>();
  for (const provider of [...providers.values()].flat())
    for (const listing of provider.listings) append(byListing, listing, provider);
  edit(
    providers,
    ([node]) => node.module.path,
    (file, [node, own]) => rewriteConsumer(application, file, node, own),
  );
  edit(
    byListing,
    ([listing]) => listing.module.path,
    (file, [listing, added]) => rewriteListing(application, file, listing, added),
  );

  const listedIn = new Map(
    [...consumers].map(([{ id }, { listings }]) => [id, listings.map(({ module }) => module.path)]),
  );
  return {
    files: [...texts]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([path, after]) => ({ path, before: graph.project.read(path), after })),
    classes: lifted.classes.map((it) => ({
      ...it,
      files: [...new Set([...it.files, ...listedIn.get(it.id)!])].sort(),
    })),
    notes: [...notes, ...unsupported(graph, options)],
  };
}

/** The sites with the verdicts that `migrate` gives them. `lift` alone leaves a class that Nest builds. */
export function withNestVerdicts(graph: Graph, sites: readonly SitePlan[]): SitePlan[] {
  const settled = new Map(planConsumers(new Application(graph), {}).settled.map((site) => [site.facts, site]));
  return sites.map((site) => settled.get(site.facts) ?? site);
}

function planConsumers(
  application: Application,
  { only, leftOut }: WireOptions,
): {
  plan: LiftPlan;
  consumers: Map<ClassNode, Consumer>;
  needy: Set<ClassNode>;
  notes: string[];
  settled: SitePlan[];
} {
  const { graph } = application;
  const chosen = graph.classes.filter(
    (node) =>
      node.facts.sites.length > 0 &&
      (only?.has(node.id) ?? true) &&
      !leftOut?.has(node.id) &&
      isNestClass(application, node),
  );
  const planFor = (nodes: ClassNode[], consumers?: ReadonlyMap<ClassNode, Consumer>): LiftPlan => {
    const ids = new Set(nodes.map(({ id }) => id));
    return planLift(graph, {
      only: ids,
      framework: ({ id }) => ids.has(id),
      formOf: (site) =>
        ids.has(site.owner.id)
          ? formOf(
              application,
              site,
              consumers?.get(site.owner) ?? { listings: [], isTransient: false, isSingle: false, mayBeLeftOut: false },
            )
          : 'keep',
    });
  };
  // The first plan shows which classes have dependencies at all; following every use of the others would be wasted.
  const { sites: tentative } = planFor(chosen);
  const needy = new Set(tentative.flatMap((site) => (site.verdict === 'keep' ? [] : site.owner)));
  const consumers = new Map<ClassNode, Consumer>();
  const notes: string[] = [];
  for (const node of needy) {
    const consumer = consumerOf(application, node);
    if (typeof consumer === 'string') notes.push(`${node.name} (${node.module.path}) is left as it is: ${consumer}.`);
    else consumers.set(node, consumer);
  }
  const plan = planFor([...consumers.keys()], consumers);
  for (const { verdict, owner, facts, targetName, reason } of plan.sites) {
    if (verdict === 'blocked')
      notes.push(
        `${owner.module.path}:${facts.line}: ${owner.name} still builds ${targetName}: ${REASONS[reason].message}.`,
      );
  }
  const isChosen = new Set(chosen);
  const settled = [
    ...tentative.filter(({ owner, verdict }) => isChosen.has(owner) && !consumers.has(owner) && verdict === 'keep'),
    ...plan.sites.filter(({ owner }) => consumers.has(owner)),
  ];
  return { plan, consumers, needy, notes, settled };
}

/** Nest has its own ways to do these, in the modules. */
function unsupported({ project }: Graph, options: WireOptions): string[] {
  const { target: _target, services = {}, ...settings } = project.config.container ?? {};
  const ofServices = Object.values(services).flatMap((it) => Object.keys(it).filter((key) => key !== 'lifetime'));
  const ignored = [
    ...(options.require ? ['--require'] : []),
    ...Object.keys(settings).map((key) => `container.${key}`),
    ...[...new Set(ofServices)].map((key) => `container.services.*.${key}`),
  ];
  return ignored.length > 0
    ? [`The nest target cannot express ${ignored.join(', ')}, so it takes no notice of that.`]
    : [];
}
