import type { Graph } from '../../../graph/graph';
import { obtain } from '../../../project/helpers/collections';
import { memoise } from '../../../project/helpers/memoise';
import type { ImportGraph, ModuleId } from '../import-graph';
import { LoadRisks } from './load-needs';
import { loadingOf } from '../loading';
import type { Replay } from '../replay';
import type { Starts } from '../starts';

/** A module that would load while a test or a script runs. */
interface LoadInRun {
  run: ModuleId;
  module: ModuleId;
}

/** Tests and scripts. Through a container they may begin to load more of the program, as long as it loads there. */
export class OtherRuns {
  private readonly risks: LoadRisks;
  /** By start and test, what the start loads today while the mocks of the test are in effect. */
  private readonly underMocks = new Map<string, Set<ModuleId>>();
  /** By test or script, all that it can load, at its top or later. */
  private readonly inReachOf = memoise((run: string) => loadingOf(this.graph).reachedFrom([run]));

  constructor(
    private readonly graph: Graph,
    private readonly imports: ImportGraph,
    private readonly replay: Replay,
    private readonly starts: Starts,
  ) {
    this.risks = new LoadRisks(graph);
  }

  /** One of the modules that a start gains, which may fail to load in a test or script that gets to the start. */
  firstFailing(start: ModuleId, gained: readonly ModuleId[]): LoadInRun | undefined {
    const { imports, starts } = this;
    for (const run of gained.length > 0 ? this.runsReaching(start) : []) {
      const isNew = (module: ModuleId): boolean => run === start || !starts.loadsToday(run, module);
      const module = gained.find((it) => isNew(it) && this.risks.mayFail(imports.keyOf(it), imports.keyOf(run)));
      if (module !== undefined) return { run, module };
    }
    return undefined;
  }

  /** A gained module that a test or script loads later today, perhaps only after setting what that module reads. */
  firstLoadedEarly(start: ModuleId, gained: readonly ModuleId[]): LoadInRun | undefined {
    const { imports, starts } = this;
    const loading = loadingOf(this.graph);

    const sensitive = gained.filter((it) => loading.eventsOf(imports.keyOf(it)).length > 0);
    for (const run of sensitive.length > 0 ? this.runsReaching(start) : []) {
      const inReach = this.inReachOf(imports.keyOf(run));
      const module = sensitive.find((it) => inReach.has(imports.keyOf(it)) && !starts.loadsToday(run, it));
      if (module !== undefined) return { run, module };
    }
    return undefined;
  }

  /** A mock keeps its module's imports from loading, such as one that connects. A container may load them regardless. */
  firstPastMocks(start: ModuleId, isWiring: (module: ModuleId) => boolean): LoadInRun | undefined {
    const { imports, replay, risks } = this;
    for (const run of this.runsReaching(start)) {
      const test = imports.keyOf(run);
      const files = risks.mockedIn(test).filter((it) => this.graph.modules.has(it));
      const preloaded = files.map((it) => imports.idOf(it));
      if (preloaded.length === 0 || preloaded.includes(start)) continue;
      const loadedFrom = (from: ModuleId): Int32Array =>
        replay.from(from, { stepsOf: imports.originalSteps, preloaded }).started;
      const before = obtain(
        this.underMocks,
        `${start} ${run}`,
        () => new Set([...loadedFrom(run), ...loadedFrom(start)]),
      );
      const acts = (module: ModuleId): boolean =>
        imports.originalSteps(module).some((step) => step < 0 && imports.events[~step]?.effect !== 'reads');
      const { started } = replay.from(start, { stepsOf: imports.currentSteps, preloaded });
      const module = started.find(
        (it) => !before.has(it) && !isWiring(it) && (acts(it) || risks.mayFail(imports.keyOf(it), test)),
      );
      if (module !== undefined) return { run, module };
    }
    return undefined;
  }

  /** The tests and scripts to check. One that imports the start at its top is checked as a start of its own. */
  private runsReaching(start: ModuleId): ModuleId[] {
    const { starts } = this;
    return (starts.isImportedLate(start) ? starts.above([start]) : [start]).filter((it) => starts.isTestOrScript(it));
  }
}
