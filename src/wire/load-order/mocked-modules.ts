import { isCapitalised } from '../../project/syntax';
import type { Double } from '../../graph/doubles/types';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Referent } from '../../graph/types';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import { loadingOf } from './loading';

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

const hidingClasses = memoiseWeakly(({ doubles }: Graph) =>
  // A mock of a class keeps its dependencies from being built, which a container would build regardless. And a
  // container may import a class from its own file, past a mock of the barrel.
  memoise((mocked: string): boolean =>
    doubles
      .exportsOf(mocked)
      .some((it) => it.kind === 'class' && (it.module.path !== mocked || lineageOf(it).some(hasDefaults))),
  ),
);

/** Whether it matters to the double which file builds or imports a class, so that moving a `new` could defeat it. */
function dependsOnWiring(graph: Graph, double: Double): boolean {
  const { doubles } = graph;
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
      return doubles.runs.filesOf(double).some(hidingClasses(graph));
    case 'member':
      return doubles.replacedBy(double).some(isClass);
  }
}

/** By file, a double that would act differently if the file handed the building of classes to other code, or took it on. */
export const doublesInTheWay = memoiseWeakly((graph: Graph): ReadonlyMap<string, Double> => {
  const { runs } = graph.doubles;
  return runs.loadedUnder(runs.all.filter((it) => dependsOnWiring(graph, it)));
});

/**
 * What stands in the way of writing `new` expressions into a test. `replaced` are the files that it mocks and all
 * that they load, whose constructors do not run in it.
 */
export function mocksIn(graph: Graph, test: string): { obstacle?: Double; hasMocks: boolean; replaced: Set<string> } {
  const { runs } = graph.doubles;
  const loading = loadingOf(graph);
  const doubles = runs.inEffectIn(test).filter((it) => it.kind !== 'member' || dependsOnWiring(graph, it));
  const isObstacle = (double: Double): boolean => {
    if (double.kind !== 'redirect') return double.kind !== 'mock' && double.kind !== 'load-actual';
    const loaded = loading.reachedFrom([test]);
    return runs.filesOf(double).some((it) => loaded.has(it));
  };
  const mocked = doubles.flatMap((it) => (it.kind === 'mock' ? runs.filesOf(it) : []));
  return { obstacle: doubles.find(isObstacle), hasMocks: doubles.length > 0, replaced: loading.reachedFrom(mocked) };
}

/** In ES5, and in an object of dependencies, a default does not stand right after its parameter. */
const hasDefaults = ({ facts: { form, sites, lookups, ownConstructor } }: ClassNode): boolean =>
  !!ownConstructor?.parameters.some((it) => it.default) ||
  [...sites, ...(form === 'function' ? lookups : [])].some(
    ({ place, use }) => place === 'constructor' && use.kind !== 'thrown',
  );
