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
  /** The setting that names another config to start from, and the name of that file if it names a folder. */
  preset?: { setting: string; file: string };
  /** Settings that send an import elsewhere, by a regular expression or by a prefix. */
  redirects?: Readonly<Record<string, 'pattern' | 'prefix'>>;
  /** Functions whose result only repeats the aliases of the tsconfig. */
  aliasHelpers?: readonly string[];
  /** Settings that say which files are tests. */
  testPatterns: readonly string[];
  /** Settings that do for every test what a call does for one. */
  switches?: Readonly<Record<string, Action>>;
}

/** A name that a test file gets from a module. */
export interface Export {
  from: string;
  /** `*` for the whole module. */
  exported: string;
  local?: string;
}

/** How to make a function that records its calls. */
export interface Spies {
  object: Export;
  /** The method that makes one. */
  create: string;
  /** The method of a spy that sets its result. Without one, `create` takes a function, and in TypeScript its type. */
  returning?: string;
  /** The type of a spy cannot stand for a generic or overloaded function. */
  losesGenerics?: true;
  /** A bare spy takes its type from its place, and then does not fit a generic function. One with a result does. */
  infersType?: true;
  /** Before this major version of the runner, `create` takes the types of the result and the parameters instead. */
  takesFunctionTypeSince?: number;
}

/** An assertion that `$value` is an instance of `$class`, made with `$assert`. */
export interface InstanceAssertion {
  assert: Export;
  text: string;
}

/** How a new test file is written. Of several choices, the first whose package the project has is taken, else the last. */
export interface TestWriting {
  /** The module that exports `describe` and `it`. */
  api: string;
  /** Set if they are globals too: the package that declares them, and the names that are global. */
  globals?: { types: string; names: readonly string[]; spies?: Spies };
  todo: string;
  spies: readonly Spies[];
  assertions: readonly InstanceAssertion[];
  /** Where it looks for tests by default; undefined if it finds them beside the source. */
  folder?: string;
  command: string;
  /** Flags with a value that a single file needs too, where the project's test script has them. */
  scriptFlags?: readonly string[];
}

export interface TestRunner extends TestTool {
  /** Reading an export that the mock of a module lacks throws. */
  checksMockedExports?: true;
  /** It has a `require` of its own, which fails for a package of ES modules even where Node's does not. */
  requiresNoEsModules?: true;
  name: string;
  /** Undefined for the runner that comes with Node. */
  package?: string;
  /** What starts it in a script, besides the name of its package. */
  otherCommands?: readonly string[];
  /** Set if all files run in one process: the hooks that, outside any suite, run for the tests of every file. */
  rootHooks?: readonly string[];
  /** The hooks in which a file puts back what it replaced. */
  cleanUpHooks?: readonly string[];
  writing: TestWriting;
  config?: RunnerConfig;
  /** A folder whose files stand in for the packages of the same name, without any call. */
  packageMocks?: string;
}
