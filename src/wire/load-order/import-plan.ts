import type * as t from '@babel/types';
import { groupBy, obtain } from '../../project/helpers/collections';
import { memoise } from '../../project/helpers/memoise';
import { moduleKey } from '../../source/imports/import-statements';
import type { ContainerPlan, RootSite } from '../container-plan';
import type { ImportChange } from './import-uses';
import { namesStillUsed, type LocalLoad } from '../roots/local-imports';
import type { ImportEdit } from './import-graph';
import { LoadOrder, type LoadDifference } from './load-order';
import { keyFromRoot, keySeenFrom, loadingOf, type Load, type Loading } from './loading';
import { isImport, type SourceModule } from '../../source/source-module';
import type { Anchor } from '../../source/imports/import-placement';
import { sortedAnchorOf, sortedImportsOf } from './sorted-imports';
import type { Graph } from '../../graph/graph';
import { endOf, startOf } from '../../project/syntax';

/** A start-up file's import of its container. */
interface ContainerImport {
  plan: ContainerPlan;
  /** The first is the one in use. Empty if the file imports the container already. */
  anchors: Anchor[];
}

/** How the imports of one file change. */
interface FileImports {
  use?: ContainerImport;
  /** What a container gains imports of, and where each goes if not after the imports that it has. */
  order?: string[];
  places?: ReadonlyMap<string, Anchor>;
  /** What a caller that `--require` completes gains. */
  gained?: Load[];
  /** The container, where the "file" is an import inside a function. */
  local?: Load[];
  /** The offsets of the imports that go. */
  removed?: ReadonlySet<number>;
}

/** For each file, what takes the place of that part of its changes. */
type Proposal = [file: string, FileImports][];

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

/** A fraction, so that it sorts between the imports that are there, and before the code between them. */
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

const modulesImportedFor = (plan: ContainerPlan, sites?: readonly RootSite[]): Set<string> =>
  new Set(plan.imports(sites).map((it) => keyFromRoot(plan.path, moduleKey(it))));

/** Decides where imports go and which may be removed, so that modules with effects still load in the same order. */
export class ImportPlan {
  readonly order: LoadOrder;
  private readonly loading: Loading;
  private readonly files = new Map<string, FileImports>();
  /** By container, the modules that its registrations so far import. Kept, as each start-up file adds only a few. */
  private readonly wantedBy = memoise((plan: ContainerPlan) => modulesImportedFor(plan));
  /** By module, the containers that gain an import of it. */
  private readonly containersOf = new Map<string, Set<string>>();

  constructor(
    private readonly graph: Graph,
    isWiring: (key: string) => boolean,
  ) {
    this.loading = loadingOf(graph);
    this.order = new LoadOrder(graph, isWiring);
  }

  anchorOf(file: string): Anchor | undefined {
    return this.files.get(file)?.use?.anchors[0];
  }

  /** What the container gains imports of. */
  modulesOf({ path }: ContainerPlan): string[] {
    return this.files.get(path)?.order ?? [];
  }

  /** The same, by `moduleKey`. */
  orderOf(plan: ContainerPlan): string[] {
    return this.modulesOf(plan).map((key) => keySeenFrom(plan.path, key));
  }

  /** Notes what a container imports for the registrations that it has already. */
  register(plan: ContainerPlan): void {
    this.impose(plan.path, { order: this.sorted(plan, 'finished') });
  }

  /** Lets all these files use the container, or says what would go differently if they did. */
  admit(plan: ContainerPlan, applicants: readonly Applicant[]): LoadDifference | undefined {
    const [first] = applicants;
    if (first?.local) return this.admitLocally(plan, first.local, first.sites);
    const importsIt = (file: string): boolean =>
      this.loading.eagerLoadsOf(file).some(({ target }) => target === plan.path);
    const uses: Proposal = applicants.map(({ file, anchors }) => [
      file,
      { use: { plan, anchors: importsIt(file) ? [] : anchors } },
    ]);
    const sites = applicants.flatMap((it) => it.sites);
    return this.proposeInAnyOrder(plan, sites, uses);
  }

