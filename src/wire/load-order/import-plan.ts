import type * as t from '@babel/types';
import { moduleKey } from '../../source/import-statements';
import type { ContainerPlan, RootSite } from '../container-plan';
import type { ImportChange } from './import-uses';
import type { Knowledge } from '../knowledge';
import { LoadOrder, type ImportOverlay, type Trace } from './load-order';
import type { Load } from './loading';
import { isImport, type SourceModule } from '../../source/source-module';
import type { Anchor } from '../../source/import-editor';

/** A start-up file's import of its container. */
interface Use {
  plan: ContainerPlan;
  /** The first is the one in use. Empty if the file imports the container already. */
  anchors: Anchor[];
}

/** Modules visited, after which imports whose loading could be noticed are simply kept. */
const MOST_WORK = 5_000_000;

const offsetOf = ({ statement, side }: Anchor): number =>
  side === 'before' ? statement.start! - 0.75 : statement.end! - 0.9;

/** The container's import goes where the import of its roots stood, before any code that could use them. */
export function anchorsFor(module: SourceModule, replaced: readonly t.Statement[]): Anchor[] {
  const { body } = module.program;
  const first = body.find((it) => replaced.includes(it)) ?? body[0]!;
  if (!isImport(first, module)) return [{ statement: first, side: 'before' }];
  const rest = body.slice(body.indexOf(first));
  const end = rest.findIndex((it) => !isImport(it, module));
  const run = rest.slice(0, end < 0 ? undefined : end);
  const last = run.findLast((it) => replaced.includes(it)) ?? run.at(-1)!;
  return [...new Set([last, first])].map((statement) => ({ statement, side: 'after' }));
}

/** Decides where imports go and which may be removed, so that whatever acts as it loads keeps its turn. */
export class ImportPlan {
  private readonly order: LoadOrder;
  private readonly uses = new Map<string, Use>();
  private readonly orders = new Map<ContainerPlan, string[]>();
  private readonly gained = new Map<string, Load[]>();
  private readonly removed = new Map<string, Set<number>>();

  constructor(
    private readonly knowledge: Knowledge,
    isWiring: (key: string) => boolean,
  ) {
    this.order = new LoadOrder(knowledge, isWiring);
  }

  anchorOf(file: string): Anchor | undefined {
    return this.uses.get(file)?.anchors[0];
  }

  orderOf(plan: ContainerPlan): string[] {
    return this.orders.get(plan) ?? [];
  }

  /** Notes what a container imports for the registrations that it has already. */
  register(plan: ContainerPlan): void {
    this.orders.set(plan, this.sorted(plan, [], 'finished'));
  }

  /** Lets a file use the container, or says what would go differently if it did. */
  admit(plan: ContainerPlan, sites: RootSite[], anchors: Anchor[]): string | undefined {
    const file = sites[0]!.module.path;
    const isImported = this.knowledge.loading.loadsOf(file).some(({ target, lazy }) => target === plan.path && !lazy);
    const before = this.orderOf(plan);
    this.uses.set(file, { plan, anchors: isImported ? [] : anchors });
    let problem: string | undefined;
    for (const by of ['finished', 'started'] as const) {
      this.orders.set(plan, this.sorted(plan, sites, by));
      problem = this.difference([file, plan.path]);
      if (!problem) return undefined;
    }
    this.uses.delete(file);
    this.orders.set(plan, before);
    return problem;
  }

  /** The same for a file that imports more modules. Replaces what it gained before. */
  gain(file: string, anchor: Anchor, targets: readonly string[]): string | undefined {
    this.gained.set(
      file,
      targets.map((target) => ({ target, start: offsetOf(anchor), lazy: false })),
    );
    const problem = this.difference([file]);
    if (problem) this.gained.delete(file);
    return problem;
  }

  forgetGains(): void {
    this.gained.clear();
  }

