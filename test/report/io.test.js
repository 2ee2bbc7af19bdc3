'use strict';

const { analyse, render } = require('../../dist');
const { renderReport } = require('../../dist/report/render');
const { makeProject, strictTsconfig } = require('../support');
const { rewrite } = require('../support/engine');
const { reportOf } = require('./sample');

const renderIn = ({ root }, format) => render(analyse({ cwd: root, cache: false, workers: 0 }), format);
const reportIn = (project) => JSON.parse(renderIn(project, 'json'));
const reportFor = (files) => reportIn(makeProject(files));
const named = (report, name) => report.classes.find((entry) => entry.name === name);
const routes = (report, name) => named(report, name).io.map((it) => `${it.name} ${it.does} ${it.liftedBy}`);
const doesAt = (report, name) => named(report, name).io.map((it) => `${it.name} ${it.does}`);

describe('I/O that no parameter replaces', () => {
  test('is followed through instances, models, static classes, functions and callbacks', () => {
    const report = reportFor({
      'parts.js': `const fs = require('fs');
const { promisify } = require('util');
const { Model } = require('sequelize');
class Order extends Model {}
class Files { static read(name) { return fs.readFileSync(name); } static base(name) { return name.slice(1); } }
class Client { constructor(http) { this.http = http; } get() { return this.http.get('/'); } }
function notify() { return fetch('/done'); }
module.exports = { Order, Files, notify, client: new Client(require('axios').create()) };`,
      'main.js': `const { Order, Files, notify, client } = require('./parts');
const { promisify } = require('util');
const exec = promisify(require('child_process').exec);
const readFile = promisify(require('fs').readFile);
class ByModel { run() { return Order.findAll(); } }
class ByStatic { run() { return Files.read('a'); } }
class ByHelper { run() { return Files.base('a'); } }
class ByFunction { run() { setTimeout(() => notify(), 1); } }
class ByInstance { run() { return client.get(); } }
class ByProcess { run() { return exec('ls'); } }
class Heir extends ByModel {}`,
    });
    const names = ['ByModel', 'ByStatic', 'ByHelper', 'ByFunction', 'ByInstance', 'ByProcess', 'Heir'];
    expect(names.map((name) => doesAt(report, name))).toEqual([
      ['Order database'],
      ['Files disk'],
      [],
      ['notify network'],
      ['client network'],
      ['exec process'],
      ['Order database'],
    ]);
    expect(named(report, 'Heir').io[0].inheritedFrom).toBe('ByModel');
  });

  test('leaves out what a caller gives, what only builds values, and defaults', () => {
    const report = reportFor({
      'main.js': `const { Pool } = require('pg');
const { Types } = require('mongoose');
const pool = new Pool();
class Repository { constructor(db) { this.db = db; } find() { return this.db.query(); } }
class Given { constructor(db) { this.db = db; } run() { return new Repository(this.db).find(); } }
class Passes { run() { return new Repository(pool).find(); } }
class Defaults { constructor(db = pool, open = () => new Pool()) { this.db = db; this.open = open; } run() { this.db.query(); } }
class Query { run() { const input = { table: pool.name }; return new Map(input); } }
class Ids { next() { return new Types.ObjectId(); } }`,
    });
    expect(report.classes.filter(({ io }) => io.length > 0).map(({ name }) => name)).toEqual(['Passes']);
  });

  test('is not put down to a helper that only hands an object back', () => {
    const report = reportFor({
      'src/main.ts': `import { find } from 'lodash';
class Server { stop(): void { void fetch('/'); } }
class Farm {
  constructor(private servers: Server[]) {}
  stop(): void { const first: Server = find(this.servers); first.stop(); }
}`,
    });
    expect(routes(report, 'Farm')).toEqual([]);
  });

  test('says what migrate leaves, and the headline agrees with the migrated code', async () => {
    const project = makeProject({
      'main.js': `const fs = require('fs');
class Mailer { send() { return fetch('/mail'); } }
class Exporter {
  constructor() { this.mailer = new Mailer(); }
  run() { fs.writeFileSync('out', ''); return this.mailer.send(); }
}
class Shop {
  constructor() { this.exporter = new Exporter(); }
  close() { return this.exporter.run(); }
}
module.exports = () => new Shop().close();`,
    });
    const report = reportIn(project);
    expect(routes(report, 'Exporter')).toEqual(['fs disk null', 'Mailer network migrate']);
    expect(named(report, 'Mailer').io[0].module).toBeNull();
    expect(named(report, 'Exporter').io[0].module).toBe('fs');
    expect(named(report, 'Exporter')).toMatchObject({
      rank: 1,
      why: 'Reaches the network and the disk through `fs` and `new Mailer`; `migrate` leaves `fs`.',
    });
    expect(report.summary.classesDoingIo).toEqual({ before: 3, after: 2, afterAll: 2 });
    await rewrite(project.root, 'migrate');
    expect(reportIn(project).summary.classesDoingIo.before).toBe(2);
  });

  test('counts what --all does for an imported instance and a static class', async () => {
    const project = makeProject({
      'db.js': "const { Pool } = require('pg');\nmodule.exports = new Pool();\n",
      'main.js': `const db = require('./db');
class Users { all() { return db.query('users'); } }
class Orders { static all() { return db.query('orders'); } }
new Users().all();
Orders.all();
`,
    });
    expect(reportIn(project).summary.classesDoingIo).toEqual({ before: 2, after: 2, afterAll: 0 });
    await rewrite(project.root, 'migrate', { imports: true, statics: true });
    expect(reportIn(project).summary.classesDoingIo.before).toBe(0);
  });

  test('counts what --all lifts in a class that a container builds', () => {
    const report = reportFor({
      'package.json': {
        private: true,
        scripts: { start: 'node dist/main.js' },
        dependencies: { tsyringe: '4', pg: '8' },
      },
      'tsconfig.json': strictTsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      'src/db.ts': "import { Pool } from 'pg';\nexport const pool = new Pool();\n",
      'src/users.ts': `import { injectable } from 'tsyringe';
import { pool } from './db';
@injectable()
export class Users { all() { return pool.query('users'); } }
`,
      'src/main.ts':
        "import { container } from 'tsyringe';\nimport { Users } from './users';\ncontainer.resolve(Users).all();\n",
    });
    expect(routes(report, 'Users')).toEqual(['pool database migrate --all']);
  });

  test('lifting the `new` of a model does not count for its queries', () => {
    const report = reportFor({
      'main.js': `const User = require('mongoose').model('User');
class UserRepository { add() { return new User().save(); } all() { return User.find(); } }
module.exports = new UserRepository();`,
    });
    expect(report.summary.classesDoingIo.after).toBe(1);
  });
});