  /** The container loads in place of the module that a function imports, or failing that after it. */
  private admitLocally(plan: ContainerPlan, local: LocalLoad, sites: RootSite[]): LoadDifference | undefined {
    const { key, target, declaration } = local;
    this.order.addStart(key, target);
    const added: FileImports = { local: [{ target: plan.path, start: 1, lazy: false }] };
    const isReplaceable = namesStillUsed(declaration, sites).size === 0;
    const replacing: Proposal = [[key, { ...added, removed: new Set([0]) }]];
    local.keepsLoad = !isReplaceable || this.proposeInAnyOrder(plan, sites, replacing) !== undefined;
    return local.keepsLoad ? this.proposeInAnyOrder(plan, sites, [[key, added]]) : undefined;
  }

  private proposeInAnyOrder(plan: ContainerPlan, sites: RootSite[], proposal: Proposal): LoadDifference | undefined {
    const [known, added] = [this.wantedBy(plan), modulesImportedFor(plan, sites)];

    const inOrder = (by: Moment): LoadDifference | undefined =>
      this.propose([...proposal, [plan.path, { order: this.sorted(plan, by, sites, new Set([...known, ...added])) }]]);
    let difference = inOrder('finished');
    if (difference && !difference.inAnyOrder) difference = inOrder('started');
    if (!difference) for (const key of added) known.add(key);
    return difference;
  }

  /** Lets a file import these modules, in place of those that it gained before, or says what would go differently. */
  gain(file: string, anchor: Anchor, targets: readonly string[]): LoadDifference | undefined {
    const gained = targets.map((it) => ({ target: keyFromRoot(file, it), start: offsetOf(anchor), lazy: false }));
    const difference = this.propose([[file, { gained }]]);
    if (difference) this.forgetGains([file]);
    return difference;
  }

  forgetGains(files: Iterable<string> = this.files.keys()): void {
    for (const file of files) if (this.files.get(file)?.gained) this.impose(file, { gained: undefined });
  }

  /** Removes the imports that can go, and marks the others. Dependants come before their dependencies. */
  release(changes: readonly ImportChange[]): void {
    const losing = changes.filter(({ load }) => load);
    if (losing.length === 0 || this.tryRemoving(losing)) return;
    const byFile = groupBy(losing, ({ module }) => module.path);
    for (const [file, { use }] of this.files) {
      const own = byFile.get(file);
      if (!use || !own) continue;
      const earlier: Proposal = [[file, { use: { ...use, anchors: use.anchors.toReversed() } }]];
      if (this.tryRemoving(own) || this.tryRemoving(own, earlier)) continue;
      const inStartOrder: Proposal = [[use.plan.path, { order: this.sorted(use.plan, 'started') }]];
      if (!this.tryRemoving(own, inStartOrder)) this.tryRemoving(own, [...earlier, ...inStartOrder]);
    }
    for (const [container, { order = [] }] of this.files)
      for (const key of order) obtain(this.containersOf, key, () => new Set()).add(container);
    for (const change of losing) this.releaseOne(change);
  }

  /** Moves the new imports to where the project's habits have them, as far as loading then goes the same. */
  sortLikeProject(plans: readonly ContainerPlan[]): void {
    for (const plan of plans) {
      const { path } = plan;
      if (this.order.work > MOST_WORK || this.files.get(path)?.gained) continue;
      const current = this.modulesOf(plan);
      const { keys, places } = sortedImportsOf(this.graph, plan, current);
      if (places.size > 0 || keys.some((key, index) => key !== current[index]))
        this.propose([[path, { order: keys, places }]]);
    }
    for (const [file, { use, gained }] of this.files) {
      const usual = use?.anchors[0];
      if (!usual || this.order.work > MOST_WORK || gained) continue;
      const anchor = sortedAnchorOf(this.graph, file, use.plan, usual);
      if (anchor !== usual) this.propose([[file, { use: { ...use, anchors: [anchor] } }]]);
    }
  }

