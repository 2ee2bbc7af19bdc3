import { DECORATOR_POLYFILLS } from '../../ecosystem/packages/process-patches';
import { DEFAULT_RUNNER } from '../../ecosystem/testing';
import type { Graph } from '../../graph/graph';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { isSourceName, isTypeScript } from '../../project/discovery/file-kinds';
import { listed } from '../../project/helpers/listed';
import { leavesRoot } from '../../project/paths';
import { contains, endOf, isNamed, spanOf } from '../../project/syntax';
import { UserError } from '../../project/user-error';
import { changedClass, NO_CHANGE, type Codemod } from '../../source/change';
import { destinationLike, dialectOf, type Dialect } from '../../source/dialect';
import { specifierOfFile } from '../../source/imports/specifiers';
import { exportedName, exportsOf } from '../../source/module-exports';
import { lowerFirst, Names } from '../../source/names';
import { parsedFile } from '../../source/parsed-files';
import { writesReturnTypesLike } from '../../source/habits/return-types';
import type { SourceModule } from '../../source/source-module';
import { imported, type Code } from '../../wire/code/code';
import { Arguments, type ArgumentToFake } from './arguments';
import { codeOf } from './class-code';
import { DependencyUse } from './dependency-use';
import { testPathFor, testsNear } from './location';
import { realIoOf } from './real-io';
import { RUNNER_NAMES, RunnerApi, runnerNamed, runnerOf } from './runner';
import { commandFor } from './test-script';
import { PARTIAL, SET_UP, testText } from './test-text';
import type { TypedConstructor } from './typed-constructor';
import { usesOfArguments, type ArgumentUses } from './uses';

export interface ScaffoldOptions {
  runner?: string;
  /** The test's path from the project root. */
  out?: string;
  /** The class's parameters have been narrowed as far as they can be. */
  narrow?: boolean;
}

export interface Scaffold {
  codemod: Codemod;
  file: string;
  /** What runs a test, given its file. */
  command: string[];
}

