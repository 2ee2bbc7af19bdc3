import { isCapitalised } from '../../project/syntax';
import type { Double } from '../../graph/doubles/types';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Referent } from '../../graph/types';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { loadingOf, type Loading } from './loading';

const WHAT_IT_DOES: Record<Double['kind'], string> = {
  mock: 'replaces a module with a mock',
  'late-mock': 'replaces or reloads modules as it runs',
  redirect: 'sends an import to another module',
  load: 'loads a module by name, and may replace its imports',
  'load-actual': 'loads a module by name',
  reset: 'reloads the modules',
  member: 'replaces an exported class',
};

export const describeDouble = ({ file, kind }: Double): string => `${file} ${WHAT_IT_DOES[kind]}`;

/** A capital letter marks a package's class, but not in `process.env.STAGE`. */
const isClass = (referent: Referent): boolean =>
  referent.kind === 'class' ||
  (referent.kind === 'external' && referent.source !== 'process' && isCapitalised(referent.path.at(-1)));

/** Where tests depend on which file builds or imports a class, so that moving a `new` would defeat a mock. */
export class MockedModules {
  private underMocks: Map<string, Double> | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly loading: Loading,
  ) {}

  isLoadedByName(file: string): boolean {
    return this.graph.doubles.isLoadedByName(file);
  }

  /** A double that would act differently if this file left the building of its classes to other code, or took it over. */
  obstacleIn(file: string): Double | undefined {
    const { runs } = this.graph.doubles;
    this.underMocks ??= runs.loadedUnder(runs.all.filter((it) => this.dependsOnWiring(it)));
    return this.underMocks.get(file);
  }

  /**
   * What stands in the way of writing `new` expressions into a test. `replaced` are the files that it mocks and all
   * that they load, whose constructors do not run in it.
   */
  inTest(test: string): { obstacle: Double | undefined; hasMocks: boolean; replaced: ReadonlySet<string> } {
    const { runs } = this.graph.doubles;
    const doubles = runs.inEffectIn(test).filter((it) => it.kind !== 'member' || this.dependsOnWiring(it));
    const isObstacle = (double: Double): boolean => {
      if (double.kind !== 'redirect') return double.kind !== 'mock' && double.kind !== 'load-actual';
      const loaded = this.loading.reachedFrom([test]);
      return runs.filesOf(double).some((it) => loaded.has(it));
    };
    const mocked = doubles.flatMap((it) => (it.kind === 'mock' ? runs.filesOf(it) : []));
    return {
      obstacle: doubles.find(isObstacle),
      hasMocks: doubles.length > 0,
      replaced: this.loading.reachedFrom(mocked),
    };
  }

  private dependsOnWiring(double: Double): boolean {
    const { doubles } = this.graph;
    switch (double.kind) {
      case 'late-mock':
      case 'load':
        return true;
      case 'load-actual':
      case 'reset':
        return false;
      // A package has one name everywhere, but a file is spelt differently from the container.
      case 'redirect':
        return doubles.runs.filesOf(double).length > 0;
      case 'mock':
        return doubles.runs.filesOf(double).some(this.hidesClasses);
      case 'member':
        return doubles.replacedBy(double).some(isClass);
    }
  }

  /**
   * A mock of a class keeps its dependencies from being built, which a container would build regardless. And a
   * container may import a class from its own file, past a mock of the barrel.
   */
  private readonly hidesClasses = memoise((mocked: string): boolean =>
    this.graph.doubles
      .exportsOf(mocked)
      .some((it) => it.kind === 'class' && (it.module.path !== mocked || lineageOf(it).some(hasDefaults))),
  );
}

/** In ES5, and in an object of dependencies, a default does not stand right after its parameter. */
const hasDefaults = ({ facts: { form, sites, lookups, ownConstructor } }: ClassNode): boolean =>
  !!ownConstructor?.parameters.some((it) => it.default) ||
  [...sites, ...(form === 'function' ? lookups : [])].some(
    ({ place, use }) => place === 'constructor' && use.kind !== 'thrown',
  );

export const mockedModulesOf = memoiseWeakly((graph: Graph) => new MockedModules(graph, loadingOf(graph)));
