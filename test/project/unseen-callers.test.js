const fs = require('node:fs');
const { analyse } = require('../../dist');
const { codemodFor } = require('../../dist/pipeline/codemods');
const { makeProject, runCli, unnew } = require('../support');

const APP = {
  'package.json': { private: true, scripts: { start: 'node main.js' } },
  'core/mailer.js': "exports.Mailer = class Mailer {\n  send() {\n    require('fs').writeSync(1, 'sent');\n  }\n};\n",
  'core/shop.js': `const { Mailer } = require('./mailer');

class Shop {
  constructor() {
    this.mailer = new Mailer();
  }

  order() {
    this.mailer.send();
  }
}

module.exports = Shop;
`,
  'main.js': "const Shop = require('./core/shop');\n\nnew Shop().order();\n",
};

const analysed = (cwd) => analyse({ cwd, cache: false, workers: 0 });

function migrate(cwd) {
  const analysis = analysed(cwd);
  const { files, notes } = codemodFor(analysis, 'migrate', {})(new Set());
  const shop = files.find(({ path }) => path === 'core/shop.js');
  const outcome = !shop ? 'blocked' : shop.after.includes('new Mailer') ? 'kept' : 'dropped';
  return { outcome, notes: notes.join('\n'), skipped: analysis.skipped };
}

const migrateWith = (files) => migrate(makeProject({ ...APP, ...files }).root);
const ignored = (pattern, files) => ({ '.gitignore': `${pattern}\n`, ...files });
const builtIn = (folder) =>
  Object.fromEntries(
    Object.entries(APP)
      .slice(1)
      .map(([name, text]) => [`${folder}/${name}`, text]),
  );
const BARREL = {
  'core/index.js': "exports.Till = require('./shop');\nexports.tax = () => 1;\nexports.kind = () => exports.Till;",
};
const script = (code) => `<script>${code}</script>`;

test.each([
  [
    'an alias',
    { 'job.js': "new (require('@core/shop'))();" },
    /job.js imports "@core\/shop".* add the alias to `paths`/,
  ],
  [
    'a re-export through an alias',
    { 'all.mjs': "export { default } from '$lib/shop';" },
    /all.mjs imports "\$lib\/shop"/,
  ],
  ['a template', { 'views/cart.liquid': script('new Shop()') }, /views\/cart.liquid is not analysed.* Move that code/],
  [
    'a script for another runtime',
    { seed: "#!/usr/bin/env deno\nimport S from './core/shop.js';" },
    /seed is not analysed/,
  ],
  ['a workflow', { '.github/workflows/a.yml': `run: node -e "require('./core/shop')"` }, /a.yml is not analysed/],
  [
    'a component behind an index',
    { 'core/index.js': "exports.Till = require('./shop');", 'Cart.svelte': script("import { Till } from './core'") },
    /Cart.svelte is not analysed/,
  ],
  ['a template without parentheses', { 'views/cart.liquid': '{% if new Shop %}' }, /cart.liquid is not analysed/],
  ['a template that returns one', { 'views/cart.ejs': '<% return new Shop %>' }, /cart.ejs is not analysed/],
  ['a call after a word', { 'jobs.conf': 'run new Shop().order()' }, /jobs.conf is not analysed/],
  ['CoffeeScript', { 'seed.coffee': 'open new Shop' }, /seed.coffee is not analysed/],
  [
    'a name among others',
    { ...BARREL, 'Cart.vue': script("import { tax, Till as T } from './core'") },
    /Cart.vue is not/,
  ],
  ['a function that gives it', { ...BARREL, 'Cart.vue': script("import { kind } from './core'") }, /Cart.vue is not/],
  [
    'a second import of the same file',
    { ...BARREL, 'Cart.vue': script("import { tax } from './core'; import * as core from './core'") },
    /Cart.vue is not/,
  ],
  [
    'names from a member',
    { ...BARREL, 'Cart.vue': script("const { tax } = require('./core').Till") },
    /Cart.vue is not/,
  ],
  ['an ignored script', ignored('local', { 'local/seed.js': "require('../core/shop');" }), /seed.js is not analysed/],
  [
    'an ignored script with a computed path',
    ignored('local', { 'local/load.js': 'module.exports = (it) => require(it);', 'local/seed.js': 'new Shop();' }),
    /seed.js is not analysed/,
  ],
  [
    'an ignored file among the source',
    { ...ignored('lib/local.js', { 'lib/local.js': "require('../core/shop');" }), 'lib/tax.js': 'exports.tax = 1;' },
    /local.js is not analysed/,
  ],
  ['an rc file', { '.queuerc': '{ "workers": ["./core/shop.js"] }' }, /.queuerc names/],
  ['a config that is a list', { 'jobs.json': '["./core/shop.js"]' }, /jobs.json names/],
  ['a config', { 'queue.json': { workers: ['./core/shop.js'] } }, /queue.json names ".\/core\/shop.js"/],
  [
    'a copy',
    {
      'copy.js': 'module.exports = (it) => new it.constructor();',
      'main.js': `${APP['main.js']}setImmediate(require('./copy'), new Shop());`,
    },
    /copy.js:1 may build it/,
  ],
])('%s keeps the default, and is named', (_, files, note) => {
  const { outcome, notes } = migrateWith(files);
  expect(outcome).toBe('kept');
  expect(notes).toMatch(note);
});

