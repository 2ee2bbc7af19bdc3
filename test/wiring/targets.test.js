const shop = require('./shop');
const { MATRIX, TARGETS, wiringProject } = require('./support');

const SALE = 'query db://shop 1\nquery db://shop 1\nmail tea\nwrite tea 1';

const FAKES = {
  'fakes.js': `
    console.log('fakes loaded');

    export class FakeMailer {
      send(text) {
        console.log('fake', text);
      }
    }

    export class FakeDatabase {
      query() {
        console.log('no query');
      }
    }`,
};

/** How a test replaces the database, and how a request gets its scope. */
const WITH_FAKE = {
  plain: 'const own = createContainer({ database: () => fake });',
  awilix: "const own = createContainer().register('database', { resolve: () => fake });",
  tsyringe: "const own = createContainer().register('database', { useValue: fake });",
  inversify: "const own = createContainer(); own.rebindSync('database').toConstantValue(fake);",
  typedi: "const own = createContainer().set('database', fake);",
};
const SCOPE = { plain: 'createScope', awilix: 'createScope', tsyringe: 'createChildContainer' };

describe.each(MATRIX)('%s, %s', (target, type) => {
  const project = (config, more) => wiringProject({ ...shop, ...more }, { target, type, config });

  test('keeps instances apart, and lets a test swap a service at any depth', () => {
    const app = project();
    app.migrate();
    expect(app.read('shop.js')).not.toMatch(/new |import|require/);
    expect(app.run()).toBe(SALE);
    const script = `const fake = { query: () => console.log('fake') }; ${WITH_FAKE[target]} get(own, 'shop').sell('x');`;
    expect(app.probe(script)).toBe('fake\nfake\nmail x\nwrite x 1');
  });

  test('shares what the config names, and with --share what has no state', () => {
    const app = project({ services: { Database: { lifetime: 'singleton' } } });
    app.migrate({ share: true });
    const script = `const [a, b] = [get(container, 'shop'), get(container, 'shop')];
      console.log(a.database === b.orders.database, a.mailer === b.mailer, a.orders === b.orders, a === b);`;
    expect(app.probe(script)).toBe('true true false false');
  });

  test('gives each scope its own scoped service, or says that it cannot', () => {
    const app = project({ services: { Database: { lifetime: 'scoped' }, Mailer: { lifetime: 'singleton' } } });
    if (!SCOPE[target]) return expect(() => app.migrate()).toThrow(`"database" cannot be scoped with ${target}`);
    app.migrate();
    const script = `const [a, b] = [1, 2].map(() => get(container.${SCOPE[target]}(), 'shop'));
      console.log(a.database === a.orders.database, a.database === b.database, a.mailer === b.mailer);`;
    expect(app.probe(script)).toBe('true false true');
  });

  test('overrides by environment, loads fakes only there, and takes more overrides later', () => {
    const environments = { test: { services: { Mailer: 'FakeMailer' }, parameters: { databaseUrl: 'db://test' } } };
    const app = project({ environments }, FAKES);
    app.migrate();
    expect(app.run({ NODE_ENV: 'production' })).toBe(SALE);
    expect(app.run({ NODE_ENV: 'test' })).toBe(
      'fakes loaded\nquery db://test 1\nquery db://test 1\nfake tea\nwrite tea 1',
    );
    environments.test.services.Database = 'FakeDatabase';
    app.configure({ environments });
    app.migrate();
    expect(app.run({ NODE_ENV: 'test' })).toBe('fakes loaded\nno query\nno query\nfake tea\nwrite tea 1');
  });

  test('passes a service to what an environment swaps in, or says that it cannot', () => {
    const fake = 'export class QueuedMailer {\n  constructor(queue) {\n    this.send = () => queue.query();\n  }\n}\n';
    const services = {
      QueuedMailer: { arguments: { queue: '@queue' } },
      queue: { class: 'Database', arguments: { url: 'queue' } },
    };
    const app = project(
      { services, environments: { test: { services: { Mailer: 'QueuedMailer' } } } },
      { 'fake.js': fake },
    );
    if (target === 'plain') return expect(() => app.migrate()).toThrow('cannot take other services');
    app.migrate();
    expect(app.run({ NODE_ENV: 'test' })).toBe(SALE.replace('mail tea', 'query queue 1'));
    services.QueuedMailer.arguments.queue = '@Database';
    delete services.queue;
    const byClass = project(
      { services, environments: { test: { services: { Mailer: 'QueuedMailer' } } } },
      { 'fake.js': fake },
    );
    byClass.migrate();
    expect(byClass.run({ NODE_ENV: 'test' })).toBe(SALE.replace('mail tea', 'query db://shop 1'));
  });

  test('loads .env files before it reads its parameters', () => {
    const config = { dotenv: true, parameters: { databaseUrl: '%env(URL)%' } };
    const app = project(config, { '.env': 'URL=base\n', '.env.local': 'URL=local\n', '.env.staging': 'URL=staging\n' });
    expect(app.migrate()).toMatch(/npm install .*dotenv/);
    expect(app.read('.env.example')).toBe('URL=\n');
    const urlWith = (env) => app.run(env).split(' ')[1];
    expect([{}, { NODE_ENV: 'test' }, { NODE_ENV: 'staging' }, { URL: 'real' }].map(urlWith)).toEqual([
      'local',
      'base',
      'staging',
      'real',
    ]);
  });

  test('keeps a hand edit when a second run adds a class', () => {
    const app = project();
    app.migrate();
    app.edit('container.js', 'new Mailer()', "Object.assign(new Mailer(), { send: () => console.log('edited') })");
    app.add({
      'audit.js': `
        export class AuditLog {
          record() {
            console.log('audit');
          }
        }`,
    });
    const load =
      type === 'module' ? "import { AuditLog } from './audit.js';" : "const { AuditLog } = require('./audit');";
    app.write({ 'shop.js': `${load}\n\n${app.read('shop.js')}` });
    app.edit('shop.js', 'this.mailer = mailer;', 'this.mailer = mailer;\n    this.audit = new AuditLog();');
    app.edit('shop.js', 'this.orders.save();', 'this.audit.record();\n    this.orders.save();');
    app.migrate();
    expect(app.read('container.js')).toContain('new AuditLog()');
    expect(app.read('shop.js')).not.toContain('AuditLog');
    expect(app.run()).toBe(`audit\n${SALE.replace('mail tea', 'edited')}`);
  });
});

test.each(TARGETS)('%s holds null, zero and a function as parameters', (target) => {
  const files = {
    ...shop,
    'database.js': shop['database.js'].replace("'query', this.url,", "'query', this.url(),"),
    'shop.js': shop['shop.js'].replace(
      "this.database = new Database('db://shop')",
      "this.database = new Database(() => 'lazy')",
    ),
  };
  const app = wiringProject(files, { target, config: { public: 'all', parameters: { nothing: null, zero: 0 } } });
  app.migrate();
  const script = `const [url] = Object.keys(all.parameters).filter((id) => typeof all.parameters[id] === 'function');
    console.log(value(container, 'nothing'), value(container, 'zero'), value(container, url)());`;
  expect(app.probe(script)).toBe('null 0 lazy');
});

test.each(TARGETS.slice(1))('defaults to %s where the project depends on it', (library) => {
  const dependencies = { [library]: '*', 'reflect-metadata': '*' };
  const app = wiringProject({
    ...shop,
    'package.json': { private: true, scripts: { start: 'node main.js' }, dependencies },
  });
  expect(app.migrate()).toBe('');
  expect(app.read('container.js')).toContain(`require('${library}')`);
});
