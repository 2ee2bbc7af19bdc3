const { makeProject, runCli, runNode, unnew } = require('../support');
const { reportFor } = require('../rules/support');

const SHOP = {
  'db.js': `module.exports = class DatabaseClient {
  constructor(url, size) { this.url = url; this.size = size; this.calls = 0; }
  query() { console.log(++this.calls); }
};
`,
  'parts.js': `const DatabaseClient = require('./db');
class UserRepository {
  constructor() { this.db = new DatabaseClient(process.env.DB_URL || 'local', 5); }
  load() { this.db.query(); }
}
class OrderRepository {
  constructor() { this.db = new DatabaseClient(process.env.DB_URL || 'local', 5); }
  load() { this.db.query(); }
}
class ShopService {
  constructor() { this.users = new UserRepository(); this.orders = new OrderRepository(); }
  run() { this.users.load(); this.orders.load(); }
}
module.exports = { UserRepository, OrderRepository, ShopService };
`,
  'main.js': "const { ShopService } = require('./parts');\nnew ShopService().run();\n",
};
const CONTAINER_RULES = /^(missing-registration|container-cycle|captive-dependency)$/;

const json = (project, ...args) => JSON.parse(unnew(project, ...args, '--format', 'json'));
const problems = (files) =>
  reportFor(files)
    .findings.filter(({ rule }) => CONTAINER_RULES.test(rule))
    .map(({ rule, file, line, subject }) => `${rule} ${file}:${line} ${subject}`);

describe.each(['plain', 'awilix', 'tsyringe', 'inversify'])('a %s container', (library) => {
  let project;
  let source;
  beforeAll(() => {
    project = makeProject(SHOP);
    unnew(project, 'migrate', '--write', '--container', library);
    source = project.read('container.js');
  });

  test('is listed with its arguments, users, parameters, variables and types', () => {
    const { schemaVersion, containers } = json(project, 'services');
    expect([schemaVersion, containers.length]).toEqual([1, 1]);
    const [{ services, ...rest }] = containers;
    expect(services).toMatchObject([
      {
        id: 'databaseClient',
        class: 'DatabaseClient',
        classFile: 'db.js',
        lifetime: 'transient',
        arguments: ["process.env.DB_URL || 'local'", '%databaseClientSize%'],
        users: ['userRepository', 'orderRepository'],
      },
      { id: 'orderRepository', arguments: ['@databaseClient'] },
      { id: 'shopService', public: true, users: ['main.js:2'] },
      { id: 'userRepository', public: library !== 'plain' },
    ]);
    expect(rest).toMatchObject({
      library,
      parameters: [{ name: 'databaseClientSize', value: '5', users: ['databaseClient'] }],
      envVars: [{ name: 'DB_URL', default: "'local'", users: ['databaseClient'] }],
      types: expect.arrayContaining([{ name: 'ShopService', services: ['shopService'] }]),
    });
    expect(problems(project.snapshot())).toEqual([]);
  });

  test('the report suggests sharing the client', () => {
    expect(reportFor(project.snapshot()).sharing).toMatchObject([
      { target: 'DatabaseClient', uses: [{ user: 'userRepository' }, { user: 'orderRepository' }] },
    ]);
  });

  test.each([
    ['missing-registration', 'mailer', 'asks for mailer, which is not registered'],
    ['container-cycle', 'shopService', 'shopService → userRepository → shopService is a cycle'],
  ])('check fails on an edit that stops the program: %s', (rule, id, message) => {
    project.write({ 'container.js': source.replace(/(new UserRepository\([^]*?)databaseClient/, `$1${id}`) });
    expect(runNode(project, ['main.js']).status).not.toBe(0);
    const { status, stdout } = runCli(project, ['check']);
    project.write({ 'container.js': source });
    expect(status).toBe(1);
    expect(stdout).toMatch(new RegExp(`^container.js:\\d+:\\d+  ${rule} .*${message}`, 'm'));
  });
});

test.each(['plain', 'awilix', 'tsyringe'])('a singleton that reaches a scoped service is found (%s)', (target) => {
  const services = { DatabaseClient: { lifetime: 'scoped' } };
  const project = makeProject({ ...SHOP, 'unnew.config.json': { container: { target, services } } });
  unnew(project, 'migrate', '--write');
  expect(problems(project.snapshot())).toEqual([]);
  const [from, to] = {
    plain: [/shopService: (\(\) => new ShopService.*),/, 'shopService: singleton($1),'],
    awilix: [/(shopService: asFunction[^]*?\)),(?=\s*\})/, '$1.singleton(),'],
    tsyringe: [/useFactory: (\(c\) => new ShopService.*\)\))/, 'useFactory: instanceCachingFactory($1)'],
  }[target];
  const edited = { ...project.snapshot(), 'container.js': project.read('container.js').replace(from, to) };
  expect(problems(edited)).toEqual([expect.stringMatching(/^captive-dependency .* shopService → databaseClient$/)]);
});

test('text output, the filter, and a variable whose value stays secret', () => {
  const project = makeProject({ ...SHOP, '.env': 'DB_URL=secret\n' });
  const none = runCli(project, ['services']);
  expect([none.status, none.stderr]).toEqual([2, expect.stringContaining('no container')]);
  unnew(project, 'migrate', '--write');
  expect(unnew(project, 'services', 'USERrepo')).toBe(
    'container.js (plain): 1 service\n  userRepository  UserRepository  transient\n    arguments  @databaseClient\n    users      shopService\n',
  );
  expect(unnew(project, 'services', 'nothing')).toBe('No services.\n');
  const { stdout } = runCli(project, ['services', '--env-vars', '--parameters'], { env: { DB_URL: 'secret' } });
  expect(stdout).toMatch(/databaseClientSize +5 +databaseClient\n[^]*DB_URL +'local' +databaseClient\n/);
  expect(stdout).not.toContain('secret');
});

