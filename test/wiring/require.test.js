const shop = require('./shop');
const { wiringProject } = require('./support');

const TEST = 'test/shop.test.js';
const files = {
  ...shop,
  [TEST]: `
    import { OrderRepository } from '../orders.js';
    import { Shop } from '../shop.js';

    new Shop().sell('cake');
    new OrderRepository().save();`,
};

test('a default stays while a test relies on it', () => {
  const app = wiringProject(files);
  const before = app.read(TEST);
  expect(app.migrate()).toContain('2 classes keep their defaults');
  expect(app.read(TEST)).toBe(before);
  expect(app.read('shop.js')).toContain('mailer = new Mailer()');
});

test.each(['commonjs', 'module'])('--require drops it and completes the test (%s)', (type) => {
  const app = wiringProject(files, { type });
  const before = [app.run(), app.run({}, TEST)];
  app.migrate({ require: true });
  expect([app.run(), app.run({}, TEST)]).toEqual(before);
  expect(app.read('shop.js') + app.read('orders.js')).not.toContain('new ');
  expect(app.read(TEST)).toContain("new OrderRepository(new Database('db://shop')).save();");
});

test('--require keeps the fakes that a test passes, and fills the gaps between them', () => {
  const app = wiringProject(files);
  app.migrate();
  app.edit(TEST, 'new Shop()', "new Shop(undefined, { query: () => console.log('fake') })");
  const before = app.run({}, TEST);
  app.migrate({ require: true });
  expect(app.read('shop.js')).not.toContain('new ');
  expect(app.run({}, TEST)).toBe(before);
});

test('--require leaves a public class its defaults, and says why', () => {
  const app = wiringProject({
    ...files,
    'package.json': { name: 'shop', version: '1.0.0', main: 'shop.js', bin: 'main.js' },
  });
  expect(app.migrate({ require: true })).toMatch(/Shop keeps its default for `mailer`, because it is public/);
  expect(app.read('shop.js')).toContain('mailer = new Mailer()');
});

test('--require writes no construction into a class', () => {
  const app = wiringProject(shop);
  app.edit('orders.js', '  save() {', '  copy() {\n    return new OrderRepository();\n  }\n  save() {');
  expect(app.migrate({ require: true })).toMatch(/OrderRepository keeps its default .* orders.js:\d+ relies on it/);
  expect(app.read('orders.js')).toContain('return new OrderRepository();');
});

test('--require does not use a name that means something else at the call', () => {
  const test =
    "import { Database } from '../database.js';\nimport { OrderRepository } from '../orders.js';\n\n[Database.name].forEach((Database) => new OrderRepository().save(Database));\n";
  const app = wiringProject({ ...shop, [TEST]: test });
  expect(app.migrate({ require: true })).toContain('`Database` means something else there');
  expect(app.run({}, TEST)).toBe('query db://shop 1');
});

/** What a test runner's `mock` does, in a few lines. */
const mocking = (specifier, exported) =>
  `require.cache[require.resolve('${specifier}')] = { loaded: true, exports: ${exported} };`;

test('--require builds no real dependency for a class that a test replaces', () => {
  const app = wiringProject({
    ...shop,
    'database.js': shop['database.js'].replace(
      'this.queries = 0;',
      "this.queries = 0;\n        console.log('connect');",
    ),
    [TEST]: `${mocking('../orders', "{ OrderRepository: class { save() { console.log('fake'); } } }")}
import { OrderRepository } from '../orders.js';

new OrderRepository().save();
`,
  });
  expect(app.migrate({ require: true })).toContain('replaces or reloads modules as it runs');
  expect(app.run({}, TEST)).toBe('fake');
});

test('--require does not import a dependency before a test has replaced it', () => {
  const app = wiringProject({
    ...shop,
    [TEST]: `require('node:assert');

(() => {
  ${mocking('../database', "{ Database: class { query() { console.log('fake'); } } }")}
  const { OrderRepository } = require('../orders');
  new OrderRepository().save();
})();
`,
  });
  app.migrate({ require: true });
  expect(app.run({}, TEST)).toBe('fake');
});
