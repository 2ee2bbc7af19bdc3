const fs = require('node:fs');
const { makeProject, runCli, runProgram, unnew } = require('../support');
const { SHOP, lifted, shop } = require('./shop');

const MAILER = "class Mailer {\n  send() {\n    console.log('mail');\n  }\n}\n";
const user = (name, callee = 'Mailer') =>
  `class ${name} {\n  constructor() {\n    this.mailer = new ${callee}();\n  }\n\n  run() {\n    this.mailer.send();\n  }\n}\n`;
const reportOn = (project) => JSON.parse(unnew(project, 'report', '--format', 'json'));
const targetsOf = ({ sites }) => Object.fromEntries(sites.map((site) => [site.owner, site.targetFile ?? site.target]));

test('every dialect is read and lifted, and still parses', () => {
  const field = (name, decorator = '') =>
    `import { Mailer } from './mailer.js';\n\nexport class ${name} {\n  private mailer = new Mailer();\n\n  ${decorator}run(): void {\n    this.mailer.send();\n  }\n}\n`;
  const esm = (name) => `import { Mailer } from './mailer.js';\n\nexport ${user(name)}`;
  const project = makeProject({
    'mailer.js': `export ${MAILER}`,
    'a.mjs': esm('Module'),
    'b.cjs': `const { Mailer } = require('./mailer.js');\n\n${user('Common')}`,
    'c.jsx': `${esm('Jsx')}export const view = <p>it's {1}</p>;\n`,
    'd.js': `// @flow\n${esm('Flow')}export type Id = ?{| +id: number |};\n`,
    'e.tsx': `${field('Tsx')}export const view = <p />;\n`,
    'f.mts': field('Mts'),
    'g.cts': `${field('Cts')}export const one = <number>1;\n`,
    'h.ts': field('Decorated', '@timed '),
  });
  const owners = ['Module', 'Common', 'Jsx', 'Flow', 'Tsx', 'Mts', 'Cts', 'Decorated'];
  const verdicts = ({ sites }) => sites.map(({ owner, reason }) => [owner, reason]);
  expect(verdicts(reportOn(project))).toEqual(owners.map((owner) => [owner, 'once-per-instance']));
  unnew(project, 'lift', '--write');
  expect(verdicts(reportOn(project))).toEqual(owners.map((owner) => [owner, 'already-default']));
});

test('a class is followed through every kind of import', () => {
  const project = makeProject({
    'package.json': { private: true, imports: { '#mail': './lib/mailer.js' }, dependencies: { pg: '8' } },
    'base.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    'jsconfig.json': { extends: './base.json' },
    'lib/mailer.js': `export default ${MAILER}`,
    'lib/index.js': "export { default as Post } from './mailer.js';\n",
    'barrel.js': `import { Post as Renamed } from './lib';\n${user('Barrel', 'Renamed')}`,
    'namespace.js': `import * as lib from './lib';\n${user('Namespace', 'lib.Post')}`,
    'paths.js': `import Mailer from '@lib/mailer';\n${user('Paths')}`,
    'imports.js': `import Mailer from '#mail';\nconst Alias = Mailer;\n${user('Imports', 'Alias')}`,
    'package.js': `import { Pool } from 'pg';\n${user('Package', 'Pool')}`,
  });
  const own = ['Barrel', 'Namespace', 'Paths', 'Imports'].map((owner) => [owner, 'lib/mailer.js']);
  expect(targetsOf(reportOn(project))).toEqual({ ...Object.fromEntries(own), Package: 'Pool' });
});

test('what is not source is left alone, and a test is a caller that is not lifted', () => {
  const copy = (name) => MAILER + user(name);
  const project = shop({
    '.gitignore': 'scratch\n',
    'scratch/try.js': copy('Ignored'),
    'node_modules/x/index.js': copy('Installed'),
    'dist/main.js': copy('Built'),
    'public/app.min.js': copy('Bundled'),
    'types.d.ts': 'export declare class Declared {}\n',
    'orders.test.js': `${copy('Tested')}new (require('./orders').Orders)().run();\n`,
  });
  const [before, output] = [project.snapshot(), runProgram(project, 'orders.test.js')];
  unnew(project, 'migrate', '--write');
  const changed = Object.entries(project.snapshot()).filter(([name, text]) => text !== before[name]);
  expect(changed.map(([name]) => name)).toEqual(['billing.js', 'container.js', 'main.js', 'orders.js', 'returns.js']);
  expect(runProgram(project, 'orders.test.js')).toBe(output);
});

