import type { EventId, ImportGraph, LoadStep, ModuleId } from './import-graph';

/** What can be seen of loading one file. */
export interface Trace {
  started: Int32Array;
  /** For each of `started`, the module whose import loaded it. */
  loadedBy: Int32Array;
  /** Top-level code that acts or writes, in order. */
  turns: EventId[];
  /** Top-level code that only reads, and for each the number of writes before it. */
  reads: EventId[];
  writesSeen: number[];
  /** The imports that found their module half loaded, as happens in a cycle, from `edgeOf`. */
  halfLoaded: Set<number>;
}

/** Code that reads, and a write that it would no longer come before, or after. */
export interface Crossing {
  read: EventId;
  write: EventId;
}

export interface ReplayOptions {
  stepsOf(module: ModuleId): readonly LoadStep[];
  /** Modules that have loaded before this start. */
  preloaded?: Iterable<ModuleId>;
  /** Whether to leave out what a module runs itself. */
  isMuted?(module: ModuleId): boolean;
  /** `stack` ends with the module that imports `target`, which is further down on it. */
  onCycle?(stack: readonly ModuleId[], target: ModuleId): void;
  onFinish?(module: ModuleId): void;
}

const MOST_MODULES = 2 ** 24;
export const edgeOf = (importer: ModuleId, target: ModuleId): number => importer * MOST_MODULES + target;
export const endsOf = (edge: number): [ModuleId, ModuleId] => [Math.floor(edge / MOST_MODULES), edge % MOST_MODULES];

/** A map from small numbers that is emptied at no cost. */
export class ClearableMap {
  private round = 1;
  private rounds = new Int32Array(1024);
  private values = new Int32Array(1024);

  clear(): void {
    this.round += 1;
  }

  get(key: number): number | undefined {
    return this.rounds[key] === this.round ? this.values[key] : undefined;
  }

  set(key: number, value: number): void {
    if (key >= this.rounds.length) {
      const [rounds, values] = [new Int32Array(key * 2), new Int32Array(key * 2)];
      rounds.set(this.rounds);
      values.set(this.values);
      [this.rounds, this.values] = [rounds, values];
    }
    this.rounds[key] = this.round;
    this.values[key] = value;
  }
}

const LOADING = 0;
const LOADED = 1;

/** Plays out the loading of a module, as Node would do it. */
export class Replay {
  /** Modules visited so far, by which a search decides when to stop. */
  work = 0;
  private readonly state = new ClearableMap();

  constructor(private readonly graph: ImportGraph) {}

  from(start: ModuleId, { stepsOf, preloaded = [], isMuted, onCycle, onFinish }: ReplayOptions): Trace {
    const { state, graph } = this;
    state.clear();
    for (const module of preloaded) state.set(module, LOADED);
    const started: ModuleId[] = [];
    const loadedBy: ModuleId[] = [];
    const seen: Omit<Trace, 'started' | 'loadedBy'> = { turns: [], reads: [], writesSeen: [], halfLoaded: new Set() };
    // A loop and not recursion, as a chain of imports can be 10,000 long.
    const stack: ModuleId[] = [];
    const positions: number[] = [];
    const enter = (module: ModuleId, importer: ModuleId): void => {
      state.set(module, LOADING);
      started.push(module);
      loadedBy.push(importer);
      stack.push(module);
      positions.push(0);
    };
    let writes = 0;
    enter(start, -1);
    for (let module = stack.at(-1); module !== undefined; module = stack[stack.length - 1]) {
      const steps = stepsOf(module);
      let position = positions.pop() ?? 0;
      let step = steps[position++];
      for (; step !== undefined; step = steps[position++]) {
        if (step >= 0) {
          const progress = state.get(step);
          if (progress === undefined) break;
          if (progress === LOADED) continue;
          seen.halfLoaded.add(edgeOf(module, step));
          onCycle?.(stack, step);
        } else if (!isMuted?.(module)) {
          const effect = graph.events[~step]?.effect;
          if (effect === 'writes') writes += 1;
          (effect === 'reads' ? seen.reads : seen.turns).push(~step);
          if (effect === 'reads') seen.writesSeen.push(writes);
        }
      }
      if (step === undefined) {
        state.set(module, LOADED);
        stack.pop();
        onFinish?.(module);
      } else {
        positions.push(position);
        enter(step, module);
      }
    }
    this.work += started.length;
    return { ...seen, started: new Int32Array(started), loadedBy: new Int32Array(loadedBy) };
  }
}