test('sites are grouped by the class built, with the line of config that overrules it', () => {
  const files = {
    'main.js': `class Mailer { send() { return fetch('/'); } }
class Shop { a = new Mailer(); b = new Mailer(); sell() { this.a.send(); } }`,
  };
  const text = renderIn(makeProject(files), 'text');
  expect(text).toMatch(/Mailer +service +2 +0 +0\n/);
  const [line] = /"values": \[.*\]/.exec(text);
  const overruled = renderIn(makeProject({ ...files, 'unnew.config.json': `{ ${line} }` }), 'text');
  expect(overruled).toMatch(/Mailer +value +0 +0 +2\n/);
});

describe('edges', () => {
  const edgesOf = (report) => report.edges.map(({ from, to }) => `${from.split('#')[1]} ${to.split('#')[1]}`).sort();

  test('an interface leads to its implementations, and closes no cycle', () => {
    const report = reportFor({
      'src/main.ts': `interface Notifier { notify(): void }
class MailNotifier implements Notifier { constructor(private shop: Shop) {} notify(): void { this.shop.sell(); } }
class ChatNotifier implements Notifier { notify(): void { void fetch('/'); } }
class Shop { constructor(private notifier: Notifier) {} sell(): void { this.notifier.notify(); void fetch('/'); } }`,
    });
    expect(edgesOf(report)).toEqual(['MailNotifier Shop', 'Shop ChatNotifier', 'Shop MailNotifier']);
    expect([report.cycles, report.findings]).toEqual([[], []]);
  });

  test('an accessor that picks among classes leads to each', () => {
    const report = reportFor({
      'stores.js': `class DiskStore { save() { require('fs').writeSync(1, ''); } }
class WebStore { save() { return fetch('/'); } }
let store;
exports.getStore = function () { return (store ??= process.env.WEB ? new WebStore() : new DiskStore()); };`,
      'main.js': "const { getStore } = require('./stores');\nclass Shop { sell() { getStore().save(); } }",
    });
    expect(edgesOf(report)).toEqual(['Shop DiskStore', 'Shop WebStore']);
  });
});

