import type * as t from '@babel/types';
import { groupBy, obtain } from '../../project/helpers/collections';
import { moduleKey } from '../../source/imports/import-statements';
import type { ContainerPlan, RootSite } from '../container-plan';
import type { ImportChange } from './import-uses';
import { namesStillUsed, type LocalLoad } from '../roots/local-imports';
import type { ImportEdit } from './import-graph';
import { LoadOrder, refusalOf, type LoadDifference } from './load-order';
import { keyFromRoot, keySeenFrom, loadingOf, type Load, type Loading } from './loading';
import { isImport, type SourceModule } from '../../source/source-module';
import type { Anchor } from '../../source/imports/import-placement';
import { sortedAnchorOf, sortedImportsOf } from './sorted-imports';
import type { Graph } from '../../graph/graph';
import { endOf, startOf } from '../../project/syntax';

/** A start-up file's import of its container. */
interface Use {
  plan: ContainerPlan;
  /** The first is the one in use. Empty if the file imports the container already. */
  anchors: Anchor[];
}

/** New entries for the tables of an `ImportPlan`, by file. */
interface Proposal {
  uses?: ReadonlyMap<string, Use>;
  orders?: ReadonlyMap<string, string[]>;
  gained?: ReadonlyMap<string, Load[]>;
  locals?: ReadonlyMap<string, Load[]>;
  removed?: ReadonlyMap<string, ReadonlySet<number>>;
  places?: ReadonlyMap<string, ReadonlyMap<string, Anchor>>;
}

/** A container imports its modules in the order in which they used to start loading, or to finish. */
type Moment = 'started' | 'finished';

/** A start-up file that is to use a container. */
export interface Applicant {
  file: string;
  /** Set if it loads its classes inside a function, and so is to load the container there. */
  local?: LocalLoad;
  sites: RootSite[];
  anchors: Anchor[];
}

/** Modules visited, after which imports whose loading could be noticed are simply kept. */
const MOST_WORK = 100_000_000;

/** A fraction, so that the new import sorts between the loads that are there. */
const offsetOf = ({ statement, side }: Anchor): number =>
  side === 'before' ? startOf(statement) - 0.75 : endOf(statement) - 0.9;

/** The container's import goes where the import of its roots stood, before any code that could use them. */
export function anchorsFor(module: SourceModule, replaced: readonly t.Statement[]): Anchor[] {
  const { body } = module.program;
  const first = body.find((it) => replaced.includes(it)) ?? body[0];
  if (!first) return [];
  if (!isImport(first, module)) return [{ statement: first, side: 'before' }];
  const rest = body.slice(body.indexOf(first));
  const end = rest.findIndex((it) => !isImport(it, module));
  const run = rest.slice(0, end < 0 ? undefined : end);
  const last = run.findLast((it) => replaced.includes(it)) ?? run.at(-1) ?? first;
  return [...new Set([last, first])].map((statement) => ({ statement, side: 'after' }));
}

/** Decides where imports go and which may be removed, so that modules with effects still load in the same order. */
export class ImportPlan {
  readonly order: LoadOrder;
  private readonly loading: Loading;
  private readonly uses = new Map<string, Use>();
  /** By container, what it gains imports of. */
  private readonly orders = new Map<string, string[]>();
  /** By module, the containers that gain an import of it. */
  private readonly containersOf = new Map<string, Set<string>>();
  private readonly gained = new Map<string, Load[]>();
  /** By the key of a local import, the container that it loads. */
  private readonly locals = new Map<string, Load[]>();
  private readonly removed = new Map<string, ReadonlySet<number>>();
  /** By container, where each module is imported if not after the imports that it has. */
  private readonly places = new Map<string, ReadonlyMap<string, Anchor>>();

  constructor(
    private readonly graph: Graph,
    isWiring: (key: string) => boolean,
  ) {
    this.loading = loadingOf(graph);
    this.order = new LoadOrder(graph, isWiring);
  }

  anchorOf(file: string): Anchor | undefined {
    return this.uses.get(file)?.anchors[0];
  }

  /** What the container gains imports of. */
  modulesOf({ path }: ContainerPlan): string[] {
    return this.orders.get(path) ?? [];
  }

  /** The same, by `moduleKey`. */
  orderOf(plan: ContainerPlan): string[] {
    return this.modulesOf(plan).map((key) => keySeenFrom(plan.path, key));
  }

  /** Notes what a container imports for the registrations that it has already. */
  register(plan: ContainerPlan): void {
    this.orders.set(plan.path, this.sorted(plan, [], 'finished'));
    this.order.impose(plan.path, this.editOf(plan.path));
  }

