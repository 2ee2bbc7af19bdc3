import { obtain } from '../../project/helpers/collections';
import type { LoadEffect } from './load-effects';
import type { Load, Loading } from './loading';

/** Modules and events are numbered, since loading is played out millions of steps at a time. */
export type ModuleId = number;
export type EventId = number;

/** What a module does next as it loads: it imports the module with this id, or, if negative, runs the event `~step`. */
export type LoadStep = number;

/** How the imports of one module differ from those in its file. */
export interface ImportEdit {
  /** One with the same `start` as an existing import comes after it. */
  added: readonly Load[];
  /** The offsets of the imports that it loses. */
  removed?: ReadonlySet<number>;
}

interface PlacedStep {
  start: number;
  step: LoadStep;
}

const byPlace = (a: PlacedStep, b: PlacedStep): number => (a.start === b.start ? 0 : a.start - b.start);

/** What each module imports and runs as it loads: as the project has it, and with the edits made so far. */
export class ImportGraph {
  readonly events: { module: ModuleId; effect: LoadEffect }[] = [];
  private readonly keys: string[] = [];
  private readonly ids = new Map<string, ModuleId>();
  private readonly placed: (PlacedStep[] | undefined)[] = [];
  private readonly original: (LoadStep[] | undefined)[] = [];
  private readonly edited: (LoadStep[] | undefined)[] = [];
  private readonly importers: (Set<ModuleId> | undefined)[] = [];

  private readonly parentsSeen: (number | undefined)[] = [];

  constructor(private readonly loading: Loading) {}

  idOf(key: string): ModuleId {
    return obtain(this.ids, key, () => {
      for (const table of [this.placed, this.original, this.edited, this.importers, this.parentsSeen])
        table.push(undefined);
      return this.keys.push(key) - 1;
    });
  }

  keyOf(module: ModuleId): string {
    return this.keys[module] ?? '';
  }

  readonly originalSteps = (module: ModuleId): readonly LoadStep[] =>
    (this.original[module] ??= this.placedSteps(module).map(({ step }) => step));

  readonly currentSteps = (module: ModuleId): readonly LoadStep[] => this.edited[module] ?? this.originalSteps(module);

  /** Those that import it now or did before, at once or on demand. */
  readonly importersOf = (module: ModuleId): Set<ModuleId> =>
    (this.importers[module] ??= new Set(this.loading.importersOf(this.keyOf(module)).map((key) => this.idOf(key))));

  /** How many of the modules that load it the module looks at through `module.parent`. */
  parentsSeenBy(module: ModuleId): number {
    return (this.parentsSeen[module] ??= this.loading.parentsSeenBy(this.keyOf(module)));
  }

  /** Adds a module that is no file, and that only imports `target`, at the offset 0. */
  define(key: string, target: string): ModuleId {
    const [module, step] = [this.idOf(key), this.idOf(target)];
    this.placed[module] = [{ start: 0, step }];
    this.importersOf(step).add(module);
    return module;
  }

  /** Puts this edit in place of the module's last one, and gives a function that takes it back. */
  edit(module: ModuleId, { added, removed }: ImportEdit): () => void {
    const previous = this.edited[module];
    const kept = this.placedSteps(module).filter(({ start, step }) => step < 0 || !removed?.has(start));
    const gained = this.place(added);
    this.edited[module] = [...kept, ...gained].sort(byPlace).map(({ step }) => step);
    const newlyImported = gained.map(({ step }) => this.importersOf(step)).filter((it) => !it.has(module));
    for (const importers of newlyImported) importers.add(module);
    return () => {
      this.edited[module] = previous;
      for (const importers of newlyImported) importers.delete(module);
    };
  }

  private place(loads: readonly Load[]): PlacedStep[] {
    return loads.filter(({ lazy }) => !lazy).map(({ target, start }) => ({ start, step: this.idOf(target) }));
  }

  private placedSteps(module: ModuleId): PlacedStep[] {
    const key = this.keyOf(module);
    const number = (effect: LoadEffect): LoadStep => ~(this.events.push({ module, effect }) - 1);
    return (this.placed[module] ??= [
      ...this.place(this.loading.loadsOf(key)),
      ...this.loading.eventsOf(key).map(({ start, effect }) => ({ start, step: number(effect) })),
    ].sort(byPlace));
  }
}
