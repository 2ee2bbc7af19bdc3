import { obtain, reachable } from '../../graph/collections';
import type { Knowledge } from '../knowledge';
import type { Load, LoadEvent } from './loading';

/** A change to what modules import, laid over the real imports. */
export interface ImportOverlay {
  /** Imports that a module gains; one with the same `start` as an existing import comes after it. */
  added: ReadonlyMap<string, readonly Load[]>;
  /** By module, the offsets of the imports that it loses. */
  removed: ReadonlyMap<string, ReadonlySet<number>>;
}

const NO_OVERLAY: ImportOverlay = { added: new Map(), removed: new Map() };

type Step = { start: number } & ({ load: string } | { event: string; effect: LoadEvent['effect'] });

/** What can be seen of loading one file. */
export interface Trace {
  /** Top-level code that changes something, in order. */
  writes: string[];
  /** Top-level code that only reads, with the number of writes before it. */
  reads: Map<string, number>;
  /** Whether each import found its module half loaded, as happens in a cycle. */
  halfLoaded: Map<string, boolean>;
  started: Map<string, number>;
  finished: Map<string, number>;
}

const shown = (key: string): string => key.split('\n')[0]!.replace(/^:/, '');

/** Plays out the loading of modules before and after a change of imports, from every file where loading can begin. */
export class LoadOrder {
  private readonly before = new Map<string, Trace>();
  private readonly steps = new Map<string, Step[]>();
  /** What the program loads only when it needs it, such as a subcommand. */
  private readonly onDemand: Set<string>;
  private readonly starts: Set<string>;
  /** Modules visited so far, by which a search decides when to stop. */
  work = 0;

  constructor(
    private readonly knowledge: Knowledge,
    /** Containers and their libraries, which a program may start loading. */
    private readonly isWiring: (key: string) => boolean,
  ) {
    const { project, graph, loading } = knowledge;
    const files = [...graph.modules.keys()];
    const lazyIn = (file: string): string[] =>
      loading.loadsOf(file).flatMap((load) => (load.lazy ? [load.target] : []));
    const lazy = files.flatMap(lazyIn);
    this.onDemand = new Set(files.filter((file) => graph.modules.get(file)!.file.role === 'source').flatMap(lazyIn));
    const unimported = files.filter((file) => loading.importersOf(file).length === 0 && !isWiring(file));
    this.starts = new Set([...project.entryPoints, ...project.publicFiles, ...lazy, ...unimported]);
  }

  original(start: string): Trace {
    return obtain(this.before, start, () => this.trace(start, NO_OVERLAY));
  }

  /** What would go differently, or undefined. Only what leads to a `changed` module is looked at. */
  difference(overlay: ImportOverlay, changed: Iterable<string>): string | undefined {
    const gainers = new Map<string, string[]>();
    for (const [file, loads] of overlay.added)
      for (const { target } of loads) obtain(gainers, target, () => []).push(file);
    const importers = (key: string): string[] => [
      ...this.knowledge.loading.importersOf(key),
      ...(gainers.get(key) ?? []),
    ];
    const played = new Set<string>();
    for (const start of reachable(changed, importers)) {
      if (!this.starts.has(start)) continue;
      const course = (importers(start).length === 0 && this.importsOf(start, overlay)) || start;
      const found = played.has(course) ? undefined : this.differenceFrom(start, overlay);
      if (found) return found;
      played.add(course);
    }
    return undefined;
  }

  /** What a file that only imports loads before and after. Thousands may import one barrel, and all load alike. */
  private importsOf(file: string, overlay: ImportOverlay): string | undefined {
    const { entryPoints, publicFiles } = this.knowledge.project;
    const both = [this.stepsOf(file, NO_OVERLAY), this.stepsOf(file, overlay)];
    const loads = both.map((steps) => steps.map((step) => ('load' in step ? step.load : undefined)));
    if (loads.flat().includes(undefined) || entryPoints.includes(file) || publicFiles.includes(file)) return undefined;
    return JSON.stringify(loads);
  }

