import { versionOf } from '../../containers/versions';
import { TEST_RUNNERS } from '../../ecosystem/testing';
import { nodeTest } from '../../ecosystem/testing/node-test';
import type { Export, InstanceAssertion, Spies, TestRunner } from '../../ecosystem/testing/types';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { UserError } from '../../project/user-error';
import type { Dialect } from '../../source/dialect';
import { parsedFile } from '../../source/parsed-files';
import { imported, type Code } from '../../wire/code/code';
import { scriptArguments } from './test-script';

const importsFrom = ({ facts }: Module, specifier: string): boolean =>
  facts.imports.some((it) => it.specifier === specifier);

/** The runner that the nearest test shows, else that the test script starts, else that the package lists. */
export function runnerOf({ project }: Graph, home: Module, tests: readonly Module[]): TestRunner | undefined {
  const listed = TEST_RUNNERS.filter((it) => it.package && project.dependsOn(home.path, it.package));
  const ofTest = (test: Module): TestRunner | undefined =>
    TEST_RUNNERS.find(({ writing }) => importsFrom(test, writing.api) && writing.api !== nodeTest.writing.api) ??
    // Mocha's tests may take their spies from node:test, but never `describe`.
    (importsFrom(test, nodeTest.writing.api) && !usesGlobalSuites(test) ? nodeTest : undefined);
  const typed = TEST_RUNNERS.filter(
    ({ writing: { globals } }) => globals && project.dependsOn(home.path, globals.types),
  );
  const [nearest] = tests;
  const started = TEST_RUNNERS.find((it) => scriptArguments(project, home.path, it));
  // A package may have two runners. A test that imports chai and never mentions `jest` is one of mocha's.
  const hasHelpers = (test: Module, { writing }: TestRunner): boolean =>
    writing.assertions.some(({ assert }) => !assert.from.startsWith('node:') && importsFrom(test, assert.from));
  const callsAnother = (test: Module): boolean =>
    test.facts.values.some((it) => it.kind === 'global' && listed.some(({ objects }) => objects.includes(it.name)));
  const helped = nearest && !callsAnother(nearest) ? listed.find((it) => hasHelpers(nearest, it)) : undefined;
  return (nearest && ofTest(nearest)) ?? helped ?? started ?? listed[0] ?? typed[0] ?? tests.map(ofTest).find(Boolean);
}

const usesGlobalSuites = ({ facts }: Module): boolean =>
  facts.values.some((it) => it.kind === 'global' && (it.name === 'describe' || it.name === 'it'));

export function runnerNamed(name: string): TestRunner {
  const runner = TEST_RUNNERS.find((it) => it.name === name);
  if (!runner)
    throw new UserError(`there is no runner "${name}"; choose ${TEST_RUNNERS.map((it) => it.name).join(', ')}`);
  return runner;
}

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
    const isImported = nearest !== undefined && importsFrom(nearest, api);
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
    const user = this.tests.find((it) => importsFrom(it, specifier));
    const bindings = user ? [...parsedFile(this.graph.project, user.path).bindings.values()] : [];
    const isDefault = bindings.some(
      (it) => it.kind === 'import' && it.specifier === specifier && it.exported === 'default',
    );
    return isDefault ? 'default' : '*';
  }
}
