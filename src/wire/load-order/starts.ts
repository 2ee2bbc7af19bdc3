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
    this.all = new Set(this.programs);
    for (const { path, file } of graph.modules.values()) {
      if (loading.importersOf(path).length === 0 && !isWiring(path)) this.all.add(imports.idOf(path));
      for (const { target } of loading.loadsOf(path).filter(({ lazy }) => lazy)) {
        this.all.add(imports.idOf(target));
        if (file.role === 'source') this.onDemand.add(imports.idOf(target));
      }
    }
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

  serverOf(start: ModuleId): Server | undefined {
    return this.servers.get(start)?.();
  }

  originalTrace(start: ModuleId): Trace {
    const play = (): Trace => this.replay.from(start, { stepsOf: this.imports.originalSteps });
    return this.serverOf(start)?.originalTrace(start) ?? obtain(this.traces, start, play);
  }

  /** Tells which modules a start may begin to load. Undefined for a test or a script, which may load any. */
  allowanceOf(start: ModuleId): ((module: ModuleId) => boolean) | undefined {
    const server = this.serverOf(start);
    if (server) return (module) => server.loads(module);
    if (this.programs.has(start)) return () => false;
    if (!this.onDemand.has(start)) return undefined;
    const loadedBy = (entry: ModuleId): Set<ModuleId> =>
      obtain(this.loaded, entry, () => new Set(this.originalTrace(entry).started));
    let entries: ModuleId[] | undefined;
    // Every program that can get here has loaded it anyway.
    return (module) => (entries ??= this.entriesAbove([start])).every((entry) => loadedBy(entry).has(module));
  }
}
