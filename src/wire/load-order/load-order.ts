import { obtain } from '../../project/helpers/collections';
import { refusal, type Refusal } from '../refusals';
import { HarmlessCycles } from './harmless-cycles';
import { ImportGraph, type EventId, type ImportEdit, type LoadStep, type ModuleId } from './import-graph';
import { loadingOf } from './loading';
import { OtherRuns } from './other-runs/other-runs';
import { edgeOf, endsOf, Replay, ClearableMap, type Crossing, type Trace } from './replay';
import { Starts } from './starts';
import type { Graph } from '../../graph/graph';

/** What would go differently as modules load. */
export interface LoadDifference extends Refusal {
  /** Another order of the same imports would not help. */
  inAnyOrder?: true;
}

/** Which module's import loads which. */
type Tree = Pick<Trace, 'started' | 'loadedBy'>;

/** Accepts edits to imports only if modules still load as before, from every file where loading can begin. */
export class LoadOrder {
  private readonly imports: ImportGraph;
  private readonly replay: Replay;
  private readonly starts: Starts;
  private readonly otherRuns: OtherRuns;
  private readonly cycles: HarmlessCycles;
  /** By start, who loads whom under the edits kept so far. It spares replaying a start that an edit cannot affect. */
  private readonly trees = new Map<ModuleId, Tree>();
  private readonly orders = new Map<string, Record<'started' | 'finished', string[]>>();
  private readonly wasStarted = new ClearableMap();
  private readonly writesSeen = new ClearableMap();
  private lastToDiffer: ModuleId | undefined;

  constructor(
    graph: Graph,
    /** Containers and their libraries, which a program may start loading. */
    private readonly isWiring: (key: string) => boolean,
  ) {
    this.imports = new ImportGraph(loadingOf(graph));
    this.replay = new Replay(this.imports);
    this.starts = new Starts(graph, this.imports, this.replay, isWiring);
    this.otherRuns = new OtherRuns(graph, this.imports, this.replay, this.starts);
    this.cycles = new HarmlessCycles(graph);
  }

  get work(): number {
    return this.replay.work;
  }

  /** The modules that loading a file loads today, in the order in which they start and in which they finish. */
  loadedFrom(key: string): Record<'started' | 'finished', string[]> {
    const { imports } = this;
    return obtain(this.orders, key, () => {
      const finished: string[] = [];
      const onFinish = (module: ModuleId): number => finished.push(imports.keyOf(module));
      const { started } = this.replay.from(imports.idOf(key), { stepsOf: imports.originalSteps, onFinish });
      return { started: Array.from(started, (module) => imports.keyOf(module)), finished };
    });
  }

  /** Has loading also begin at an import of `target` inside a function. `key` names it in edits. */
  addStart(key: string, target: string): void {
    this.starts.addProgram(this.imports.define(key, target));
  }

  entriesAbove(keys: Iterable<string>): string[] {
    const { imports } = this;
    return this.starts.entriesAbove(Array.from(keys, (key) => imports.idOf(key))).map((entry) => imports.keyOf(entry));
  }

  /** Equal for two files that, as they load, run the same top-level code with effects in the same order. */
  turnsOf(key: string): string {
    return this.starts.originalTrace(this.imports.idOf(key)).turns.join();
  }

  /** Whether loading the module, with all it imports, does nothing that could be noticed. */
  isInert(key: string): boolean {
    const { turns, reads, halfLoaded } = this.replay.from(this.imports.idOf(key), {
      stepsOf: this.imports.currentSteps,
    });
    return turns.length + reads.length + halfLoaded.size === 0;
  }

  /** Makes an edit that is known to change nothing. */
  impose(key: string, edit: ImportEdit, { ofInertModule = false } = {}): void {
    this.imports.edit(this.imports.idOf(key), edit);
    if (!ofInertModule) this.trees.clear();
  }

