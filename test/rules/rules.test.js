const { edgesOf, expectMarked, reportFor } = require('./support');

const service = (name, body = '') => `class ${name} { ${body} run() { console.log('${name}'); } }`;
const builds = (...names) => `constructor() { ${names.map((name) => `this.my${name} = new ${name}();`).join(' ')} }`;
const ofRule = ({ findings }, wanted) => findings.filter(({ rule }) => rule === wanted);

test('hidden-construction is each dependency site, and no value', () => {
  expectMarked(['hidden-construction'], {
    'a.js': `${service('MailService')}
      class Orders { seen = new Map();
        mailer = new MailService(); // expect hidden-construction
      }`,
  });
});

test('too-many-dependencies counts distinct classes against the limit', () => {
  const names = ['AService', 'BService', 'CService'];
  const files = { 'a.js': [...names.map((name) => service(name)), service('Hub', builds(...names))].join('\n') };
  const withLimit = (max) =>
    ofRule(
      reportFor({ ...files, 'unnew.config.json': { rules: { 'too-many-dependencies': { max } } } }),
      'too-many-dependencies',
    );
  expect(withLimit(3)).toEqual([]);
  expect(withLimit(2)).toMatchObject([{ owner: 'Hub', line: 4, message: expect.stringContaining('3 classes') }]);
});

test('building one class many times does not raise the score', () => {
  const scoreWith = (count) => {
    const fields = Array.from({ length: count }, (_, at) => `part${at} = new MailService();`).join(' ');
    return reportFor({ 'a.js': `${service('MailService')} ${service('Hub', fields)}` }).classes[0].score;
  };
  expect([scoreWith(1), scoreWith(5)]).toEqual([2, 2]);
});

test('a look-up is sent to `unnew lift` only if that would lift it', () => {
  const report = reportFor({
    'a.js': `class Plain { host() { return process.env.HOST || process.env.OTHER_HOST; } }
      class Variadic { constructor(...all) { this.all = all; } port() { return process.env.PORT; } }
      class Detached { user() { return process.env.USER; } }
      const detached = new Detached();
      [1].map(detached.user);
      console.log(Object.keys(detached), new Plain().host(), new Variadic().port());`,
  });
  expect(ofRule(report, 'env-read').map(({ subject, remedy }) => `${subject}: ${remedy}`)).toEqual([
    'HOST: Take it as a constructor parameter: `unnew lift --env`.',
    'OTHER_HOST: Take it as a constructor parameter: `unnew lift --env`.',
    'PORT: Take it as a constructor parameter.',
    'USER: Take it as a constructor parameter, once user is bound: a.js:5 may call it without its object.',
  ]);
});

describe('dependency-cycle', () => {
  test('gives the path and the cheapest edge', () => {
    const report = reportFor({
      'a.js': `${service('AService', 'constructor() { this.b = new BService(); this.b.next.setOwner(this); }')}
        ${service('BService', 'constructor() { this.next = new CService(); }')}
        ${service('CService', 'setOwner(owner) { this.owner = owner; }')}`,
    });
    expect(ofRule(report, 'dependency-cycle')).toMatchObject([
      {
        owner: 'CService',
        message: 'CService → AService → BService → CService is a cycle.',
        remedy: 'The cheapest edge to cut is CService → AService: give CService a callback for what it needs.',
      },
    ]);
  });

  const till = (parameter, heritage = '') => ({
    'till.ts': `export interface Listener { ring(): void }
      type Owner = TillService;
      export class TillService ${heritage} {
        private drawer = new DrawerService(this);
        ring() { this.drawer.open(); }
      }
      export class DrawerService {
        constructor(private till: ${parameter}) {}
        open() { this.till.ring(); }
      }`,
  });

  test.each([
    ['TillService', '', 1],
    ['Owner', '', 1],
    ['Listener = new TillService()', '', 1],
    ['Listener', '', 0],
    ['Listener', 'implements Listener', 0],
  ])('`this` passed as a %s %s makes %i', (parameter, heritage, count) => {
    const report = reportFor(till(parameter, heritage));
    expect(edgesOf(report)).toContain('DrawerService constructor-injected TillService');
    expect(ofRule(report, 'dependency-cycle')).toHaveLength(count);
    expect(report.cycles).toHaveLength(count);
  });

  test('the interface that it advises is the one that ends it', () => {
    expect(ofRule(reportFor(till('TillService')), 'dependency-cycle')).toMatchObject([
      { remedy: expect.stringContaining('give DrawerService a callback or an interface') },
    ]);
  });

  test('a barrel makes none', () => {
    const report = reportFor({
      'index.mjs': `export * from './a.mjs'; export * from './b.mjs';`,
      'a.mjs': `import { BService } from './index.mjs'; export ${service('AService', builds('BService'))}`,
      'b.mjs': `import './index.mjs'; export ${service('BService')}`,
    });
    expect(edgesOf(report)).toEqual(['AService constructed BService']);
    expect(ofRule(report, 'dependency-cycle')).toEqual([]);
  });
});

test('concrete-dependency needs an interface with all that is used', () => {
  expectMarked(['concrete-dependency'], {
    'src/mail.ts': `export interface Closable { close(): void }
      export interface Sender { send(): void }
      export class Smtp implements Closable, Sender { close() {} send() {} flush() {} }`,
    'src/users.ts': `import { Smtp, Sender } from './mail';
      class Sends { constructor(private smtp: Smtp) {} run() { this.smtp.send(); } } // expect concrete-dependency
      class Flushes { constructor(private smtp: Smtp) {} run() { this.smtp.send(); this.smtp.flush(); } }
      class Abstract { constructor(private smtp: Sender) {} run() { this.smtp.send(); } }`,
  });
});

test('comments silence a line, a class or a file', () => {
  expectMarked(['env-read'], {
    'a.js': `class A { run() {
        process.env.A; // unnew: ignore
        // unnew: ignore service-locator, env-read -- set by the platform
        process.env.B;
        process.env.C; // unnew: ignore service-locator -- expect env-read
      } }
      // unnew: ignore env-read
      @sealed
      class B {
        run() { process.env.D; }
      }
      class C { run() { process.env.E; } } // expect env-read`,
    'b.js': `class D { run() { process.env.F; } }\n/* unnew: ignore-file env-read */`,
  });
});

test.each([
  [{}, ['APP_URL', 'NODE_ENV', 'OLD']],
  [{ enabled: false }, []],
  [{ exclude: ['legacy'] }, ['APP_URL', 'NODE_ENV']],
  [{ allow: ['NODE_ENV', 'APP_*'] }, ['OLD']],
])('config %j', (settings, subjects) => {
  const report = reportFor({
    'a.js': 'class A { run() { return [process.env.APP_URL, process.env.NODE_ENV]; } }',
    'legacy/b.js': 'class B { run() { return process.env.OLD; } }',
    'unnew.config.json': { rules: { 'env-read': settings } },
  });
  expect(report.findings.map(({ subject }) => subject)).toEqual(subjects);
});

test('a narrowed report still counts what lies behind its classes', () => {
  const report = reportFor(
    {
      'a/a.js': `const BService = require('../b'); ${service('AService', builds('BService'))}`,
      'b.js': `const { Pool } = require('pg'); module.exports = ${service('BService', builds('Pool'))}`,
    },
    ['a'],
  );
  expect(report.classes.find(({ name }) => name === 'AService').before).toEqual({
    hardWired: 1,
    hidden: 2,
    reaches: ['database'],
  });
  expect(report.findings.map(({ file }) => file)).toEqual(['a/a.js']);
});