test('a workspace is migrated as one, from any of its packages', () => {
  const project = makeProject({
    'package.json': { private: true, workspaces: ['packages/*'] },
    'packages/mail/package.json': { name: '@shop/mail', main: 'mailer.js' },
    'packages/mail/mailer.js': SHOP['mailer.js'],
    'packages/app/package.json': { private: true, bin: 'main.js', dependencies: { '@shop/mail': '*' } },
    'packages/app/orders.js': SHOP['orders.js'].replace('./mailer', '@shop/mail'),
    'packages/app/main.js': "const { Orders } = require('./orders');\n\nnew Orders().run();\n",
  });
  fs.mkdirSync(project.path('node_modules/@shop'), { recursive: true });
  fs.symlinkSync(project.path('packages/mail'), project.path('node_modules/@shop/mail'), 'junction');
  const output = runProgram(project, 'packages/app/main.js');
  expect(targetsOf(reportOn(project))).toEqual({ Orders: 'packages/mail/mailer.js' });

  expect(runCli(project, ['migrate', '--write'], { cwd: project.path('packages/app') }).status).toBe(0);
  expect(project.read('packages/app/container.js')).toContain("require('@shop/mail')");
  expect(runProgram(project, 'packages/app/main.js')).toBe(output);
});

test('a class that a skipped file may build keeps its default', () => {
  const project = shop({ 'broken.js': "const { Orders } = require('./orders');\nnew Orders(); }" });
  unnew(project, 'migrate', '--write');
  expect(lifted(project).filter((name) => project.read(`${name.toLowerCase()}.js`).includes('new Mailer'))).toEqual([
    'Orders',
  ]);
});

test('a file in a double-byte encoding that does not parse says why', () => {
  const endsInBackslash = Buffer.from([0x95, 0x5c]);
  const project = shop({ 'sjis.js': Buffer.concat([Buffer.from("log('"), endsInBackslash, Buffer.from("');\n")]) });
  expect(runCli(project, ['lift']).stderr).toMatch(/^Skipped sjis\.js:1: does not parse: .*not UTF-8/m);
});

test('generated code that chains thousands of operators, branches or calls is analysed', () => {
  const times = (text) => text.repeat(3000);
  const project = shop({
    'sum.js': `module.exports = 'a'${times(" +\n 'b'")};\n`,
    'branches.js': `if (a) b();${times('\nelse if (a) b();')}\n`,
    'fluent.js': `module.exports = builder${times('\n  .add(1)')};\n`,
    'aliases.js': `const a0 = require('./orders');\n${Array.from({ length: 3000 }, (_, i) => `const a${i + 1} = a${i};\n`).join('')}new a3000.Orders();\n`,
  });
  const output = runProgram(project);
  const { status, stderr } = runCli(project, ['migrate', '--write']);
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/error|Skipped/)]);
  expect(runProgram(project)).toBe(output);
  expect(runProgram(project, 'aliases.js')).toBe('');
  expect(project.read('orders.js')).toContain('mailer = new Mailer())');
});

test('an error whose class cannot be traced is still reported as an error', () => {
  const project = makeProject({
    'a.js': `class Shop {
      open({ Refusal, TimeoutError, Plugin }, fail) {
        fail(new TimeoutError());
        new Plugin().start();
        throw new Refusal();
      }
    }`,
  });
  const { sites } = JSON.parse(runCli(project, ['report', '--format', 'json']).stdout);
  expect(sites.map(({ reason }) => reason)).toEqual(['error', 'dynamic-target', 'error']);
});