  /** Keeps the edits, each in place of the file's last one, or says what would go differently. */
  propose(edits: ReadonlyMap<string, ImportEdit>): LoadDifference | undefined {
    const { imports } = this;
    const undo: (() => void)[] = [];
    const changed: ModuleId[] = [];
    let lost: [ModuleId, ModuleId][] | undefined = [];
    for (const [key, edit] of edits) {
      const module = imports.idOf(key);
      const previous = imports.currentSteps(module);
      undo.push(imports.edit(module, edit));
      const missing = missingSteps(previous, imports.currentSteps(module));
      if (missing?.length !== 0) changed.push(module);
      if (!missing) lost = undefined;
      for (const target of missing ?? []) lost?.push([module, target]);
    }
    const starts = this.starts.above(changed);
    // The start that refused the last edit often refuses the next, so it is tried first.
    if (this.lastToDiffer !== undefined && starts.includes(this.lastToDiffer)) starts.unshift(this.lastToDiffer);
    const trees = new Map<ModuleId, Tree>();
    const patterns = new Set<string>();
    for (const start of new Set(starts)) {
      const tree = this.trees.get(start);
      // Removing an import changes nothing for a start from which another import loads that module first.
      if (tree && lost && !lost.some(([importer, target]) => loaderIn(tree, target) === importer)) continue;
      const pattern = this.importPatternOf(start);
      if (pattern !== undefined && patterns.has(pattern)) {
        this.trees.delete(start);
        continue;
      }
      if (pattern !== undefined) patterns.add(pattern);
      const outcome = this.compare(start);
      if ('code' in outcome) {
        for (const step of undo) step();
        this.lastToDiffer = start;
        return outcome;
      }
      trees.set(start, { started: outcome.started, loadedBy: outcome.loadedBy });
    }
    for (const [start, tree] of trees) this.trees.set(start, tree);
    return undefined;
  }

  /** Equal for files that do nothing but the same imports, so that only one of thousands has to be replayed. */
  private importPatternOf(start: ModuleId): string | undefined {
    const { imports } = this;
    const steps = imports.currentSteps(start);
    if (steps.some((step) => step < 0) || this.starts.isProgram(start) || imports.importersOf(start).size > 0) return;
    return `${imports.originalSteps(start).join()};${steps.join()}`;
  }

  /** Replays a start with the edits in place, and gives the first difference that could be noticed, or else the trace. */
  private compare(start: ModuleId): Trace | LoadDifference {
    const { imports, starts, wasStarted } = this;
    const before = starts.originalTrace(start);
    const server = starts.serverOf(start);
    wasStarted.clear();
    for (const module of before.started) wasStarted.set(module, 1);
    const isNew = (module: ModuleId): boolean => wasStarted.get(module) === undefined;
    const isWiring = (module: ModuleId): boolean => this.isWiring(imports.keyOf(module));
    let newCycle: number | undefined;
    const after = this.replay.from(start, {
      stepsOf: imports.currentSteps,
      preloaded: server?.preloaded,
      isMuted: (module) => isNew(module) && isWiring(module),
      onCycle: (stack, target) => {
        const edge = edgeOf(stack.at(-1) ?? start, target);
        if (before.halfLoaded.has(edge) || this.isHarmlessCycle(stack.slice(stack.indexOf(target)))) return;
        newCycle ??= edge;
      },
    });
    const nameOf = (module: ModuleId): string => imports.keyOf(module).replace(/^:/, '');
    const from = nameOf(start);
    const mayLoad = starts.allowanceOf(start);
    const gained = [...after.started.filter((module) => isNew(module) && !isWiring(module))];
    const extra = gained.find((module) => !mayLoad(module));
    if (extra !== undefined)
      return { ...refusal('extra-module', `${from} would start loading ${nameOf(extra)}`), inAnyOrder: true };
    const moduleOf = (event: EventId): ModuleId => imports.events[event]?.module ?? start;
    const retimed = (module: ModuleId, run = start): Refusal =>
      refusal('load-order', `${nameOf(module)} would load at another time from ${nameOf(run)}`);
    const moved = this.firstMovedTurn(start, before, after);
    if (moved !== undefined) return retimed(moduleOf(moved));
    const crossing =
      this.firstCrossing(before, after) ?? server?.misplacedRead(after, before) ?? server?.misplacedRead(before, after);
    if (crossing) {
      const [reader, writer] = [crossing.read, crossing.write].map(moduleOf).map(nameOf);
      return refusal(
        'load-order',
        `${reader} would load on the other side of the top-level work of ${writer}, from ${from}`,
      );
    }
    const early = this.otherRuns.firstLoadedEarly(start, gained);
    if (early) return retimed(early.module, early.run);
    const failing = this.otherRuns.firstFailing(start, gained) ?? this.otherRuns.firstPastMocks(start, isWiring);
    if (failing) {
      const loads = `${nameOf(failing.run)} would start loading ${nameOf(failing.module)}`;
      return refusal('extra-module', `${loads}, which may need more than is set up there`);
    }
    const adopted = before.started.find((module) => this.seesOtherParent(module, before, after));
    if (adopted !== undefined)
      return refusal(
        'load-order',
        `${nameOf(adopted)} reads \`module.parent\`, and another file would load it from ${from}`,
      );
    const edge = newCycle ?? [...before.halfLoaded].find((it) => this.leavesCycle(it, after));
    if (edge === undefined) return after;
    const [importer, target] = endsOf(edge).map(nameOf);
    return refusal('import-cycle', `${importer} would import ${target} in a cycle`);
  }

