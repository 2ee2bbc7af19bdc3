import type { Dialect } from '../../source/dialect';
import { EditBuffer } from '../../source/edit-buffer';
import { ImportEditor } from '../../source/imports/import-editor';
import { bareImport } from '../../source/imports/import-statements';
import { readModule } from '../../source/source-module';
import { argumentList, objectOf, quoted, type Code } from '../../wire/code/code';
import { Printer } from '../../wire/rewrite/printer';
import type { Fake } from './arguments';
import type { RunnerApi } from './runner';

export const SET_UP = 'setUp';
/** The type of what `setUp` returns. */
const FIXTURE = 'Fixture';
/** The test file's own function, for a type that a plain object with a few members cannot be. */
export const PARTIAL = 'partial';

export interface TestPlan {
  title: string;
  /** The class, and the variable for its instance. */
  subject: Code;
  instance: string;
  /** Set where the project states what its functions return. */
  instanceType: Code | undefined;
  args: Code[];
  fakes: readonly Fake[];
  needsPartial: boolean;
  /** The members that `partial` leaves unchecked. */
  unchecked: readonly string[];
  methods: readonly string[];
  /** Modules that must load before the class. */
  polyfills: readonly string[];
  /** `() =>`, or `function ()` as mocha advises. */
  callbackHead: string;
  /** Comments that tell a linter of the runner's globals. */
  pragmas: readonly string[];
  /** Sentences for the reader of the test. */
  warnings: readonly string[];
}

/** A comment of whole words that fits the width. Text from the user's code cannot end it. */
function comment(sentence: string, width: number): string[] {
  const lines = ['//'];
  for (const word of sentence.split(/\s+/)) {
    if ((lines.at(-1) ?? '').length + word.length >= width) lines.push('//');
    lines.push(`${lines.pop()} ${word}`);
  }
  return lines;
}

export function testText(plan: TestPlan, api: RunnerApi, dialect: Dialect): string {
  const { indent, semicolon, newline, path } = dialect;
  const { subject, instance, fakes, needsPartial } = plan;
  const names = [instance, ...fakes.map(({ name }) => name)];
  const empty = readModule(path, '');
  const imports = new ImportEditor(empty, dialect, undefined, [...names, SET_UP, PARTIAL, FIXTURE]);
  const printer = new Printer(dialect, (reference) => imports.nameOf(reference));
  const line = (depth: number, code: Code, end: string = semicolon): string =>
    indent.repeat(depth) + printer.print(code, indent.repeat(depth)) + end;
  const opening = (depth: number, call: string, title: string): string =>
    line(depth, [...api.call(call), '(', quoted(title), `, ${plan.callbackHead} {`], '');
  const closing = (depth: number): string => line(depth, ['})']);
  const { assert, text } = api.assertion;
  const holes: Record<string, Code> = { $assert: api.name(assert), $value: [instance], $class: subject };
  const assertion = text.split(/(\$\w+)/).flatMap((part) => holes[part] ?? [part]);

  // Imports are written in the order of their first use, and the runner's belong first.
  printer.print([...api.call('describe'), ...assertion.filter((it) => !subject.includes(it))]);
  const members = [{ name: instance, type: plan.instanceType }, ...fakes];
  const hasFixture = members.every(({ type }) => type);
  const fixture = hasFixture
    ? [`interface ${FIXTURE} {`, ...members.map(({ name, type = [] }) => line(1, [`${name}: `, ...type])), '}']
    : [];
  const setUp = [
    `function ${SET_UP}${dialect.afterName}()${hasFixture ? `: ${FIXTURE}` : ''} {`,
    ...fakes.map(({ name, type, isAnnotated, value }) =>
      line(1, [`const ${name}`, ...(type && isAnnotated ? [': ', ...type] : []), ' = ', ...value]),
    ),
    line(1, [`const ${instance} = new `, ...subject, argumentList(plan.args)]),
    line(1, ['return ', objectOf(names.map((name) => [name]))]),
    '}',
  ];
  const keys = plan.unchecked.map((it) => printer.print([quoted(it)])).join(' | ');
  const checked = keys === '' ? 'T' : `Omit<T, ${keys}>`;
  const helper = [
    '/** Asserts that some members are a whole `T`. Only those given are checked. */',
    `function ${PARTIAL}<T>${dialect.afterName}(members: Partial<${checked}>): T${semicolon}`,
    `function ${PARTIAL}${dialect.afterName}(members: unknown): unknown {`,
    line(1, ['return members']),
    '}',
  ];
  const suite = [
    opening(0, 'describe', plan.title),
    opening(1, 'it', 'is built from fakes'),
    line(2, ['const ', objectOf([[instance]]), ` = ${SET_UP}()`]),
    line(2, assertion),
    closing(1),
    ...(plan.methods.length > 0 ? [''] : []),
    ...plan.methods.map((name) => line(1, [...api.call(api.runner.writing.todo), '(', quoted(name), ')'])),
    closing(0),
  ];
  const warnings = plan.warnings.flatMap((it) => comment(it, dialect.width));
  const body = [warnings, fixture, needsPartial ? helper : [], setUp, suite].filter(({ length }) => length > 0);

  const leading = plan.polyfills.map((name) =>
    bareImport(name, dialect.syntax === 'esm' ? 'import' : 'require', dialect),
  );
  const head = new EditBuffer(path, '').add(imports.edits(empty, { leading, loadsAnyTime: () => true }));
  const directive =
    dialect.strictDirective && dialect.syntax === 'commonjs' ? [line(0, [quoted('use strict')]), '', ''] : [];
  return (
    plan.pragmas.map((it) => it + newline).join('') +
    directive.join(newline) +
    head.toString() +
    body.map((lines) => lines.join(newline)).join(newline + newline) +
    newline
  );
}
