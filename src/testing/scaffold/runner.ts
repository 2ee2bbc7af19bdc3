import { versionOf } from '../../containers/versions';
import { TEST_RUNNERS } from '../../ecosystem/testing';
import type { Export, InstanceAssertion, Spies, TestRunner } from '../../ecosystem/testing/types';
import type { Graph } from '../../graph/graph';
import { importsPackage } from '../../graph/modules';
import type { Module } from '../../graph/types';
import { UserError } from '../../project/user-error';
import type { Dialect } from '../../source/dialect';
import { parsedFile } from '../../source/parsed-files';
import { imported, type Code } from '../../wire/code/code';
import { scriptArguments } from './test-script';

const usesGlobal = ({ facts }: Module, names: readonly string[]): boolean =>
  facts.values.some((it) => it.kind === 'global' && names.includes(it.name));

/** Mocha's tests may take their spies from node:test, but never `describe`. */
function importsRunner(test: Module, runner: TestRunner): boolean {
  const { api } = runner.writing;
  const lendsSpies = TEST_RUNNERS.some(
    (it) => it !== runner && it.writing.spies.some(({ object }) => object.from === api),
  );
  return importsPackage(test, api) && !(lendsSpies && usesGlobal(test, ['describe', 'it']));
}

/** The runner that the nearest test shows, else that the test script starts, else that the package lists. */
export function runnerOf({ project }: Graph, home: Module, tests: readonly Module[]): TestRunner | undefined {
  const listed = TEST_RUNNERS.filter((it) => it.package && project.dependsOn(home.path, it.package));
  const ofTest = (test: Module): TestRunner | undefined => TEST_RUNNERS.find((it) => importsRunner(test, it));
  const typed = TEST_RUNNERS.find(({ writing: { globals } }) => globals && project.dependsOn(home.path, globals.types));
  const [nearest] = tests;
  const started = TEST_RUNNERS.find((it) => scriptArguments(project, home.path, it));
  // A package may have two runners. A test that imports chai and never mentions `jest` is one of mocha's.
  const hasHelpers = (test: Module, { writing }: TestRunner): boolean =>
    writing.assertions.some(({ assert }) => !assert.from.startsWith('node:') && importsPackage(test, assert.from));
  const namesNone = nearest && !listed.some(({ objects }) => usesGlobal(nearest, objects));
  const helped = namesNone ? listed.find((it) => hasHelpers(nearest, it)) : undefined;
  return (nearest && ofTest(nearest)) ?? helped ?? started ?? listed[0] ?? typed ?? tests.map(ofTest).find(Boolean);
}

export function runnerNamed(name: string): TestRunner {
  const runner = TEST_RUNNERS.find((it) => it.name === name);
  if (!runner)
    throw new UserError(`there is no runner "${name}"; choose ${TEST_RUNNERS.map((it) => it.name).join(', ')}`);
  return runner;
}

/** All that a test may get from any runner, so that no fake has such a name. */
export const RUNNER_NAMES = TEST_RUNNERS.flatMap(({ objects, writing }) => {
  const imports = [...writing.spies.map((it) => it.object), ...writing.assertions.map((it) => it.assert)];
  return ['describe', 'it', ...objects, ...imports.map(({ exported, local = exported }) => local)];
});

/** A runner's functions, as one test file is to name them. */
export class RunnerApi {
  readonly spies: Spies;
  readonly assertion: InstanceAssertion;
  private readonly globals: readonly string[];

  constructor(
    private readonly graph: Graph,
    readonly runner: TestRunner,
    private readonly dialect: Dialect,
    private readonly tests: readonly Module[],
  ) {
    const { api, globals, spies, assertions } = runner.writing;
    const has = (name: string): boolean => graph.project.dependsOn(dialect.path, name);
    const [nearest] = tests;
    const isImported = nearest !== undefined && importsPackage(nearest, api);
    // In an ES module, jest gives `describe` as a global but not `jest`.
    const lacksSpies = globals?.spies !== undefined && graph.project.settingsOf(dialect.path).moduleFormat === 'esm';
    const lacksTypes = dialect.typed && globals !== undefined && !has(globals.types);
    const usable = isImported || lacksSpies || lacksTypes ? undefined : globals;
    this.globals = usable?.names ?? [];
    const chosen = <Choice>(choices: readonly Choice[], exportOf: (choice: Choice) => Export): Choice =>
      choices.reduceRight((later, choice) => (has(exportOf(choice).from) ? choice : later));
    this.spies = usable?.spies ?? chosen(spies, ({ object }) => object);
    this.assertion = chosen(assertions, ({ assert }) => assert);
  }

  /** What tells a spy that it stands for a function of this type. */
  typeArgumentsFor(type: Code): Code {
    const { runner, graph, dialect, spies } = this;
    const version = runner.package && versionOf(graph.project, dialect.path, runner.package);
    const isOlder = Number.parseInt(version ?? '', 10) < (spies.takesFunctionTypeSince ?? 0);
    return isOlder ? ['<ReturnType<', ...type, '>, Parameters<', ...type, '>>'] : ['<', ...type, '>'];
  }

  /** `describe`, `it` or `it.todo`. */
  call(path: string): Code {
    const [exported = path, ...members] = path.split('.');
    return [...this.name({ from: this.runner.writing.api, exported }), ...members.map((it) => `.${it}`)];
  }

  name({ from, exported, local = exported }: Export): Code {
    if (this.globals.includes(local)) return [local];
    return [imported({ specifier: from, exported: exported === '*' ? this.wholeModule(from) : exported, local })];
  }

  /** Whether `import sinon` or `import * as sinon` works depends on the compiler, so other tests decide. */
  private wholeModule(specifier: string): string {
    if (this.dialect.syntax === 'commonjs') return '=';
    const user = this.tests.find((it) => importsPackage(it, specifier));
    const bindings = user ? parsedFile(this.graph.project, user.path).imports : [];
    const isDefault = bindings.some((it) => it.specifier === specifier && it.exported === 'default');
    return isDefault ? 'default' : '*';
  }
}