describe('containers written by hand', () => {
  const plain = (entries, main = '') => ({
    'container.js': `function createContainer(overrides = {}) {
      const services = { ${entries}, ...overrides };
      return { a: services.a };
    }
    const container = createContainer();
    module.exports = { container };`,
    'main.js': `const { container } = require('./container');\n${main}`,
  });

  test('a request that waits makes no cycle, and a private service cannot be asked for', () => {
    const entries = 'a: () => new A(services.b, () => services.b()), b: () => new B(services.a())';
    expect(problems(plain(entries, 'container.a();\ncontainer.b();\n[].map((container) => container.c);'))).toEqual([
      'missing-registration main.js:3 b',
    ]);
  });

  test('nothing is missing where registrations come from elsewhere', () => {
    expect(problems(plain('...require("./more"), a: () => services.b()'))).toEqual([]);
    const awilix = (more) => ({
      'container.js': `const { createContainer, asClass, asFunction, aliasTo } = require('awilix');
        class Orders { constructor({ mailer, user }) {} }
        const container = createContainer();
        container.register({ orders: asClass(Orders), shop: aliasTo('orders'), app: asFunction(({ shop }) => shop.run(container.createScope())) });
        module.exports = container; ${more}`,
      'scope.js': `const container = require('./container'); container.createScope().register({ user: 1 }); container.dispose();`,
    });
    expect(problems(awilix(''))).toEqual(['missing-registration container.js:2 mailer']);
    expect(problems(awilix("container.loadModules(['*.js']);"))).toEqual([]);
    expect(json(makeProject(awilix('')), 'services', 'shop').containers[0].services).toMatchObject([
      { id: 'orders', arguments: ['@mailer', '@user'], aliases: ['shop'], users: ['app'] },
    ]);
  });

  test("tsyringe's own container is filled in several files and asked from any", () => {
    const register = (id) => `import { container } from 'tsyringe';\ncontainer.registerSingleton('${id}', class {});`;
    const files = {
      'src/a.ts': register('Mailer'),
      'src/b.ts': register('Clock'),
      'src/orders.ts': `import { container, inject, injectable } from 'tsyringe';
        @injectable() export class Orders { constructor(@inject('Clock') a: object, @inject('Fax') b: object) {} }
        container.resolve(Orders); container.resolve('Post');`,
    };
    expect(problems(files)).toEqual([
      'missing-registration src/orders.ts:2 Fax',
      'missing-registration src/orders.ts:3 Post',
    ]);
    expect(unnew(makeProject(files), 'services', 'clock')).toContain('users      src/orders.ts:2');
  });

  test('a factory in another file asks through its parameter', () => {
    expect(
      problems({
        'app.js': 'module.exports = ({ config, logger }) => ({ config, logger });',
        'container.js': `const { createContainer, asFunction, asValue } = require('awilix'); const app = require('./app');
          const container = createContainer(); container.register({ app: asFunction(app), config: asValue({}) });`,
      }),
    ).toEqual(['missing-registration app.js:1 logger']);
  });

  test('decorated classes are read, and an interface with two classes is ambiguous', () => {
    const files = {
      'src/main.ts': `import { Container, inject, optional } from 'inversify';
        interface Sender { send(): void }
        class Mail implements Sender { send() {} }
        class Text implements Sender { send() {} }
        class Orders { constructor(@inject('mail') a: Sender, @inject('fax') b: Sender, @inject('post') @optional() c: Sender) {} }
        const container = new Container();
        container.bind('mail').to(Mail);
        container.bind('text').to(Text).inSingletonScope();
        container.bind('orders').to(Orders);`,
    };
    expect(problems(files)).toEqual(['missing-registration src/main.ts:5 fax']);
    expect(unnew(makeProject(files), 'services', '--types', 'sender')).toContain('Sender  ambiguous: mail, text');
  });
});

describe('sharing', () => {
  const users = (...built) =>
    built.map((it, at) => `class User${at} { constructor(url) { this.part = new ${it}; } run() { this.part.run(); } }`);
  const sharing = (...lines) => reportFor({ 'a.js': ["const { Pool } = require('pg');", ...lines].join('\n') }).sharing;

  test('pools with the same arguments are suggested, with what would change', () => {
    expect(
      sharing(...users("Pool({ host: 'a' })", 'Pool({host: "a",})', "Pool({ host: 'b' })", 'Pool(url)', 'Pool(url)')),
    ).toEqual([
      {
        target: 'Pool',
        targetId: 'pg#Pool',
        stateless: false,
        uses: [
          { user: 'User0', file: 'a.js', line: 2 },
          { user: 'User1', file: 'a.js', line: 3 },
        ],
        warning: expect.stringContaining('one user closing it would close it for all'),
      },
    ]);
  });

  test('a stateless service is, and one whose state is its own is not', () => {
    const found = sharing(
      'class TaxService { run() { console.log(1); } }',
      'class CountingService { n = 0; run() { console.log(this.n++); } }',
      ...users('TaxService()', 'TaxService()', 'CountingService()', 'CountingService()'),
    );
    expect(found).toMatchObject([{ target: 'TaxService', stateless: true }]);
  });
});
