const { edgesOf, expectMarked } = require('./support');

const check = (files) => expectMarked(['service-locator', 'container-injection'], files);
const MAILER = 'module.exports = class Mailer { send() { console.log("sent"); } };';

describe('libraries', () => {
  test.each([
    ['awilix', 'createContainer', 'createContainer().createScope()', ['resolve("a")', 'cradle.a', 'build(A)']],
    ['tsyringe', 'container', 'container.createChildContainer()', ['resolve(A)', 'resolveAll("a")']],
    ['inversify', 'Container', 'new Container()', ['get(A)', 'getAsync(A)', 'getAll(A)', 'getAllAsync(A)']],
    ['typedi', 'Container', 'Container', ['get(A)', 'getMany("a")', 'of("request").get(A)']],
    [
      'typed-inject',
      'createInjector',
      'createInjector().provideValue("a", 1).provideValue("b", 1).provideValue("c", 1).provideValue("d", 1)',
      ['resolve("a")', 'injectClass(A)', 'injectFunction(A)'],
    ],
    ['@nestjs/core', 'NestFactory', 'await NestFactory.create(class {})', ['get(A)', 'resolve(A)']],
    ['@angular/core', 'Injector', 'Injector.create({ providers: [] })', ['get(A)']],
    ['node-dependency-injection', 'ContainerBuilder', 'new ContainerBuilder()', ['get("a")']],
    ['bottlejs', 'default as Bottle', 'Bottle.pop("app")', ['container.a']],
  ])('%s, through another file and under another name', (library, imported, made, calls) => {
    check({
      'setup.mjs': `import { ${imported} } from '${library}';\nexport const box = ${made};`,
      'user.mjs': `import { box } from './setup.mjs';
        class A {}
        export class User { run() {
          ${calls.map((call) => `box.${call}.run(); // expect service-locator`).join('\n')}
          box.dispose();
        } }`,
    });
  });

  test('an injected container, a computed key, a pattern, and an inherited field', () => {
    check({
      'src/a.ts': `import { Injector, inject, Inject } from '@angular/core';
        import { HttpClient } from '@angular/common/http';
        import type { AwilixContainer } from 'awilix';
        class Base {
          constructor(protected scope: AwilixContainer) {} // expect container-injection
        }
        export class Jobs extends Base {
          run(name: string) { return this.scope.resolve(name); } // expect service-locator
          both() { const { mailer } = this.scope.cradle; return mailer; } // expect service-locator
        }
        export class Page {
          private http = inject(HttpClient);
          private injector = inject(Injector);
          @Inject(Injector) other!: Injector; // expect container-injection
          load() { this.http.get('/api'); }
          open() { this.injector.get(Jobs); } // expect service-locator
        }`,
    });
  });

  test('entry points, registrations and tests are proper use', () => {
    check({
      'main.js': `require('tsyringe').container.resolve('app');`,
      'a.test.js': `class T { run() { require('tsyringe').container.resolve('app'); } }`,
      'setup.js': `const { container } = require('tsyringe');
        const mailer = container.resolve('smtp');
        container.register('mailer', { useValue: mailer });`,
      'module.js': `const { container } = require('tsyringe');
        class Module { register() { container.register('a', { useFactory: () => container.resolve('b') }); } }`,
      'route.js': `const { container } = require('tsyringe');
        exports.show = () => container.resolve('users').first().toObject(); // expect service-locator`,
    });
  });

  test('behind an interface, the caller of a wrapper looks up and the wrapper does not', () => {
    check({
      'src/ioc.ts': `import { Container } from 'inversify';
        export interface Locator { get<T>(id: symbol): T }
        export class Wrapper implements Locator {
          constructor(private inner: Container) {}
          get<T>(id: symbol): T { return this.inner.get<T>(id); }
        }`,
      'src/user.ts': `import { Locator } from './ioc';
        export class User {
          constructor(private all: Locator) {} // expect container-injection
          run() { this.all.get(Symbol.for('Mailer')); } // expect service-locator
        }`,
    });
  });
});

