/** What a call of a test tool does to the program under test. */
export type Action =
  /** Replaces a module for all its importers, before anything loads: `jest.mock('./db')`. */
  | 'mock'
  /** Replaces or forgets a module from this point on, so what was loaded earlier keeps the old one. */
  | 'late-mock'
  /** Loads a fresh copy of a module, often with its imports or variables replaced: `proxyquire('./app', stubs)`. */
  | 'load'
  /** Loads the real module by name, past any mock: `jest.requireActual('./db')`. */
  | 'load-actual'
  /** Forgets every loaded module. */
  | 'reset'
  /** Replaces every module with a mock. */
  | 'automock'
  /** Replaces a member of the object that it is given: `sinon.stub(db, 'connect')`. */
  | 'spy'
  /** Replaces the global that it names. */
  | 'stub-global'
  | 'fake-timers'
  /** Names a module and changes nothing. */
  | 'nothing';

/** A library whose calls stand something else in for a part of the program. */
export interface TestTool {
  /** The packages, globals and variables through which it is called: `jest` in `jest.mock(…)`. */
  objects: readonly string[];
  /** By method; `()` is a call of the object itself. With two actions, the first is for a path, the second for an object. */
  methods: Readonly<Record<string, Action | readonly [Action, Action]>>;
}

export interface RunnerConfig {
  /** Names of its config files. */
  files: RegExp;
  /** Its section of package.json. */
  manifestKey?: string;
  /** Settings that name files which run before every test. */
  setUp: readonly string[];
  /** Settings that send an import elsewhere, by a regular expression or by a prefix. */
  redirects?: Readonly<Record<string, 'pattern' | 'prefix'>>;
  /** Functions whose result only repeats the aliases of the tsconfig. */
  aliasHelpers?: readonly string[];
  /** Settings that do for every test what a call does for one. */
  switches?: Readonly<Record<string, Action>>;
}

export interface TestRunner extends TestTool {
  name: string;
  /** Undefined for the runner that comes with Node. */
  package?: string;
  /** Set if all files run in one process: the hooks that, outside any suite, run for the tests of every file. */
  rootHooks?: readonly string[];
  config?: RunnerConfig;
  /** A folder whose files stand in for the packages of the same name, without any call. */
  packageMocks?: string;
}