  /** Lets all these files use the container, or says what would go differently if they did. */
  admit(plan: ContainerPlan, applicants: readonly Applicant[]): LoadDifference | undefined {
    const [first] = applicants;
    if (first?.local) return this.admitLocally(plan, first.local, first.sites);
    const importsIt = (file: string): boolean =>
      this.loading.eagerLoadsOf(file).some(({ target }) => target === plan.path);
    const uses = new Map(
      applicants.map(({ file, anchors }) => [file, { plan, anchors: importsIt(file) ? [] : anchors }]),
    );
    const sites = applicants.flatMap((it) => it.sites);
    return this.proposeInAnyOrder(plan, sites, { uses });
  }

  /** The container loads in place of the module that a function imports, or failing that after it. */
  private admitLocally(plan: ContainerPlan, local: LocalLoad, sites: RootSite[]): LoadDifference | undefined {
    const { key, target, declaration } = local;
    this.order.addStart(key, target);
    const locals = new Map([[key, [{ target: plan.path, start: 1, lazy: false }]]]);
    const isReplaceable = namesStillUsed(declaration, sites).size === 0;
    const removed = new Map([[key, new Set([0])]]);
    local.keepsLoad = !isReplaceable || this.proposeInAnyOrder(plan, sites, { locals, removed }) !== undefined;
    return local.keepsLoad ? this.proposeInAnyOrder(plan, sites, { locals }) : undefined;
  }

  private proposeInAnyOrder(plan: ContainerPlan, sites: RootSite[], proposal: Proposal): LoadDifference | undefined {
    const inOrder = (by: Moment): LoadDifference | undefined =>
      this.propose({ ...proposal, orders: new Map([[plan.path, this.sorted(plan, sites, by)]]) });
    const difference = inOrder('finished');
    // No order of imports keeps a module from loading.
    return difference?.kind === 'loads-more' ? difference : difference && inOrder('started');
  }

  /** Lets a file import these modules, in place of those that it gained before, or says what would go differently. */
  gain(file: string, anchor: Anchor, targets: readonly string[]): string | undefined {
    const loads = targets.map((target) => ({
      target: keyFromRoot(file, target),
      start: offsetOf(anchor),
      lazy: false,
    }));
    const difference = this.propose({ gained: new Map([[file, loads]]) });
    if (difference && this.gained.delete(file)) this.order.impose(file, this.editOf(file));
    return difference && refusalOf(difference).detail;
  }

  forgetGains(): void {
    const files = [...this.gained.keys()];
    this.gained.clear();
    for (const file of files) this.order.impose(file, this.editOf(file));
  }

  /** Removes the imports that can go, and marks the others. Dependants come before their dependencies. */
  release(changes: readonly ImportChange[]): void {
    const losing = changes.filter(({ load }) => load);
    if (losing.length === 0 || this.tryRemoving(losing, {})) return;
    const byFile = groupBy(losing, ({ module }) => module.path);
    for (const [file, use] of this.uses) {
      const own = byFile.get(file);
      if (!own) continue;
      const earlier: Proposal = { uses: new Map([[file, { ...use, anchors: use.anchors.toReversed() }]]) };
      if (this.tryRemoving(own, {}) || this.tryRemoving(own, earlier)) continue;
      const inStartOrder: Proposal = { orders: new Map([[use.plan.path, this.sorted(use.plan, [], 'started')]]) };
      if (!this.tryRemoving(own, inStartOrder)) this.tryRemoving(own, { ...earlier, ...inStartOrder });
    }
    for (const [container, order] of this.orders)
      for (const key of order) obtain(this.containersOf, key, () => new Set()).add(container);
    for (const change of losing) this.releaseOne(change);
  }

  /** Moves the new imports to where the project's habits have them, as far as loading then goes the same. */
  sortLikeProject(plans: readonly ContainerPlan[]): void {
    for (const plan of plans) {
      const { path } = plan;
      if (this.order.work > MOST_WORK || this.gained.has(path)) continue;
      const current = this.modulesOf(plan);
      const { keys, places } = sortedImportsOf(this.graph, plan, current);
      if (places.size > 0 || keys.some((key, index) => key !== current[index]))
        this.propose({ orders: new Map([[path, keys]]), places: new Map([[path, places]]) });
    }
    for (const [file, use] of this.uses) {
      const [usual] = use.anchors;
      if (!usual || this.order.work > MOST_WORK || this.gained.has(file)) continue;
      const anchor = sortedAnchorOf(this.graph, file, use.plan, usual);
      if (anchor !== usual) this.propose({ uses: new Map([[file, { ...use, anchors: [anchor] }]]) });
    }
  }

