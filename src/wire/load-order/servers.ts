import { append, obtain } from '../../project/helpers/collections';
import { baseName } from '../../project/paths';
import type { EventId, ImportGraph, ModuleId } from './import-graph';
import type { Crossing, Replay, Trace } from './replay';
import { loadingOf } from './loading';
import type { Graph } from '../../graph/graph';

/**
 * The handlers that one server loads. They share a process, so one may load the modules of another, as long as those
 * only read and still come after the writes that they could count on. Nothing is assumed about the order of handlers.
 */
export class Server {
  /** What the file that hands them to the framework has loaded by then. */
  readonly preloaded = new Set<ModuleId>();
  private readonly traces = new Map<ModuleId, Trace>();
  private readonly modules = new Set<ModuleId>();
  private readonly allWrites = new Set<EventId>();
  private readonly writesBefore = new Map<EventId, Set<EventId>>();
  /** They are loaded as requests come, and not all at the start in an order that the program may depend on. */
  private readonly loadsOnDemand: boolean;

  constructor(
    graph: Graph,
    private readonly imports: ImportGraph,
    replay: Replay,
    host: string,
    handlers: readonly string[],
  ) {
    const { project, modules } = graph;
    const loading = loadingOf(graph);
    const stepsOf = imports.originalSteps;
    this.loadsOnDemand = !modules.has(host);
    if (!this.loadsOnDemand) {
      const { text } = project.read(host);
      const folders = new Set(handlers.map((file) => baseName(project.hosted.get(file)?.folder ?? '')));
      const ownImports = modules.get(host)?.facts.imports ?? [];
      const isInImport = (at: number): boolean => ownImports.some(({ start, end }) => start <= at && at < end);
      // The call that loads the handlers cannot come before the first string that names their folder.
      const strings = [...text.matchAll(/([\w.-]+)\/?['"`]/g)];
      const call = strings.find((it) => folders.has(it[1] ?? '') && !isInImport(it.index))?.index ?? 0;
      const earlier = loading.eagerLoadsOf(host).filter(({ start }) => start < call);
      for (const { target } of earlier) {
        const { started } = replay.from(imports.idOf(target), { stepsOf, preloaded: this.preloaded });
        for (const module of started) this.preloaded.add(module);
      }
    }
    for (const handler of handlers.map((file) => imports.idOf(file))) {
      const trace = replay.from(handler, { stepsOf, preloaded: this.preloaded });
      this.traces.set(handler, trace);
      for (const module of trace.started) this.modules.add(module);
      const writes = this.writesOf(trace);
      for (const write of writes) this.allWrites.add(write);
      trace.reads.forEach((read, at) => {
        const before = obtain(this.writesBefore, read, () => new Set());
        for (const write of writes.slice(0, trace.writesSeen[at])) before.add(write);
      });
    }
  }

  originalTrace(handler: ModuleId): Trace | undefined {
    return this.traces.get(handler);
  }

  loads(module: ModuleId): boolean {
    return this.modules.has(module);
  }

  /** Top-level code that reads in `trace` and not in `other`, and runs there before a write that it could count on. */
  misplacedRead(trace: Trace, other: Trace): Crossing | undefined {
    const staying = new Set(other.reads);
    const turnOf = new Map(this.writesOf(trace).map((write, at) => [write, at]));
    for (const [at, read] of trace.reads.entries()) {
      if (staying.has(read)) continue;
      for (const write of this.loadsOnDemand ? (this.writesBefore.get(read) ?? []) : this.allWrites)
        if ((turnOf.get(write) ?? Infinity) >= (trace.writesSeen[at] ?? 0)) return { read, write };
    }
    return undefined;
  }

  private writesOf({ turns }: Trace): EventId[] {
    return turns.filter((event) => this.imports.events[event]?.effect === 'writes');
  }
}

/** The server of each handler. */
export function serversOf(graph: Graph, imports: ImportGraph, replay: Replay): Map<ModuleId, () => Server> {
  const { entryPoints, hosted, publicFiles } = graph.project;
  const published = new Set(publicFiles);
  const handlers = new Map<string, string[]>();
  for (const file of entryPoints) {
    const host = hosted.get(file)?.server;
    if (host !== undefined && !published.has(file)) append(handlers, host, file);
  }
  return new Map(
    [...handlers].flatMap(([host, files]) => {
      let server: Server | undefined;
      const get = (): Server => (server ??= new Server(graph, imports, replay, host, files));
      return files.map((file): [ModuleId, () => Server] => [imports.idOf(file), get]);
    }),
  );
}