  private firstMovedTurn(start: ModuleId, before: Trace, after: Trace): EventId | undefined {
    for (let at = 0; at < Math.max(before.turns.length, after.turns.length); at += 1) {
      const [was, is] = [before.turns[at], after.turns[at]];
      if (was !== is) return is === undefined || this.imports.events[is]?.module === start ? (was ?? is) : is;
    }
    return undefined;
  }

  /** Code that only reads may start or stop running, but must otherwise see the same writes. */
  private firstCrossing(before: Trace, after: Trace): Crossing | undefined {
    const { writesSeen } = this;
    writesSeen.clear();
    before.reads.forEach((read, at) => writesSeen.set(read, before.writesSeen[at] ?? 0));
    for (const [at, read] of after.reads.entries()) {
      const [was, is = 0] = [writesSeen.get(read), after.writesSeen[at]];
      if (was === undefined || was === is) continue;
      const writes = after.turns.filter((event) => this.imports.events[event]?.effect === 'writes');
      return { read, write: writes[Math.min(was, is)] ?? read };
    }
    return undefined;
  }

  /** Whether a module that reads `module.parent` would find another file there. */
  private seesOtherParent(module: ModuleId, before: Tree, after: Tree): boolean {
    let depth = this.imports.parentsSeenBy(module);
    if (depth === 0 || !after.started.includes(module)) return false;
    for (let child: ModuleId | undefined = module; child !== undefined && depth > 0; depth--) {
      const parent = loaderIn(before, child);
      if (parent !== loaderIn(after, child)) return true;
      child = parent;
    }
    return false;
  }

  /** Whether an import that found its module half loaded would now find it whole. */
  private leavesCycle(edge: number, after: Trace): boolean {
    if (after.halfLoaded.has(edge)) return false;
    const [importer, target] = endsOf(edge);
    const stillImports = this.imports.currentSteps(importer).includes(target) && after.started.includes(importer);
    return stillImports && !this.isHarmlessCycle([importer, target]);
  }

  private isHarmlessCycle(modules: readonly ModuleId[]): boolean {
    const [first, ...others] = modules.map((module) => this.cycles.around(this.imports.keyOf(module)));
    return first !== undefined && others.every((cycle) => cycle === first);
  }
}

const loaderIn = ({ started, loadedBy }: Tree, module: ModuleId): ModuleId | undefined =>
  loadedBy[started.indexOf(module)];

/** The steps that `after` leaves out of `before`. Undefined if it differs in any other way. */
function missingSteps(before: readonly LoadStep[], after: readonly LoadStep[]): LoadStep[] | undefined {
  let kept = 0;
  const missing = before.filter((step) => {
    const stays = step === after[kept];
    if (stays) kept += 1;
    return !stays;
  });
  return kept === after.length ? missing : undefined;
}