const GLOBALS_PRAGMA = /^\/\* ?(eslint-env|globals?) [\w ,:]+\*\//gm;
const FUNCTION_CALLBACK = /^\s*describe\(.*, (function ?\(\)) \{/m;
const MOST_NAMED = 3;

/** The class, or the nearest base, whose constructor does more with the arguments of `new` than pass them all on. */
const declaringClass = (node: ClassNode): ClassNode | undefined =>
  lineageOf(node).find(({ facts: { ownConstructor: own } }) => own && !own.superCalls.some((it) => it.forwardsAll));

/** The class as the test imports it. */
function importOf({ project }: Graph, node: ClassNode, { path, extensions }: Dialect): Code {
  const { name, facts, module } = node;
  const refuse = (problem: string): never => {
    throw new UserError(`${module.path}: a test cannot build ${name}, because ${problem}`);
  };
  if (facts.abstract) {
    const [concrete] = node.subclasses;
    refuse(`it is abstract; scaffold a subclass${concrete ? ` such as ${concrete.name}` : ''}`);
  }
  const hidden = declaringClass(node)?.facts.ownConstructor?.accessibility;
  if (hidden) refuse(`its constructor is ${hidden}; make it public`);
  const source = parsedFile(project, module.path);
  const binding = source.bindings.get(facts.name);
  const isBound = binding && contains(spanOf(binding.statement), facts);
  const reference = (exported: string, local: string): Code => [
    imported({ specifier: specifierOfFile(path, module.path, extensions), file: module.path, exported, local }),
  ];
  const exports = exportsOf(source);
  const exported =
    (isBound ? exportedName(source, facts.name) : undefined) ??
    exports.find(({ value }) => value.type !== 'NewExpression' && endOf(value) === facts.end)?.exported;
  if (exported) return reference(exported, name);
  // `module.exports = new Controller()` still leads to the class, though TypeScript would not know its type.
  const instance = exports.find(({ value }) => value.type === 'NewExpression' && isNamed(value.callee, facts.name));
  if (instance && isBound && !module.facts.types)
    return [...reference(instance.exported, `shared${name}`), '.constructor'];
  return refuse('its file does not export the class itself; export it');
}

function argumentsOf(
  graph: Graph,
  node: ClassNode,
  subject: Code,
  typed: TypedConstructor | undefined,
): Pick<ArgumentUses, 'fields'> & { wanted: ArgumentToFake[] } {
  const declaring = declaringClass(node);
  const code = declaring && codeOf(graph, declaring);
  const declared = (declaring?.facts.ownConstructor?.parameters ?? []).filter(({ rest }) => !rest);
  const count = typed?.parameters.length ?? declared.length;
  const { uses, fields } = usesOfArguments(graph, node, count);
  const wanted = Array.from({ length: count }, (_, index): ArgumentToFake => {
    const [own, use = new DependencyUse()] = [typed?.parameters[index], uses[index]];
    const name = declared[index]?.name ?? own?.name ?? `argument${index + 1}`;
    const path = ['ConstructorParameters<typeof ', ...subject, `>[${index}]`];
    const place =
      own &&
      typed?.fakes.settled({ type: own.type, path: own.isOptional ? ['NonNullable<', ...path, '>'] : path, use, name });
    return { pattern: code?.constructor?.params[index], name, use, place, isOptional: own?.isOptional ?? false };
  });
  return { wanted, fields };
}

/** A name that starts with `_` is private by convention. */
function publicMethods(graph: Graph, node: ClassNode): string[] {
  const names = lineageOf(node).flatMap((owner) => {
    const { hidden } = codeOf(graph, owner);
    return owner.facts.methods.flatMap(({ name, kind }) =>
      kind === 'set' || hidden.has(name) || /^[_#]/.test(name) ? [] : name,
    );
  });
  return [...new Set(names)];
}

function pathOf(graph: Graph, home: Module, options: ScaffoldOptions, usual: (mark?: string) => string): string {
  const { out } = options;
  if (out !== undefined && (leavesRoot(out) || !isSourceName(out) || isTypeScript(out) !== isTypeScript(home.path)))
    throw new UserError(
      `--out ${out} must be a ${isTypeScript(home.path) ? 'TypeScript' : 'JavaScript'} file in the project`,
    );
  const choices = out === undefined ? [usual(), usual('.scaffold')] : [out];
  const free = choices.find((it) => !graph.project.exists(it));
  if (free === undefined)
    throw new UserError(
      `${choices.join(' and ')} ${choices.length > 1 ? 'exist' : 'exists'} already; name another file with --out`,
    );
  return free;
}

/** Tests are often outside the tsconfig.json, so the habits are those around the class. */
function dialectOfTest(graph: Graph, home: Module, path: string, tests: readonly SourceModule[]): Dialect {
  const source = parsedFile(graph.project, home.path);
  const models = [source, ...tests];
  const dialect = dialectOf(graph.project, destinationLike(graph.project, source, home.path, false), models);
  return { ...dialect, path, typesResults: writesReturnTypesLike(graph, models) };
}

/** A new test file that builds the class from fakes, with a to-do for each public method. */
export function scaffold(graph: Graph, node: ClassNode, options: ScaffoldOptions = {}): Scaffold {
  const { project } = graph;
  const home = node.module;
  const tests = testsNear(graph, home);
  const found = options.runner === undefined ? runnerOf(graph, home, tests) : runnerNamed(options.runner);
  const runner = found ?? DEFAULT_RUNNER;
  const usual = (mark?: string): string => testPathFor(graph, home, tests, runner, mark);
  const path = pathOf(graph, home, options, usual);

  const source = parsedFile(project, home.path);
  const alike = tests
    .slice(0, 1)
    .map((it) => parsedFile(project, it.path))
    .filter((it) => it.typescript === source.typescript);
  const dialect = dialectOfTest(graph, home, path, alike);
  const api = new RunnerApi(graph, runner, dialect, tests);
  const subject = importOf(graph, node, dialect);
  // The compiler is loaded only for TypeScript.
  const compiler = source.typescript
    ? (require('./typed-constructor') as typeof import('./typed-constructor'))
    : undefined;
  const typed = compiler?.typedConstructorOf(graph, node, api, dialect);

  const { wanted, fields } = argumentsOf(graph, node, subject, typed);
  const reserved = [SET_UP, PARTIAL, node.name, ...RUNNER_NAMES];
  const given = new Arguments(api, typed?.fakes, Names.forFactory(reserved));
  const values = wanted.map((it) => given.valueOf(it));
  const args = values.slice(0, values.findLastIndex(Boolean) + 1).map((it) => it ?? ['undefined']);
  const instance = new Names([...reserved, ...given.fakes.map(({ name }) => name)]).claim(
    [lowerFirst(node.name)],
    'subject',
  );
  const partialTypes = [...(typed?.fakes.partialTypes ?? [])];
  const warnings = realIoOf(graph, node, fields);
  const isDecorated = node.facts.decorators.length > 0;
  const instanceType = typed?.isGeneric ? ['InstanceType<typeof ', ...subject, '>'] : subject;
  const after = testText(
    {
      title: node.name,
      subject,
      instance,
      instanceType: dialect.typesResults ? instanceType : undefined,
      args,
      fakes: given.fakes,
      needsPartial: partialTypes.length > 0,
      unchecked: [...(typed?.fakes.inheritedMembers ?? [])],
      methods: publicMethods(graph, node),
      polyfills: DECORATOR_POLYFILLS.filter((name) => isDecorated && project.dependsOn(home.path, name)),
      callbackHead: FUNCTION_CALLBACK.exec(alike[0]?.text ?? '')?.[1] ?? '() =>',
      pragmas: alike.flatMap(({ text }) => text.match(GLOBALS_PRAGMA) ?? []),
      warnings,
    },
    api,
    dialect,
  );

  const handedOn = given.fakes.filter(({ isHandedOn }) => isHandedOn).map(({ name }) => name);
  const howToNarrow = isDecorated
    ? ' `unnew extract-interface` narrows a class of yours to what is used.'
    : ` With --narrow, ${node.name} asks only for the members that it uses, where it can.`;
  const advice = options.narrow ? '' : howToNarrow;
  const notes = [
    !found && `No test runner was found, so this is written for ${runner.name}. Choose another with --runner.`,
    options.out === undefined && path !== usual() && `${usual()} exists, and is left as it is.`,
    ...(warnings.length > 0
      ? warnings
      : [`${node.name} does and loads no I/O that unnew knows of, other than through its fakes.`]),
    handedOn.length > 0 &&
      `${node.name} hands ${listed(handedOn, MOST_NAMED)} to other code; add the members that it needs.`,
    partialTypes.length > 0 &&
      `No plain object can be a ${listed(partialTypes, MOST_NAMED)}, so \`${PARTIAL}\` asserts that those fakes are, as a cast would.${advice}`,
  ].filter((it) => it !== false);
  const retry = options.narrow ? 'Leave out --narrow, or add --no-verify,' : 'Add --no-verify';
  const change = { files: [{ path, before: undefined, after }], classes: [changedClass(node, [path])], notes };
  const withoutTest = { ...NO_CHANGE, notes: [`${retry} to get the test regardless.`] };
  return {
    codemod: (leftOut) => (leftOut.has(node.id) ? withoutTest : change),
    file: path,
    command: commandFor(project, home.path, runner),
  };
}
