const fs = require('node:fs');
const path = require('node:path');
const { analyse, apply, plan } = require('../../dist');
const { compilerAccepts } = require('../../dist/project/typescript-version');
const { openProject } = require('../../dist/project/open-project');
const { makeProject, REPOSITORY, runCli, runNode } = require('../support');
const { runEdits } = require('./support');

/** 4.4, which has neither `import { type X }` nor `typeof X<T>`. */
const OLD_COMPILER = path.join(REPOSITORY, 'node_modules/typescript4');
const OPTIONS = { strict: true, target: 'es2019', module: 'commonjs', lib: ['es2019'], types: [], outDir: 'dist' };
const CLASS_A = 'export class A {\n  size: number = 1;\n}\n';

function projectOf(files, options = {}) {
  return makeProject({
    'package.json': { private: true, scripts: { start: 'node dist/main.js' } },
    'tsconfig.json': { compilerOptions: { ...OPTIONS, rootDir: 'src', ...options }, include: ['src'] },
    ...files,
  });
}

function onOldCompiler(files, options) {
  const project = projectOf(files, options);
  fs.mkdirSync(project.path('node_modules'), { recursive: true });
  fs.symlinkSync(OLD_COMPILER, project.path('node_modules/typescript'), 'junction');
  return project;
}

const isLeftOut = (project, edits) => /does not compile:\n {2}A /.test(runEdits(project, { A: edits }).stderr);

test("the project's compiler rejects what only a later one accepts", () => {
  const edits = [['src/a.ts', '= 1', '= 2 satisfies number']];
  expect(isLeftOut(onOldCompiler({ 'src/a.ts': CLASS_A }), edits)).toBe(true);
  expect(isLeftOut(projectOf({ 'src/a.ts': CLASS_A }), edits)).toBe(false);
});

test("the project's compiler accepts what a later one rejects", () => {
  const decorator = 'declare const Inject: (target: object, key: string, index: number) => void;\n';
  const files = { 'src/a.ts': decorator + CLASS_A };
  const edits = [['src/a.ts', '= 1;', '= 1;\n  constructor(@Inject readonly id: number) {}']];
  expect(isLeftOut(onOldCompiler(files, { experimentalDecorators: true }), edits)).toBe(false);
  expect(isLeftOut(projectOf(files, { experimentalDecorators: true }), edits)).toBe(true);
});

test('for a compiler without an API ours stands in, with its latest library for a later one', () => {
  const files = {
    'src/a.ts': CLASS_A,
    'node_modules/typescript/package.json': { version: '7.0.2' },
    'node_modules/typescript/index.js': "exports.version = '7.0.2';",
  };
  const project = projectOf(files, { target: 'es2099', lib: ['es2099'] });
  expect(isLeftOut(project, [['src/a.ts', '= 1', '= new Map<string, Partial<A>>().size']])).toBe(false);
  expect(isLeftOut(project, [['src/a.ts', '= 1', '= new Map()']])).toBe(true);
});

test('a type that the project lacks already is not blamed on the rewrite that repeats it', () => {
  const project = projectOf({
    'src/a.ts': CLASS_A,
    'src/lib/b.ts': "import type { Row } from '../generated';\nexport declare const socket: NativeSocket, row: Row;\n",
  });
  const field = (type) => [['src/a.ts', '= 1;', `= 1;\n  other?: ${type};`]];
  expect(isLeftOut(project, field("NativeSocket | import('./generated').Row"))).toBe(false);
  expect(isLeftOut(project, field('NativeSocketPool'))).toBe(true);
});

test('migrate writes what TypeScript 4.4 compiles, declarations included', async () => {
  const project = onOldCompiler(
    {
      'node_modules/radio/index.js': 'exports.RadioClient = class { constructor(o) { this.port = o.port; } };',
      'node_modules/radio/index.d.ts': `interface Options { port: string }
export declare class RadioClient<T = string> { constructor(options: Options); port: string; last?: T }
export {};`,
      'src/console.d.ts': 'declare var console: { log(...values: unknown[]): void };\n',
      'src/mailer.ts': `export interface Address { to: string }
export class Mailer {
  constructor(private readonly address: Address) {}
  send(text: string): void { console.log(this.address.to, text); }
}
`,
      'src/kinds.ts': 'export type Port = string;\n',
      'src/gateway.ts': `import { RadioClient } from 'radio';
import type { Port } from './kinds';
import { Mailer } from './mailer';

export class Gateway {
  start(port: Port): void {
    const radio = new RadioClient<number>({ port });
    new Mailer({ to: port }).send(radio.port);
  }
}
`,
      'src/main.ts': "import { Gateway } from './gateway';\n\nconst gateway = new Gateway();\ngateway.start('a');\n",
      'unnew.config.json': { services: ['RadioClient', 'Mailer'] },
    },
    { declaration: true },
  );
  const { notes } = await apply(await plan(analyse({ cwd: project.root, cache: false }), 'migrate', { verify: false }));
  expect(notes.join()).not.toContain('not wired');
  expect(project.read('src/gateway.ts')).not.toMatch(/new (RadioClient<number>|Mailer)\(\{/);
  expect(runNode(project, [path.join(OLD_COMPILER, 'bin/tsc')])).toMatchObject({ status: 0, stdout: '' });
  expect(runNode(project, ['dist/main.js']).stdout).toBe('a a\n');
});

test.each([
  ['installed', '^4.0.0', '4.9.5', true],
  ['installed', '^4.0.0', '4.4.4', false],
  ['only declared', '^4.4.2', undefined, false],
  ['only declared', '~5.1', undefined, true],
  ['only declared', 'latest', undefined, true],
])('the version that is %s, %s and %s, has inline type modifiers: %s', (_, typescript, version, accepts) => {
  const { root } = projectOf({
    'package.json': { devDependencies: { typescript } },
    'node_modules/typescript/package.json': version ? { version } : null,
    'src/a.ts': CLASS_A,
  });
  expect(compilerAccepts(openProject({ cwd: root }).settingsOf('src/a.ts'), 'inline-type-modifiers')).toBe(accepts);
});

test.each([
  ['js', 'migrate --interfaces', []],
  ['ts', 'report', []],
  ['ts', 'migrate', ['typescript']],
])('on a .%s project, %s loads these compilers: %j', (extension, command, compilers) => {
  const main =
    'class Mailer { send() {} }\nclass Shop { mailer = new Mailer(); }\nconst shop = new Shop();\nshop.mailer.send();\n';
  const project = projectOf({
    ...(extension === 'js' && { 'tsconfig.json': null, 'package.json': { scripts: { start: 'node src/main.js' } } }),
    [`src/main.${extension}`]: main,
    'unnew.config.json': { services: ['Mailer'] },
    '.spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  });
  const { stdout, stderr } = runCli(project, command.split(' '), { env: { NODE_OPTIONS: '-r ./.spy.cjs' } });
  expect(stdout).toContain('Shop');
  expect([...new Set(stderr.match(/(?<=node_modules.)(typescript|ts-morph)\b/g))]).toEqual(compilers);
});