  /** Whether loading the module, with all it imports, does nothing that could be noticed. */
  isInert(key: string): boolean {
    const { writes, reads, halfLoaded } = this.original(key);
    return writes.length === 0 && reads.size === 0 && halfLoaded.size === 0;
  }

  private differenceFrom(start: string, overlay: ImportOverlay): string | undefined {
    const before = this.original(start);
    const after = this.trace(start, overlay, before);
    const { entryPoints, publicFiles } = this.knowledge.project;
    const isProgram = entryPoints.includes(start) || publicFiles.includes(start);
    if (isProgram || this.onDemand.has(start)) {
      const isLoadedAnyway = (key: string): boolean =>
        !isProgram && entryPoints.every((entry) => this.original(entry).started.has(key));
      const isForeign = (key: string): boolean =>
        !before.started.has(key) && !this.isWiring(key) && !isLoadedAnyway(key);
      const extra = [...after.started.keys()].find(isForeign);
      if (extra) return `${start} would start loading ${shown(extra)}`;
    }
    const event = firstChangedEvent(before, after);
    if (event) return `${shown(event)} would load at another time from ${start}`;
    for (const [edge, isHalfLoaded] of after.halfLoaded) {
      if (isHalfLoaded !== before.halfLoaded.has(edge)) return `${edge.replace('\n', ' would import ')} in a cycle`;
    }
    return undefined;
  }

  private stepsOf(key: string, { added, removed }: ImportOverlay): Step[] {
    const { loading } = this.knowledge;
    const toSteps = (loads: readonly Load[]): Step[] =>
      loads.filter(({ lazy }) => !lazy).map(({ target, start }) => ({ start, load: target }));
    const inOrder = (steps: Step[]): Step[] => steps.sort((a, b) => (a.start === b.start ? 0 : a.start - b.start));
    const own = obtain(this.steps, key, () => {
      const events = loading.eventsOf(key).map((event, index) => ({ ...event, event: `${key}\n${index}` }));
      return inOrder([...toSteps(loading.loadsOf(key)), ...events]);
    });
    const [gained, lost] = [added.get(key), removed.get(key)];
    const kept = lost ? own.filter((step) => !('load' in step && lost.has(step.start))) : own;
    return gained ? inOrder([...kept, ...toSteps(gained)]) : kept;
  }

  private trace(start: string, overlay: ImportOverlay, before?: Trace): Trace {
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
      const steps = this.stepsOf(key, overlay);
      const isNewWiring = before && !before.started.has(key) && this.isWiring(key);
      stack.push({ key, steps: isNewWiring ? steps.filter((step) => 'load' in step) : steps, next: 0 });
    };
    enter(start);
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const step = frame.steps[frame.next++];
      if (!step) {
        trace.finished.set(stack.pop()!.key, trace.finished.size);
      } else if ('load' in step) {
        const isHalfLoaded = trace.started.has(step.load) && !trace.finished.has(step.load);
        if (isHalfLoaded || before?.halfLoaded.size) trace.halfLoaded.set(`${frame.key}\n${step.load}`, isHalfLoaded);
        if (!trace.started.has(step.load)) enter(step.load);
      } else if (step.effect === 'writes') {
        trace.writes.push(step.event);
      } else {
        trace.reads.set(step.event, trace.writes.length);
      }
    }
    return trace;
  }
}

/** Code that only reads may start or stop running, but must otherwise see the same writes. */
function firstChangedEvent(before: Trace, after: Trace): string | undefined {
  for (let index = 0; index < Math.max(before.writes.length, after.writes.length); index += 1) {
    if (before.writes[index] !== after.writes[index]) return after.writes[index] ?? before.writes[index];
  }
  for (const [event, writes] of after.reads) if ((before.reads.get(event) ?? writes) !== writes) return event;
  return undefined;
}
