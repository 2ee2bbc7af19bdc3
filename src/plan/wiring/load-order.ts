import type { Effect, Knowledge, Load } from './knowledge';

/** A change to what modules import, laid over the real imports. */
export interface Overlay {
  /** Imports that a module gains; one with the same `start` as an existing import comes after it. */
  added: ReadonlyMap<string, readonly Load[]>;
  /** From `edgeKey`. */
  removed: ReadonlySet<string>;
}

export const NO_OVERLAY: Overlay = { added: new Map(), removed: new Set() };

export const edgeKey = (from: string, to: string): string => `${from}\n${to}`;

type Step = { load: string } | { event: string; effect: Effect };

/** What can be seen of loading one file. */
interface Trace {
  /** Top-level code that changes something, in order. */
  writes: string[];
  /** Top-level code that only reads, with the number of writes before it. */
  reads: Map<string, number>;
  /** Whether each import found its module half loaded, as happens in a cycle. */
  halfLoaded: Map<string, boolean>;
  started: Map<string, number>;
  finished: Map<string, number>;
}

/** Plays out the loading of modules before and after a change of imports, from every file where loading can begin. */
export class LoadOrder {
  private readonly before = new Map<string, Trace>();
  private readonly steps = new Map<string, Step[]>();
  private readonly starts: Set<string>;
  /** Modules visited so far, by which a search decides when to stop. */
  work = 0;

  constructor(private readonly knowledge: Knowledge) {
    const { project, files } = knowledge;
    const lazy = files.flatMap((file) =>
      knowledge.loading(file).loads.flatMap((load) => (load.lazy ? [load.target] : [])),
    );
    const tests = project.files.filter(({ role }) => role === 'test').map(({ path }) => path);
    const unimported = files.filter((file) => knowledge.importersOf(file).length === 0);
    this.starts = new Set([...project.entryPoints, ...project.publicFiles, ...tests, ...lazy, ...unimported]);
  }

  original(start: string): Trace {
    if (!this.before.has(start)) this.before.set(start, this.trace(start, NO_OVERLAY));
    return this.before.get(start)!;
  }

  /** What would go differently, or undefined. `created` are the files that are new. */
  difference(overlay: Overlay, created: ReadonlySet<string>): string | undefined {
    const changed = [...overlay.added.keys(), ...[...overlay.removed].map((edge) => edge.split('\n')[0]!)];
    for (const start of this.dependants(changed)) {
      if (!this.starts.has(start) || created.has(start)) continue;
      const before = this.original(start);
      const after = this.trace(start, overlay);
      const isEntry = this.knowledge.project.entryPoints.includes(start);
      const extra =
        isEntry &&
        [...after.started.keys()].find(
          (key) => !before.started.has(key) && !created.has(key) && !overlay.added.has(key),
        );
      if (extra) return `${start} would start loading ${extra.replace(/^:/, '')}`;
      const changedEffect = firstChangedEffect(before, after);
      if (changedEffect)
        return `${changedEffect.split('\n')[0]!.replace(/^:/, '')} would load at another time from ${start}`;
      for (const [edge, isHalfLoaded] of after.halfLoaded) {
        if (isHalfLoaded !== (before.halfLoaded.get(edge) ?? false))
          return `${edge.replace('\n', ' would import ')} in a cycle`;
      }
    }
    return undefined;
  }

  /** Whether loading the module, with all it imports, does nothing that could be noticed. */
  isInert(key: string): boolean {
    const { writes, reads, halfLoaded } = this.original(key);
    return writes.length === 0 && reads.size === 0 && ![...halfLoaded.values()].includes(true);
  }

  /** The modules that these import, directly or not, without them unless they import each other. */
  reachedFrom(keys: readonly string[], overlay: Overlay): Set<string> {
    const importsOf = (key: string): string[] =>
      this.stepsOf(key, overlay).flatMap((step) => ('load' in step ? [step.load] : []));
    const reached = new Set(keys.flatMap(importsOf));
    for (const key of reached) for (const next of importsOf(key)) reached.add(next);
    return reached;
  }

  private dependants(files: string[]): Set<string> {
    const found = new Set(files);
    for (const file of found) for (const importer of this.knowledge.importersOf(file)) found.add(importer);
    return found;
  }

  private stepsOf(key: string, { added, removed }: Overlay): Step[] {
    const gained = added.get(key);
    let steps = gained ? undefined : this.steps.get(key);
    if (!steps) {
      const { loads, effects } = this.knowledge.loading(key);
      const imports = [...loads, ...(gained ?? [])]
        .filter(({ lazy }) => !lazy)
        .map(({ target, start }) => ({ start, load: target }));
      const events = effects.map(({ effect, start }, index) => ({ start, effect, event: `${key}\n${index}` }));
      steps = [...imports, ...events].sort((a, b) => a.start - b.start);
      if (!gained) this.steps.set(key, steps);
    }
    return removed.size === 0
      ? steps
      : steps.filter((step) => !('load' in step && removed.has(edgeKey(key, step.load))));
  }

  private trace(start: string, overlay: Overlay): Trace {
    const trace: Trace = {
      writes: [],
      reads: new Map(),
      halfLoaded: new Map(),
      started: new Map(),
      finished: new Map(),
    };
    const stack: { key: string; steps: Step[]; next: number }[] = [];
    const enter = (key: string): void => {
      this.work += 1;
      trace.started.set(key, trace.started.size);
      stack.push({ key, steps: this.stepsOf(key, overlay), next: 0 });
    };
    enter(start);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const step = frame.steps[frame.next++];
      if (!step) {
        trace.finished.set(stack.pop()!.key, trace.finished.size);
      } else if ('load' in step) {
        const isHalfLoaded = trace.started.has(step.load) && !trace.finished.has(step.load);
        if (isHalfLoaded) trace.halfLoaded.set(edgeKey(frame.key, step.load), true);
        else if (overlay !== NO_OVERLAY) trace.halfLoaded.set(edgeKey(frame.key, step.load), false);
        if (!trace.started.has(step.load)) enter(step.load);
      } else if (step.effect === 'writes') {
        trace.writes.push(step.event);
      } else if (step.effect === 'reads') {
        trace.reads.set(step.event, trace.writes.length);
      }
    }
    return trace;
  }
}

/** Code that only reads may stop running, but must otherwise see the same writes. */
function firstChangedEffect(before: Trace, after: Trace): string | undefined {
  for (let index = 0; index < Math.max(before.writes.length, after.writes.length); index += 1) {
    if (before.writes[index] !== after.writes[index]) return after.writes[index] ?? before.writes[index];
  }
  for (const [event, writes] of after.reads) if (before.reads.get(event) !== writes) return event;
  return undefined;
}