describe('home-made registries', () => {
  test.each([
    [
      'functions',
      `const all = {}; exports.put = (key, it) => { all[key] = it; }; exports.pull = (key) => all[key];`,
      `box.put('mail', new Mailer())`,
      `box.pull('mail')`,
    ],
    [
      'a static class with factories',
      `module.exports = class Box { static #made = new Map();
        static put(key, make) { Box.#made.set(key, make); }
        static pull(key) { const make = Box.#made.get(key); if (!make) throw new Error(key); return make(); } };`,
      `box.put('mail', () => new Mailer())`,
      `box.pull('mail')`,
    ],
    [
      'an instance behind getInstance',
      `let one; module.exports = class Box { all = new Map();
        static getInstance() { return (one ??= new Box()); }
        put(key, it) { this.all.set(key, it); } pull(key) { return this.all.get(key); } };`,
      `box.getInstance().put('mail', new Mailer())`,
      `box.getInstance().pull('mail')`,
    ],
    ['a shared Map', `module.exports = new Map();`, `box.set('mail', new Mailer())`, `box.get('mail')`],
    ['a plain object', `module.exports = {};`, `box.mail = new Mailer()`, `box.mail`],
    [
      'a table',
      `const Mailer = require('./mailer'); const all = { mail: new Mailer() }; exports.pull = (key) => all[key];`,
      '',
      `box.pull('mail')`,
    ],
  ])('%s', (_name, registry, registration, lookup) => {
    const report = expectMarked(['service-locator', 'singleton-access'], {
      'mailer.js': MAILER,
      'services.js': registry,
      'main.js': `const box = require('./services'); const Mailer = require('./mailer'); ${registration};`,
      'user.js': `const box = require('./services');
        class User { run() { ${lookup}.send(); } } // expect service-locator`,
    });
    expect(edgesOf(report)).toContain('User located Mailer');
  });

  test('an accessor that cannot be traced is known by its token', () => {
    check({
      'tokens.mjs': `const token = (id) => function decorator() { return id; };
        export const IMailer = token('mailer'); export const IClock = token('clock');
        export function registerSingleton() {}`,
      'setup.mjs': `import { IMailer, registerSingleton } from './tokens.mjs';
        class Mailer { send() {} } registerSingleton(IMailer, Mailer);`,
      'user.mjs': `import { IClock } from './tokens.mjs'; const KEY = 'a';
        export class User { run(accessor, map) {
          accessor.get(IClock); // expect service-locator
          map.get(KEY);
        } }`,
    });
  });

  test('a token is known through a facade, and under the name it was imported as', () => {
    check({
      'registry.mjs': `class Store { all = new Map(); add(id, it) { this.all.set(id, it); } as(id) { return this.all.get(id); } }
        export const Registry = new Store();
        export const Facade = { get: (id) => Registry.all.get(id) };
        export function registerSingleton() {}`,
      'setup.mjs': `import { Registry, registerSingleton } from './registry.mjs';
        export const Keys = { Mail: 'mail' }; export function IMailer() {}
        class Mailer { send() {} }
        Registry.add(Keys.Mail, new Mailer()); registerSingleton(IMailer, Mailer);`,
      'user.mjs': `import { Facade, Registry } from './registry.mjs';
        import { IMailer, Keys as MailKeys } from './setup.mjs';
        export class User { run() {
          Registry.as(MailKeys.Mail).send(); // expect service-locator
          Facade.get(IMailer).send(); // expect service-locator
        } }`,
    });
  });

  test('settings, caches, events, dispatch tables and consulted tables are not', () => {
    check({
      'mailer.js': MAILER,
      'store.js': `module.exports = class Store { all = new Map();
        set(key, it) { this.all.set(key, it); } get(key) { return this.all.get(key); } };`,
      'names.js': `const Mailer = require('./mailer'); const known = { a: new Mailer() }; const names = { a: 'A' };
        exports.getName = (key) => { if (known[key]) console.log(key); return names[key]; };`,
      'user.js': `const Store = require('./store'); const Mailer = require('./mailer'); const { getName } = require('./names');
        const settings = new Store(); settings.set('port', 80);
        const handlers = new Store(); handlers.set('mail', new Mailer());
        module.exports = class User {
          constructor(container) { this.container = container; this.cache = new Store(); }
          run(request, id) {
            this.cache.set(id, new Mailer());
            return [settings.get('port'), this.cache.get('first'), handlers.get(id), request.get('host'),
              this.container.get('a'), this.container.style, getName('a'), Promise.resolve(Mailer)];
          }
        };`,
    });
  });
});