test.each([
  ["Vite's glob", { 'all.mjs': "export default import.meta.glob('./core/*.js');" }],
  ["webpack's context", { 'all.js': "module.exports = require.context('./core');" }],
  ['a glob of compiled files', { 'orm.js': "require('some-orm').open({ models: ['dist/core/*{.ts,.js}'] });" }],
  ['a template that passes an argument', { 'Cart.vue': script("import Till from './core/shop'; new Till(1)") }],
])('%s blocks the lift', (_, files) => expect(migrateWith(files).outcome).toBe('blocked'));

test.each([
  ['a word in a page', { 'index.html': '<h1>Shop</h1>' }],
  ['notes for an editor', { '.cursor/rules/a.json': { see: 'core/shop.js' }, 'guide.mdc': 'new Shop()' }],
  ['a URL', { 'api.js': "exports.get = (host) => require('some-client').get(`${host}/core/shop`, '/core');" }],
  ['a sentence in a template', { 'Cart.vue': '<b>Open a new Shop</b> or a new Shop (beta)' }],
  ['a sentence in a schema', { 'api.json': { description: 'Creates a new Shop.' } }],
  ['a comment in an ignored file', ignored('local.js', { 'local.js': '// Settings of the Shop.\nexports.port = 1;' })],
  [
    'other names from its barrel',
    {
      'core/index.js': BARREL['core/index.js'].replace(/.*kind.*/, ''),
      'Cart.vue': script("import { tax } from './core'; new Modal(1)"),
    },
  ],
  ['a build that git ignores', ignored('release', builtIn('release/app'))],
  ['a build whose files git ignores', ignored('build/*', { 'build/main.js': "new (require('@core/shop'))();" })],
  ['the files of a linter', { '.eslintrc': '{ "overrides": [{ "files": ["core/*.js"] }] }' }],
  ['a mock that names it by import()', { 'a.test.mjs': "vi.mock(import('./core/shop.js'));" }],
  ['a folder in a config', { 'deploy.yml': 'upload: ./core' }],
  ['an import of some other file', { 'job.js': "new (require('@core/basket'))();" }],
])('%s costs nothing', (_, files) => expect(migrateWith(files).outcome).toBe('dropped'));

test.each(['html', 'json', 'sarif', 'dot', 'mmd'])('a saved %s report of our own costs nothing', (extension) => {
  const project = makeProject(APP);
  unnew(project, 'report', '--out', `coupling.${extension}`);
  expect(fs.readFileSync(project.path(`coupling.${extension}`), 'utf8')).toContain('Shop');
  const { foreignFiles, textFiles } = analysed(project.root).project;
  expect([...foreignFiles, ...textFiles]).not.toContain(`coupling.${extension}`);
  expect(migrate(project.root).outcome).toBe('dropped');
});

test.each(['explain Shop --format json', 'check --format json', 'check --format sarif', 'services --format json'])(
  'the saved output of `%s` is not read',
  (command) => {
    const args = command.split(' ');
    const project = makeProject(APP);
    if (args[0] === 'services') unnew(project, 'migrate', '--write');
    const { stdout } = runCli(project, args);
    expect(stdout).toContain('core/shop.js');
    const saved = {
      'plain.json': stdout,
      'crlf.json': stdout.replaceAll('\n', '\r\n'),
      'compact.json': JSON.stringify(JSON.parse(stdout)),
      // What `>` writes in Windows PowerShell.
      'utf16.json': Buffer.from(`\uFEFF${stdout}`, 'utf16le'),
      'marked.json': `\uFEFF${stdout}`,
      'other.json': JSON.stringify({ schemaVersion: 1, workers: ['./core/shop.js'] }, null, 2),
    };
    for (const [name, content] of Object.entries(saved)) fs.writeFileSync(project.path(name), content);
    expect(analysed(project.root).project.textFiles).toEqual(['other.json', 'package.json']);
  },
);