test('locators and singletons are found by what they do, and null objects are neither', () => {
  const uses = ['App.db', 'App.database', 'App.theDb()', 'Pool.main', 'useDb()', "need('db')"];
  const harmless = ['App.fresh', 'App.title', 'NullDb.instance', 'NullDb.getInstance()'];
  const report = reportFor({
    'parts.js': `class Db { query() { require('fs').writeSync(1, ''); } }
class App {
  static db = new Db();
  static title = 'shop';
  static get database() { return App.db; }
  static get fresh() { return new Db(); }
  static theDb() { return this.db; }
}
class Pool { static #one = new Pool(); static get main() { return Pool.#one; } query() { fetch('/'); } }
class NullDb { static instance = new NullDb(); static getInstance() { return NullDb.instance; } query() {} }
const shared = new Db();
const things = new Map();
const pull = (key) => things.get(key);
function need(key) { return pull(key); }
module.exports = { Db, App, Pool, NullDb, need, useDb: () => shared, stash: (key, it) => things.set(key, it) };`,
    'shop.js': `const { App, Pool, NullDb, useDb, need } = require('./parts'); module.exports = class Shop { run() {
${[...uses, ...harmless].map((use) => `${use}.query();`).join('\n')}
} };`,
    'main.js': "const { stash, Db } = require('./parts'); stash('db', new Db()); require('./shop');",
  });
  const found = report.findings.filter(({ file, rule }) => file === 'shop.js' && /locator|singleton-/.test(rule));
  expect(found.map(({ line }) => [...uses, ...harmless][line - 2])).toEqual(uses);
});

test.each(['plain', 'awilix', 'tsyringe', 'inversify'])('migrate adds no finding with %s', async (container) => {
  const project = makeProject({
    'shop.js': `class Mailer { send() { require('fs').writeSync(1, 'sent'); } }
exports.Shop = class Shop {
  constructor() { this.mailer = new Mailer(); }
  sell() { this.mailer.send(); }
};`,
    'routes.js': "const { Shop } = require('./shop');\nconst shop = new Shop();\nexports.sell = () => shop.sell();\n",
    'main.js': "require('./routes').sell();\n",
  });
  await rewrite(project.root, 'migrate', { container });
  expect(project.read('routes.js')).toContain('container');
  expect(reportIn(project).findings).toEqual([]);
});

test('SARIF describes each rule and ends each region', () => {
  const project = makeProject({
    'main.js':
      "class Mailer { send() { fetch('/'); } }\nclass Shop { mailer = new Mailer(); sell() { this.mailer.send(); } }",
  });
  const [{ tool, results }] = JSON.parse(renderIn(project, 'sarif')).runs;
  expect(tool.driver.rules[0]).toMatchObject({
    fullDescription: { text: expect.stringContaining('builds a dependency') },
    help: { text: expect.stringContaining('unnew migrate') },
  });
  const { region } = results[0].locations[0].physicalLocation;
  expect(region).toEqual({ startLine: 2, startColumn: 23, endLine: 2, endColumn: 35 });
});

test.each([480, 900])('a Mermaid diagram of %i edges is narrowed to what Mermaid draws, and says so', (size) => {
  const at = (index) => `src/modules/billing/feature${index}/CustomerInvoiceService${index}`;
  const diagram = renderReport(
    reportOf(Array.from({ length: size }, (_, i) => `${at(i)} stuck ${at(i + 1)}`)),
    'mermaid',
  );
  const edges = diagram.match(/==>/g).length;
  expect(diagram.length).toBeLessThanOrEqual(50_000);
  expect(edges).toBeGreaterThan(300);
  expect(diagram).toContain(`Only ${edges} of ${size} edges are drawn`);
});
