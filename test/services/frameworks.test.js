const { analyse } = require('../../dist');
const { listContainers } = require('../../dist/containers/inspect/listing');
const { codemodFor } = require('../../dist/pipeline/codemods');
const { inspectContainers } = require('../../dist/rules/containers/inspect-containers');
const { makeProject } = require('../support');

const MAILER = "import { writeSync } from 'node:fs';\nexport class Mailer { send(): void { writeSync(1, 'x'); } }";

/** Each service as a line, and the messages of the rules. */
function inspected(files, { migrates } = {}) {
  const project = makeProject(files, {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
  });
  const analysis = () => analyse({ cwd: project.root, cache: false, workers: 0 });
  const changed = migrates ? codemodFor(analysis(), 'migrate', migrates)(new Set()).files : [];
  project.write(Object.fromEntries(changed.map(({ path, after }) => [path, after])));
  const { graph } = analysis();
  const containers = listContainers(graph);
  const line = (it) =>
    [it.environment, it.id, it.class, it.lifetime, ...it.arguments, '<', ...it.users].filter(Boolean).join(' ');
  return {
    project,
    services: containers.flatMap(({ services, overrides }) => [...services, ...overrides].map(line)),
    faults: inspectContainers(graph).rules.flatMap((rule) => rule.find().map(({ message }) => message)),
  };
}

const decorated = (library, decorator, options = '') => `import { ${decorator} } from '${library}';
import { Mailer } from './mailer.js';

@${decorator}(${options})
export class Signup {
  private readonly mailer = new Mailer();
  run(): void { this.mailer.send(); }
}`;

test.each([
  ['typedi', 'Service', '', ['SIGNUP_MAILER Mailer transient < src/signup.ts:9']],
  [
    '@angular/core',
    'Injectable',
    "{ providedIn: 'root' }",
    ['SIGNUP_MAILER Mailer singleton < Signup', 'Signup Signup singleton @SIGNUP_MAILER <'],
  ],
])('lists what migrate registers with %s', (library, decorator, options, expected) => {
  const { services, faults } = inspected(
    { 'src/mailer.ts': MAILER, 'src/signup.ts': decorated(library, decorator, options) },
    { migrates: {} },
  );
  expect({ services, faults }).toEqual({ services: expected, faults: [] });
});

test('reads the bindings of a container module, and those that list their arguments', () => {
  const { services, faults } = inspected({
    'parts.js': `const { ContainerModule } = require('inversify');
      exports.parts = new ContainerModule(({ bind }) => {
        bind('endpoint').toResolvedValue((url, key) => url.get('path') + key, ['url', 'key']);
      });`,
    'main.js': `const { Container } = require('inversify');
      const container = new Container();
      container.bind('url').toConstantValue(new Map());
      container.loadSync(require('./parts').parts);`,
  });
  expect(services).toEqual(["endpoint transient url.get('path') + key <", 'url Map transient < endpoint']);
  expect(faults).toEqual(['endpoint asks for key, which is not registered.']);
});

test.each(['plain', 'awilix'])('lists and checks what an environment overrides (%s)', (target) => {
  const files = {
    'mailer.js': "class Mailer { send() { require('fs').writeSync(1, 'x'); } }\nmodule.exports = { Mailer };",
    'fake.js': 'class FakeMailer { send() {} }\nmodule.exports = { FakeMailer };',
    'shop.js':
      "const { Mailer } = require('./mailer');\nclass Shop { mailer = new Mailer(); }\nmodule.exports = { Shop };",
    'main.js': "const { Shop } = require('./shop');\nnew Shop().mailer.send();",
    'unnew.config.json': { container: { target, environments: { test: { services: { Mailer: 'FakeMailer' } } } } },
  };
  const { project, services, faults } = inspected(files, { migrates: {} });
  expect(services).toContain('test mailer FakeMailer transient < shop');
  expect(faults).toEqual([]);
  if (target === 'plain') return;
  const asksForShop = project
    .read('container.js')
    .replace('() => new FakeMailer()', '(c) => new FakeMailer(c.shop, c.clock)');
  expect(inspected({ ...project.snapshot(), 'container.js': asksForShop }).faults).toEqual([
    'In the test environment: mailer asks for clock, which is not registered.',
    'In the test environment: mailer → shop → mailer is a cycle, so none of them can be built.',
  ]);
});

test("finds a cycle among Angular's root services, unless one asks later", () => {
  const service = (name, asks) => `@Injectable({ providedIn: 'root' })\nexport class ${name} { other = ${asks}; }\n`;
  const faults = (asks) =>
    inspected({
      'src/app.ts': `import { Injectable, inject } from '@angular/core';\n${service('A', 'inject(B)')}${service('B', asks)}`,
    }).faults;
  expect(faults('inject(A)')).toEqual(['A → B → A is a cycle, so none of them can be built.']);
  expect(faults('() => inject(A)')).toEqual([]);
});

describe('a NestJS module', () => {
  const faults = ({ mail = '', users = '', more = '' }) =>
    inspected({
      'package.json': { private: true, dependencies: { '@nestjs/core': '11', 'some-module': '1' } },
      'src/app.ts': `import { Global, Injectable, Module } from '@nestjs/common';
        import { Foreign } from 'some-module';
        @Injectable() export class Mailer {}
        @Injectable() export class Users { constructor(mailer: Mailer) {} }
        ${more}
        @Module({ providers: [Mailer], ${mail} }) export class MailModule {}
        @Module({ providers: [Users], ${users} }) export class UsersModule {}`,
    }).faults;
  const EXPORTS = 'exports: [Mailer]';

  test.each([
    ['does not import its provider', { mail: EXPORTS, users: 'imports: [Foreign.forRoot()]' }],
    ['imports a module that does not export it', { users: 'imports: [MailModule]' }],
  ])('that %s is at fault', (_name, parts) => {
    expect(faults(parts)).toEqual(['Users asks for Mailer, which is not registered.']);
  });

  test.each([
    ['imports it', { mail: EXPORTS, users: 'imports: [MailModule]' }],
    ['has it from a global module', { mail: EXPORTS, more: '@Global()' }],
    [
      'has it through another module',
      {
        mail: EXPORTS,
        users: 'imports: [Shared]',
        more: '@Module({ imports: [MailModule], exports: [MailModule] }) class Shared {}',
      },
    ],
    ['hands it to a package', { users: 'imports: [Foreign.forFeature([Mailer])]' }],
    ['imports what cannot be read', { mail: EXPORTS, users: 'imports: modules()' }],
  ])('that %s is not', (_name, parts) => expect(faults(parts)).toEqual([]));
});

test('lists what an ES5 constructor asks awilix for', () => {
  const { services, faults } = inspected({
    'src/container.js': `const { asClass, asValue, createContainer } = require('awilix');
function Signup(host) { this.host = host; }
Signup.prototype.run = function () {};
const container = createContainer({ injectionMode: 'CLASSIC' });
container.register({ host: asValue('smtp'), signup: asClass(Signup) });
module.exports = container;`,
  });
  expect(services).toContain('signup Signup transient @host <');
  expect(faults).toEqual([]);
});

test('takes no loop variable for the container of the same name', () => {
  const { faults } = inspected({
    'src/container.js': `const { asValue, createContainer } = require('awilix');
const container = createContainer();
container.register({ host: asValue('smtp') });
module.exports = { container };`,
    'src/main.js': `const { container } = require('./container');
container.resolve('port');
for (const container of globalThis.plugins) container.resolve('theme');`,
  });
  expect(faults).toEqual([expect.stringContaining('port')]);
});