  /** Removes the imports that can go, and marks the others. Dependants come before their dependencies. */
  release(changes: readonly ImportChange[]): void {
    const losing = changes.filter(({ load }) => load);
    if (losing.length === 0 || this.tryRemoving(losing, [() => {}])) return;
    // A failed attempt refills the map, which would keep a loop over the map itself going.
    for (const [file, use] of [...this.uses]) {
      const inStartOrder = (): unknown => this.orders.set(use.plan, this.sorted(use.plan, [], 'started'));
      const earlier = (): unknown => this.uses.set(file, { ...use, anchors: use.anchors.toReversed() });
      const own = losing.filter(({ module }) => module.path === file);
      this.tryRemoving(own, [() => {}, earlier, inStartOrder, () => [earlier(), inStartOrder()]]);
    }
    for (const change of losing) {
      const { path } = change.module;
      const { target, start } = change.load!;
      if (this.removed.get(path)?.has(start)) continue;
      if (this.order.isInert(target)) this.remove([change]);
      else
        change.keepsLoad =
          this.order.work > MOST_WORK || !this.tryRemoving([change], [() => {}, () => this.moveBefore(target, path)]);
    }
  }

  private remove(changes: readonly ImportChange[]): void {
    for (const { module, load } of changes)
      this.removed.set(module.path, new Set([...(this.removed.get(module.path) ?? []), load!.start]));
  }

  /** Keeps the removal with the first adjustment under which nothing goes differently. */
  private tryRemoving(changes: readonly ImportChange[], adjustments: (() => unknown)[]): boolean {
    const restore = <Key, Value>(map: Map<Key, Value>): (() => void) => {
      const saved = [...map];
      return () => {
        map.clear();
        for (const [key, value] of saved) map.set(key, value);
      };
    };
    for (const adjust of adjustments) {
      const undo = [restore(this.removed), restore(this.orders), restore(this.uses)];
      this.remove(changes);
      adjust();
      const containers = adjust === adjustments[0] ? [] : [...this.orders.keys()].map(({ path }) => path);
      if (!this.difference([...changes.map(({ module }) => module.path), ...containers])) return true;
      for (const step of undo) step();
    }
    return false;
  }

  private moveBefore(key: string, importer: string): void {
    for (const [plan, order] of this.orders) {
      const [from, to] = [order.indexOf(key), order.indexOf(importer)];
      if (from >= 0 && to >= 0)
        this.orders.set(plan, order.toSpliced(from, 1).toSpliced(from < to ? to - 1 : to, 0, key));
    }
  }

  /** Modules that only the config brings in are left out: they come last, and loading them is what was asked for. */
  private sorted(plan: ContainerPlan, more: RootSite[], by: 'started' | 'finished'): string[] {
    const users = new Set([
      ...(plan.existing ? [plan.path] : []),
      ...[...plan.sites, ...more].map(({ module }) => module.path),
    ]);
    const own = [...users].map((file) => this.order.original(file));
    const programs = this.knowledge.project.entryPoints.map((entry) => this.order.original(entry));
    const traces: Trace[] = [...programs.filter(({ started }) => [...users].some((file) => started.has(file))), ...own];
    const wanted = new Set(plan.imports(more).map(moduleKey));
    const inOrder = new Set(traces.flatMap((trace) => [...trace[by].keys()].filter((key) => wanted.has(key))));
    return [...inOrder].filter((key) => own.some(({ started }) => started.has(key)));
  }

  private difference(changed: string[]): string | undefined {
    const added = new Map(this.gained);
    const add = (file: string, start: number, targets: string[]): unknown =>
      added.set(file, [...(added.get(file) ?? []), ...targets.map((target) => ({ target, start, lazy: false }))]);
    for (const [file, { plan, anchors }] of this.uses) if (anchors[0]) add(file, offsetOf(anchors[0]), [plan.path]);
    for (const [{ path }, order] of this.orders)
      add(path, this.knowledge.loading.loadsOf(path).findLast(({ lazy }) => !lazy)?.start ?? 0, order);
    const overlay: ImportOverlay = { added, removed: this.removed };
    return this.order.difference(overlay, changed);
  }
}
