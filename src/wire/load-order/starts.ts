import { obtain, reachable } from '../../project/helpers/collections';
import type { ImportGraph, ModuleId } from './import-graph';
import type { Replay, Trace } from './replay';
import { serversOf, type Server } from './servers';
import { loadingOf } from './loading';
import type { Graph } from '../../graph/graph';

/** Every file at which loading can begin, and what it loads today. */
export class Starts {
  /** By entry point, its place in the project's list. */
  private readonly entries: Map<ModuleId, number>;
  private readonly programs: Set<ModuleId>;
  /** What a program loads only when it needs it, such as a subcommand. */
  private readonly onDemand = new Set<ModuleId>();
  /** The same, with what tests load as they run. */
  private readonly importedLate = new Set<ModuleId>();
  /** The files that nothing imports. */
  private readonly unimported = new Set<ModuleId>();
  private readonly all: Set<ModuleId>;
  private readonly servers: Map<ModuleId, () => Server>;
  private readonly traces = new Map<ModuleId, Trace>();
  private readonly loaded = new Map<ModuleId, Set<ModuleId>>();

  constructor(
    graph: Graph,
    private readonly imports: ImportGraph,
    private readonly replay: Replay,
    isWiring: (key: string) => boolean,
  ) {
    const { project } = graph;
    const loading = loadingOf(graph);
    this.entries = new Map(project.entryPoints.map((file, at) => [imports.idOf(file), at]));
    this.programs = new Set([...this.entries.keys(), ...project.publicFiles.map((file) => imports.idOf(file))]);
    this.servers = serversOf(graph, imports, replay);
    for (const { path, file } of graph.modules.values()) {
      if (loading.importersOf(path).length === 0 && !isWiring(path)) this.unimported.add(imports.idOf(path));
      for (const { target } of loading.loadsOf(path).filter(({ lazy }) => lazy)) {
        this.importedLate.add(imports.idOf(target));
        if (file.role === 'source') this.onDemand.add(imports.idOf(target));
      }
    }
    this.all = new Set([...this.programs, ...this.unimported, ...this.importedLate]);
  }

  addProgram(start: ModuleId): void {
    this.all.add(start);
    this.programs.add(start);
  }

  /** Those that lead to any of these modules, nearest first. */
  above(modules: Iterable<ModuleId>): ModuleId[] {
    return [...reachable(modules, this.imports.importersOf)].filter((module) => this.all.has(module));
  }

  /** The entry points that lead to any of these modules, in the project's order. */
  entriesAbove(modules: Iterable<ModuleId>): ModuleId[] {
    const rank = (module: ModuleId): number => this.entries.get(module) ?? -1;
    return this.above(modules)
      .filter((module) => rank(module) >= 0)
      .sort((a, b) => rank(a) - rank(b));
  }

  isProgram(start: ModuleId): boolean {
    return this.programs.has(start);
  }

  isTestOrScript(start: ModuleId): boolean {
    return this.unimported.has(start) && !this.programs.has(start);
  }

  isImportedLate(start: ModuleId): boolean {
    return this.importedLate.has(start);
  }

  loadsToday(start: ModuleId, module: ModuleId): boolean {
    return obtain(this.loaded, start, () => new Set(this.originalTrace(start).started)).has(module);
  }

  serverOf(start: ModuleId): Server | undefined {
    return this.servers.get(start)?.();
  }

  originalTrace(start: ModuleId): Trace {
    const play = (): Trace => this.replay.from(start, { stepsOf: this.imports.originalSteps });
    return this.serverOf(start)?.originalTrace(start) ?? obtain(this.traces, start, play);
  }

  /** Tells which modules a start may begin to load. A test or a script is held only to what loads there. */
  allowanceOf(start: ModuleId): (module: ModuleId) => boolean {
    const server = this.serverOf(start);
    if (server) return (module) => server.loads(module);
    if (this.programs.has(start)) return () => false;
    if (!this.onDemand.has(start)) return () => true;
    let entries: ModuleId[] | undefined;
    // Every program that can get here has loaded it anyway.
    return (module) => (entries ??= this.entriesAbove([start])).every((entry) => this.loadsToday(entry, module));
  }
}
