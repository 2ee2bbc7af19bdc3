import { reachable } from '../../graph/collections';
import type { Graph } from '../../graph/graph';
import type { Loading } from './loading';

/** Tools that load a module named by a string, often with some of its imports replaced. */
const LOADS_BY_NAME = /\b(?:proxyquire|rewire|esmock|requireActual|importActual)\b[\w$.()]*?\(\s*['"]([^'"\n]+)['"]/g;
const REPLACES_MODULES =
  /\b(?:(?:jest|vi)\.(?:mock|doMock|unstable_mockModule)|mock\.module|td\.replace(?:Esm)?|registerMock)\s*\(|\brequire\.cache\b/;

const NAMES_REPLACED =
  /\b(?:mock|doMock|unstable_mockModule|module|replace(?:Esm)?|registerMock|require\.resolve)\s*\(\s*(?:import\()?['"]([^'"\n]+)['"]/g;

/** Where tests depend on which module imports which, so that moving an import would defeat a mock. */
export class MockedModules {
  private found: { named: Set<string>; underMocks: Set<string> } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly loading: Loading,
  ) {}

  isLoadedByName(file: string): boolean {
    return this.scan().named.has(file);
  }

  runsWithMocks(file: string): boolean {
    return this.scan().underMocks.has(file);
  }

  /**
   * Whether the test replaces modules. If so, `replaced` are those it names and all they load, whose constructors
   * do not run in it.
   */
  mocksOf(test: string): { replaced: ReadonlySet<string> } | undefined {
    const { project } = this.graph;
    const { text } = project.read(test);
    if (!REPLACES_MODULES.test(text)) return undefined;
    const named = Array.from(text.matchAll(NAMES_REPLACED), ([, specifier]) =>
      project.resolve(test, specifier!, 'import'),
    );
    const files = named.flatMap((it) => (it.kind === 'file' ? it.path : []));
    return { replaced: reachable(files, (key) => this.loading.loadsOf(key).map((it) => it.target)) };
  }

  private scan(): NonNullable<MockedModules['found']> {
    if (this.found) return this.found;
    const { project, modules } = this.graph;
    const named = new Set<string>();
    const mocking: string[] = [];
    for (const { path, file } of modules.values()) {
      if (file.role !== 'test') continue;
      const { text } = project.read(path);
      if (REPLACES_MODULES.test(text)) mocking.push(path);
      for (const [, specifier = ''] of text.matchAll(LOADS_BY_NAME)) {
        const resolution = project.resolve(path, specifier, 'require');
        if (resolution.kind === 'file') named.add(resolution.path);
      }
    }
    const underMocks = reachable([...mocking, ...named], (key) => this.loading.loadsOf(key).map((it) => it.target));
    return (this.found = { named, underMocks });
  }
}
