const { makeProject, runProgram } = require('../support');
const { rewrite } = require('../support/engine');

const service = (name, work = '') =>
  `${work}export class ${name} {\n  send(): void {\n    console.log('${name}');\n  }\n}\n`;

const user = (name, dependency, from) => `import { ${dependency} } from '${from}';

export class ${name} {
  private readonly client = new ${dependency}();

  run(): void {
    this.client.send();
  }
}
`;

const main = (imports, more = '') => `${imports.join('\n')}

new Shop().run();
new Bank().run();
console.log(typeof EOL, typeof sep, alpha, beta, gamma, zeta);
${more}`;

const BUILT_IN = ["import { EOL } from 'node:os';", "import { sep } from 'node:path';"];
const named = (...names) => names.map((name) => `import { ${name} } from './${name.toLowerCase()}';`);
const SORTED = [...BUILT_IN, '', ...named('alpha', 'Bank', 'beta', 'gamma', 'Shop', 'zeta')];

async function migrated(imports, more = {}) {
  const project = makeProject({
    ...Object.fromEntries(
      ['alpha', 'beta', 'gamma', 'zeta'].map((it) => [`src/${it}.ts`, `export const ${it} = 1;\n`]),
    ),
    'src/shop.ts': user('Shop', 'MailClient', './mail-client'),
    'src/bank.ts': user('Bank', 'WireClient', './wire-client'),
    'src/mail-client.ts': service('MailClient'),
    'src/wire-client.ts': service('WireClient'),
    'src/main.ts': main(imports),
    'package.json': { private: true, scripts: { start: 'node dist/main.js' } },
    ...more,
  });
  const run = () => runProgram(project, 'dist/main.js');
  const before = run();
  const migrate = () => rewrite(project.root, 'migrate');
  await migrate();
  expect(run()).toBe(before);
  const importsOf = (file) => project.read(file).match(/(?<=^import .*from ').*(?=')|^(?=\nimport)/gm);
  return { project, importsOf, migrate, run };
}

test('sorted imports stay sorted, in start-up code and in a container that is written and then extended', async () => {
  const { project, importsOf, migrate, run } = await migrated(SORTED);
  const own = ['./alpha', './beta', './container', './gamma', './zeta'];
  expect(importsOf('src/main.ts')).toEqual(['node:os', 'node:path', '', ...own]);
  expect(importsOf('src/container.ts')).toEqual(['./bank', './mail-client', './shop', './wire-client']);

  project.write({
    'src/desk.ts': user('Desk', 'ApiClient', './api-client'),
    'src/api-client.ts': service('ApiClient'),
    'src/main.ts':
      project.read('src/main.ts').replace('import { gamma', `${named('Desk')}\n$&`) + 'new Desk().run();\n',
  });
  await migrate();
  const all = ['./api-client', './bank', './desk', './mail-client', './shop', './wire-client'];
  expect(importsOf('src/container.ts')).toEqual(all);
  expect(project.read('src/container.ts')).toContain("  bank: Services['bank'];\n  desk: Services['desk'];\n}");
  expect(project.read('src/container.ts')).toContain('= {}): PublicServices {');
  expect(run()).toContain('ApiClient');
});

test('modules that act as they load keep their turn, sorted or not', async () => {
  const { importsOf } = await migrated(SORTED, {
    'src/mail-client.ts': service('MailClient', "console.log('mail loads');\n"),
    'src/wire-client.ts': service('WireClient', "console.log('wire loads');\n"),
    'src/bank.ts': user('Bank', 'WireClient', './wire-client') + "console.log('bank loads');\n",
  });
  expect(importsOf('src/container.ts').slice(0, 2)).toEqual(['./wire-client', './bank']);
});

test('where nothing is sorted, the container is imported in place of the classes', async () => {
  const { importsOf } = await migrated([...BUILT_IN, ...named('zeta', 'gamma', 'Shop', 'Bank', 'beta', 'alpha')]);
  expect(importsOf('src/main.ts').slice(2)).toEqual(['./zeta', './gamma', './container', './beta', './alpha']);
});

test('a name that becomes a type is marked where others are, and a forwarding constructor says why it is there', async () => {
  const { project } = await migrated(SORTED, {
    'src/base.ts': `import { type MailClient } from './mail-client';
export class Base {
  protected constructor(private client: MailClient) {}
  run(): void { this.client.send(); }
}\n`,
    'src/shop.ts': `import { Base } from './base';
import { MailClient, PORT } from './mail-client';
export class Shop extends Base {
  constructor() {
    super(new MailClient());
  }
}
export const port = (): number => PORT;\n`,
    'src/mail-client.ts': `${service('MailClient')}export const PORT = 25;\n`,
  });
  expect(project.read('src/shop.ts')).toContain(`import { type MailClient, PORT } from`);
  expect(project.read('src/shop.ts')).toMatch(/public constructor\(\w+: MailClient\) \{/);
});

test('arrow functions get a body where every one has', async () => {
  const arrows = ['alpha', 'a', 'b', 'c'].map((it) => `export const ${it} = () => {\n  return 1;\n};\n`).join('');
  const { project } = await migrated(SORTED, { 'src/alpha.ts': arrows });
  expect(project.read('src/container.ts')).toContain('shop: () => {\n      return new Shop(');
});