  /** Whether the container's new imports go among those that it has. */
  isSorted({ path }: ContainerPlan): boolean {
    return (this.files.get(path)?.places?.size ?? 0) > 0;
  }

  private releaseOne(change: ImportChange): void {
    const { module, load } = change;
    if (!load || this.files.get(module.path)?.removed?.has(load.start)) return;
    if (this.order.isInert(load.target)) {
      for (const [file, without] of this.without([change])) this.impose(file, without, { ofInertModule: true });
      return;
    }
    const isRemoved = (): boolean =>
      this.tryRemoving([change]) || this.tryRemoving([change], this.movingBefore(load.target, module.path));
    change.keepsLoad = this.order.work > MOST_WORK || !isRemoved();
  }

  private without(changes: readonly ImportChange[]): Proposal {
    return [...groupBy(changes, ({ module }) => module.path)].map(([file, own]) => {
      const offsets = own.flatMap(({ load }) => load?.start ?? []);
      return [file, { removed: new Set([...(this.files.get(file)?.removed ?? []), ...offsets]) }];
    });
  }

  private tryRemoving(changes: readonly ImportChange[], adjustment: Proposal = []): boolean {
    return !this.propose([...this.without(changes), ...adjustment]);
  }

  /** In each container that imports both modules, moves `key` to just before `importer`, which used to load it. */
  private movingBefore(key: string, importer: string): Proposal {
    return [...(this.containersOf.get(key) ?? [])].flatMap((container): Proposal => {
      const others = (this.files.get(container)?.order ?? []).filter((it) => it !== key);
      const place = others.indexOf(importer);
      return place < 0 ? [] : [[container, { order: others.toSpliced(place, 0, key) }]];
    });
  }

  /**
   * The `wanted` modules in the order in which the container's users load them today. One that only the config brings
   * in is left out: it comes last, and loading it is what the config asks for.
   */
  private sorted(plan: ContainerPlan, by: Moment, more: RootSite[] = [], wanted = modulesImportedFor(plan)): string[] {
    const { order } = this;
    const users = new Set([
      ...(plan.existing ? [plan.path] : []),
      ...[...plan.sites, ...more].map(({ module, local }) => local?.key ?? module.path),
    ]);

    const wantedFrom = (start: string): string[] => order.loadedFrom(start)[by].filter((key) => wanted.has(key));
    const own = new Set([...users].flatMap(wantedFrom));
    const programs = order
      .entriesAbove(users)
      .filter((entry) => order.loadedFrom(entry)[by].some((it) => users.has(it)));
    return [...new Set([...programs.flatMap(wantedFrom), ...own])].filter((key) => own.has(key));
  }

  private editOf(file: string, { use, order = [], places, gained = [], local = [], removed }: FileImports): ImportEdit {
    const afterOwnImports = this.loading.eagerLoadsOf(file).at(-1)?.start ?? 0;
    const loadAt = (target: string, place: Anchor | undefined): Load => ({
      target,
      start: place ? offsetOf(place) : afterOwnImports,
      lazy: false,
    });
    const anchor = use?.anchors[0];
    const container = anchor ? [loadAt(use.plan.path, anchor)] : [];
    return { added: [...gained, ...local, ...container, ...order.map((it) => loadAt(it, places?.get(it)))], removed };
  }

  /** Adopts a change that is known to make no difference. */
  private impose(file: string, change: FileImports, options?: { ofInertModule: boolean }): void {
    const imports = { ...this.files.get(file), ...change };
    this.files.set(file, imports);
    this.order.impose(file, this.editOf(file, imports), options);
  }

  /** Adopts the proposal unless something would go differently under it. */
  private propose(proposal: Proposal): LoadDifference | undefined {
    const proposed = new Map<string, FileImports>();
    for (const [file, change] of proposal)
      proposed.set(file, { ...(proposed.get(file) ?? this.files.get(file)), ...change });
    const difference = this.order.propose(new Map([...proposed].map(([file, it]) => [file, this.editOf(file, it)])));
    if (!difference) for (const [file, imports] of proposed) this.files.set(file, imports);
    return difference;
  }
}