test('a link in node_modules leads back into the project', () => {
  const project = makeProject({ ...APP, 'job.js': "new (require('app/shop'))(1);", 'node_modules/.keep': '' });
  fs.symlinkSync(project.path('core'), project.path('node_modules/app'), 'junction');
  expect(migrate(project.root).outcome).toBe('blocked');
});

test('a caller elsewhere in the repository keeps the default', () => {
  const inPackage = Object.entries(APP).map(([name, content]) => [`server/${name}`, content]);
  const repository = makeProject({
    ...Object.fromEntries(inPackage),
    '.git/HEAD': '',
    'tsconfig.json': { compilerOptions: { paths: { '@server/*': ['./server/*'] } } },
    'tools/seed.ts': "import Shop from '@server/core/shop';\nnew Shop();",
  });
  const { outcome, notes } = migrate(repository.path('server'));
  expect(outcome).toBe('kept');
  expect(notes).toMatch(/\.\.\/tools\/seed.ts is outside the project/);
});

test.each([
  ['{ "compilerOptions": ', /^is not valid JSON/],
  [{ extends: './generated/tsconfig.json' }, /^extends .\/generated\/tsconfig.json, which is missing/],
])('a tsconfig that cannot be read in full is named: %j', (tsconfig, reason) => {
  const { skipped } = migrateWith({ 'tsconfig.json': tsconfig });
  expect(skipped).toEqual([{ file: 'tsconfig.json', reason: expect.stringMatching(reason) }]);
});

test('a deferred import is read, and its caller counts', () => {
  const { outcome, skipped } = migrateWith({
    'late.ts': "import defer * as all from './core/shop';\nnew all.default(1);",
  });
  expect({ outcome, skipped }).toEqual({ outcome: 'blocked', skipped: [] });
});

test('what a value resolves to does not depend on the order of the questions', () => {
  const chain = Array.from({ length: 900 }, (_, index) => `const c${index + 1} = c${index};`).join('\n');
  const ring = 'class A {}\nclass B {}\nlet a = A, b = null, c, d = B;\nb = a; c = b; a = c; d = d || c; let e = e;';
  const { graph } = analysed(makeProject({ 'main.js': `${ring}\nconst c0 = d;\n${chain}` }).root);
  const module = graph.modules.get('main.js');
  const variables = module.facts.topLevelNames.filter(([name]) => /^([a-e]|c900)$/.test(name));
  for (const [, first] of variables) {
    graph.resolver.forget();
    graph.resolver.resolve(module, first);
    const namesOf = (id) =>
      graph.resolver
        .resolve(module, id)
        .map((it) => it.name ?? it.kind)
        .sort()
        .join();
    const answers = Object.fromEntries(variables.map(([name, id]) => [name, namesOf(id)]));
    expect(answers).toEqual({ a: 'A', b: 'A', c: 'A', d: 'A,B', e: 'unknown', c900: 'A,B' });
  }
});

test('a page reaches a global class from its scripts and handlers, and not from its text', () => {
  const { graph } = analysed(
    makeProject({
      'app.js': 'class Cart {}\nclass Menu {}\nclass Help {}',
      'index.html': `<a href="Help.html">Help</a><b onclick="show(Menu)"></b>${script('show(Cart)')}`,
    }).root,
  );
  const reached = graph.classes.filter(({ unseenCallers }) =>
    unseenCallers.some(({ place }) => place === 'index.html'),
  );
  expect(reached.map(({ name }) => name)).toEqual(['Cart', 'Menu']);
});

test('a module that is declared only by its types is no alias for a class of the same name', () => {
  const files = { 'view.js': "new (require('editor').Shop)();" };
  const typed = { 'package.json': { ...APP['package.json'], devDependencies: { '@types/editor': '1' } } };
  expect(migrateWith(files).outcome).toBe('kept');
  expect(migrateWith({ ...files, ...typed }).outcome).toBe('dropped');
});

test("an import() that a test hands to a helper of its own is no runner's mock", () => {
  const { outcome } = migrateWith({
    'a.test.js': "require('./helper').mock(import('./core/shop.js'));",
    'helper.js': 'exports.mock = async (it) => new (await it).default();',
  });
  expect(outcome).toBe('kept');
});