test('singletons are known by what the function does', () => {
  const report = expectMarked(['singleton-access'], {
    'shared.js': `class Database { static #one; static connection() { return (this.#one ??= new Database()); }
        static create() { return new Database(); } static reset() { Database.connection().query(); } query() { console.log(1); } }
      class Clock { static instance = new Clock(); now() { return Date.now(); } }
      class Point { static zero() { return (Point.origin ??= new Point()); } x = 0; }
      class Fake { static getInstance() { return new Fake(); } }
      class MailClient { send() { console.log(1); } }
      let client; function getClient() { if (!client) client = new MailClient(); return client; }
      module.exports = { Database, Clock, Point, Fake, getClient };`,
    'logger.js': 'class Logger { log() { console.log(1); } } module.exports = new Logger();',
    'main.js': `require('./shared').Database.connection();`,
    'user.js': `const { Database, Clock, Point, Fake, getClient } = require('./shared');
      const logger = require('./logger'); const { Tracer } = require('tracing');
      class User { run() {
        Database.connection().query(); // expect singleton-access
        Clock.instance.now(); // expect singleton-access
        getClient().send(); // expect singleton-access
        Tracer.getInstance(); // expect singleton-access
        Database.create(); Point.zero(); Fake.getInstance(); logger.log();
      } }
      class Given { constructor(clock = Clock.instance) { this.clock = clock; } }`,
  });
  expect(edgesOf(report)).toEqual([
    'Given constructor-injected Clock',
    ...['Clock', 'Database', 'Logger', 'MailClient', 'Tracer'].map((name) => `User singleton ${name}`),
  ]);
});

test('a null object that is handed back is a value, and a wrapped instance is still shared', () => {
  expectMarked(['singleton-access'], {
    'a.js': `const { track } = require('tracking');
      class Nothing { static INSTANCE = new Nothing(); equals(other) { return other === this; } }
      class Theme { static getInstance() { if (!this.one) this.one = track(new Theme()); return this.one; } load() {} }
      class User {
        find(found) { return found ?? Nothing.INSTANCE; }
        show() { Theme.getInstance().load(); } // expect singleton-access
      }`,
  });
});

test('a field that a container fills is an edge', () => {
  const report = expectMarked([], {
    'src/a.ts': `import { Inject } from 'typedi';
      class MailService { send() { console.log(1); } }
      export class Orders { @Inject() mailer!: MailService; }`,
  });
  expect(edgesOf(report)).toEqual(['Orders setter-injected MailService']);
});

test('globals count when the project keeps something there', () => {
  expectMarked(['global-registry'], {
    'mailer.js': MAILER,
    'main.js': `const Mailer = require('./mailer'); global.mailer = new Mailer(); global.settings = { port: 1 };
      global.polyfill = () => {}; global.App = { Mailer }; global.Stage = { VERTEX: 1 };`,
    'user.js': `class User { run(self) {
        globalThis.mailer.send(); // expect global-registry
        mailer.send(); // expect global-registry
        const { settings } = global; // expect global-registry
        window.current = this; // expect global-registry
        global.polyfill(); new global.App.Mailer(); window.ethereum.request(); self.mailer.send();
        return global.Stage.VERTEX;
      } }`,
  });
});

test('the environment counts inside a class, unless it is only a default', () => {
  expectMarked(['env-read'], {
    'user.mjs': `import { env } from 'node:process';
      const port = process.env.PORT;
      class User {
        host = env.HOST; // expect env-read
        constructor(options, key = process.env.KEY) { this.url = options.url ?? String(process.env.URL); }
        run(name, spawn) {
          const { USER } = process.env; // expect env-read
          spawn({ env: process.env }); // expect env-read
          process.env.SET = '1';
          return process.env[name]; // expect env-read
        }
        shadowed(process) { return process.env.A; }
      }`,
  });
});