  /** Whether the container's new imports go among those that it has. */
  isSorted({ path }: ContainerPlan): boolean {
    return (this.places.get(path)?.size ?? 0) > 0;
  }

  private releaseOne(change: ImportChange): void {
    const { module, load } = change;
    if (!load || this.removed.get(module.path)?.has(load.start)) return;
    if (this.order.isInert(load.target)) {
      for (const [file, offsets] of this.without([change])) this.removed.set(file, offsets);
      this.order.impose(module.path, this.editOf(module.path), { ofInertModule: true });
      return;
    }
    const isRemoved = (): boolean =>
      this.tryRemoving([change], {}) || this.tryRemoving([change], this.movingBefore(load.target, module.path));
    change.keepsLoad = this.order.work > MOST_WORK || !isRemoved();
  }

  private without(changes: readonly ImportChange[]): Map<string, Set<number>> {
    const removed = new Map<string, Set<number>>();
    for (const { module, load } of changes)
      if (load) obtain(removed, module.path, () => new Set(this.removed.get(module.path))).add(load.start);
    return removed;
  }

  private tryRemoving(changes: readonly ImportChange[], adjustment: Proposal): boolean {
    return !this.propose({ ...adjustment, removed: this.without(changes) });
  }

  /** Has each container that imports both import `key` just before `importer`, which used to. */
  private movingBefore(key: string, importer: string): Proposal {
    const orders = new Map<string, string[]>();
    for (const container of this.containersOf.get(key) ?? []) {
      const others = (this.orders.get(container) ?? []).filter((it) => it !== key);
      if (others.includes(importer)) orders.set(container, others.toSpliced(others.indexOf(importer), 0, key));
    }
    return { orders };
  }

  /** Modules that only the config brings in are left out: they come last, and loading them is what was asked for. */
  private sorted(plan: ContainerPlan, more: RootSite[], by: Moment): string[] {
    const { order } = this;
    const users = new Set([
      ...(plan.existing ? [plan.path] : []),
      ...[...plan.sites, ...more].map(({ module, local }) => local?.key ?? module.path),
    ]);
    const wanted = new Set(plan.imports(more).map((it) => keyFromRoot(plan.path, moduleKey(it))));
    const wantedFrom = (start: string): string[] => order.loadedFrom(start)[by].filter((key) => wanted.has(key));
    const own = new Set([...users].flatMap(wantedFrom));
    const programs = order
      .entriesAbove(users)
      .filter((entry) => order.loadedFrom(entry)[by].some((it) => users.has(it)));
    return [...new Set([...programs.flatMap(wantedFrom), ...own])].filter((key) => own.has(key));
  }

  private editOf(file: string, proposal: Proposal = {}): ImportEdit {
    const use = proposal.uses?.get(file) ?? this.uses.get(file);
    const anchor = use?.anchors[0];
    const imported = proposal.orders?.get(file) ?? this.orders.get(file) ?? [];
    const afterOwnImports = this.loading.eagerLoadsOf(file).at(-1)?.start ?? 0;
    const places = proposal.places?.get(file) ?? this.places.get(file);
    const startOfImport = (target: string): number => {
      const place = places?.get(target);
      return place ? offsetOf(place) : afterOwnImports;
    };
    return {
      added: [
        ...(proposal.gained?.get(file) ?? this.gained.get(file) ?? []),
        ...(proposal.locals?.get(file) ?? this.locals.get(file) ?? []),
        ...(anchor ? [{ target: use.plan.path, start: offsetOf(anchor), lazy: false }] : []),
        ...imported.map((target) => ({ target, start: startOfImport(target), lazy: false })),
      ],
      removed: proposal.removed?.get(file) ?? this.removed.get(file),
    };
  }

  /** Adopts the proposal unless something would go differently under it. */
  private propose(proposal: Proposal): LoadDifference | undefined {
    const { uses, orders, gained, locals, removed, places } = proposal;
    const files = [removed, uses, gained, locals, orders].flatMap((it) => [...(it?.keys() ?? [])]);
    const difference = this.order.propose(new Map(files.map((file) => [file, this.editOf(file, proposal)])));
    if (difference) return difference;
    uses?.forEach((use, file) => this.uses.set(file, use));
    orders?.forEach((order, file) => this.orders.set(file, order));
    gained?.forEach((loads, file) => this.gained.set(file, loads));
    locals?.forEach((loads, key) => this.locals.set(key, loads));
    removed?.forEach((offsets, file) => this.removed.set(file, offsets));
    places?.forEach((anchors, file) => this.places.set(file, anchors));
    return undefined;
  }
}
