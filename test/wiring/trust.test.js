// What unnew may assume about a container that a person wrote or edited.
const { APP, service, user } = require('./app');
const { migrated, wiringProject } = require('./support');

const AWILIX = "import { asClass, asFunction, asValue, createContainer, InjectionMode } from 'awilix';\n";
const TSYRINGE = "import 'reflect-metadata';\nimport { container } from 'tsyringe';\n";
const INVERSIFY = "import { Container, ContainerModule } from 'inversify';\n";
const MAILER = "import { Mailer } from './Mailer.js';\n";
const USER = "import { App } from './App.js';\n";
const OTHER = "{ send: () => console.log('other') }";

const awilix = (body, options = '') =>
  `${AWILIX}${MAILER}${USER}\nexport const di = createContainer(${options});\n${body}\n`;
const inversify = (body) => `${INVERSIFY}${MAILER}\nexport const di = new Container();\n${body}\n`;
const main = (body, imports = '') => `import { di } from './di.js';\n${imports}${USER}\n${body}\nnew App().run();\n`;

test.each([
  [
    'another file registers it with awilix',
    {
      'di.js': awilix(''),
      'mail.js': `${AWILIX}import { di } from './di.js';\n\ndi.register({ mailer: asValue(${OTHER}) });\n`,
      'main.js': main("di.resolve('mailer').send();", "import './mail.js';\n"),
    },
  ],
  [
    'awilix loads a module of that name',
    {
      'di.js': awilix("di.loadModules(['plugins/*.js'], { formatName: 'camelCase', cwd: __dirname });"),
      'plugins/mailer.js': `module.exports = () => (${OTHER});\n`,
      'main.js': main("di.resolve('mailer').send();"),
    },
  ],
  [
    'another file registers it with tsyringe',
    {
      'di.js': `${TSYRINGE}\ncontainer.register('year', { useValue: 1999 });\nexport const di = container;\n`,
      'mail.js': `import { di } from './di.js';\n\ndi.register('mailer', { useValue: ${OTHER} });\n`,
      'main.js': main("di.resolve('mailer').send();", "import './mail.js';\n"),
    },
  ],
  [
    'a module of inversify binds it',
    {
      'di.js': `import { mail } from './mail.js';\n${inversify('di.loadSync(mail);')}`,
      'mail.js': `${INVERSIFY}\nexport const mail = new ContainerModule(({ bind }) => {\n  bind('mailer').toConstantValue(${OTHER});\n});\n`,
      'main.js': main("di.get('mailer').send();"),
    },
  ],
])('an id is not taken where %s', (_, files) => {
  expect(migrated({ ...APP, ...files }).read('main.js')).toMatch(/di\.\w+\('app'\)/);
});

test.each([
  ['conditional', awilix('if (process.env.MAIL) di.register({ mailer: asFunction(() => new Mailer()) });')],
  [
    'replaced',
    awilix(`di.register({ mailer: asFunction(() => new Mailer()) });\ndi.register('mailer', asValue(${OTHER}));`),
  ],
  [
    'in a scope',
    awilix('const scope = di.createScope();\nscope.register({ mailer: asFunction(() => new Mailer()) });'),
  ],
  ['named', inversify("di.bind('mailer').toDynamicValue(() => new Mailer()).whenNamed('bulk');")],
  ['wrapped', inversify(`di.bind('mailer').toDynamicValue(() => new Mailer()).onActivation(() => (${OTHER}));`)],
])('a registration that is %s does not stand for what a class built', (_, text) => {
  expect(migrated({ ...APP, 'di.js': text, 'main.js': main('') }).read('main.js')).toMatch(/di\.\w+\('app'\)/);
});

const RUN = "import { di } from './di.js';\n\ndi.resolve('app').run();\n";

test.each([
  [
    'takes its arguments by name',
    awilix(
      'di.register({\n  year: asValue(1999),\n  app: asFunction((year) => new App()),\n});',
      '{ injectionMode: InjectionMode.CLASSIC }',
    ),
  ],
  [
    'is asked for before the last registration',
    awilix(
      "di.register({ app: asFunction(() => new App()) });\ndi.resolve('app').run();\ndi.register({ year: asValue(1999) });",
    ),
  ],
  ['hides the container', awilix('di.register({ app: asFunction(({ di }) => new App()), di: asValue(1) });')],
])('a factory that %s still works', (_, text) => {
  const app = migrated({ ...APP, 'di.js': text, 'main.js': RUN });
  expect(app.read('App.js')).toContain('this.client = client;');
});

test('a new registration works in an awilix container that passes arguments by name', () => {
  const text = awilix('di.register({ year: asValue(1999) });', '{ injectionMode: InjectionMode.CLASSIC }');
  expect(migrated({ ...APP, 'di.js': text, 'main.js': main('') }).read('main.js')).toContain("di.resolve('app')");
});

test('a class that a factory loads on demand does not have its dependencies loaded at once', () => {
  const factory = "asFunction(() => {\n  const { App } = require('./App');\n  return new App();\n})";
  migrated({
    ...APP,
    'Mailer.js': service('Mailer', "console.log('mailer loaded');\n"),
    'di.js': `${AWILIX}\nexport const di = createContainer();\ndi.register({ app: ${factory} });\n`,
    'main.js': RUN.replace('\n\n', "\n\nconsole.log('start');\n"),
  });
});

test('a class that awilix loads by a glob keeps its defaults', () => {
  const app = migrated({
    'Mailer.js': APP['Mailer.js'],
    'App.js':
      APP['App.js'].replace('constructor()', 'constructor(cradle)').replace('export class', 'class') +
      'exports.default = exports.App = App;\n',
    'di.js': `${AWILIX}\nexport const di = createContainer();\ndi.loadModules(['*pp.js'], { cwd: __dirname });\n`,
    'main.js': main("di.resolve('App').run();"),
  });
  expect(app.read('App.js')).toContain('client = new Mailer()');
});

const YEAR = 'const di = createContainer();\ndi.register({ year: asValue(1999) });\n';

test.each([
  [
    'exports only a function',
    `${AWILIX}\n${YEAR}module.exports = (id) => di.resolve(id);\n`,
    "console.log(require('./di')('year'));\n",
  ],
  ['does something as it loads', `${AWILIX}\n${YEAR}console.log('booting');\nmodule.exports = { di };\n`, ''],
  [
    'returns a wrapper',
    `${AWILIX}\nfunction build() {\n${YEAR}return { get: (id) => di.resolve(id) };\n}\n\nexport const services = build();\n`,
    '',
  ],
])('start-up code gets another container where the file of the first %s', (_, text, use) => {
  const app = migrated({ ...APP, 'di.js': text, 'main.js': APP['main.js'] + use });
  expect(app.read('main.js')).toContain("require('./container')");
});

test('an entry point is not imported for its container', () => {
  const app = migrated({
    ...APP,
    'package.json': { private: true, scripts: { start: 'node main.js', work: 'node worker.js' } },
    'worker.js': `${AWILIX}\n${YEAR}`,
  });
  expect(app.read('main.js')).not.toContain('worker');
});

test('a container that nothing imports is completed and not exported', () => {
  const text = `${AWILIX}${USER}\nconst di = createContainer();\ndi.register({ app: asFunction(() => new App()) });\ndi.resolve('app').run();\n`;
  const app = migrated({ ...APP, 'main.js': text });
  expect(app.read('main.js')).toContain("new App(di.resolve('mailer'))");
  expect(app.read('main.js')).not.toContain('exports');
});

describe('a plain container that was edited', () => {
  const JOB = { 'Pager.js': service('Pager'), 'Job.js': user('Job', 'Pager') };

  test.each([
    ['to override a name', 'container = createContainer()', `container = createContainer({ pager: () => (${OTHER}) })`],
    ['to hand out a value', 'return { app', 'return { job: 7, app'],
    ['to freeze its roots', /return (\{ app.*);/, 'return Object.freeze($1);'],
    ['to start with another object', '  const services', '  const cache = {};\n  const services'],
  ])('%s takes a new root', (_, from, to) => {
    const app = wiringProject(APP);
    app.migrate();
    app.write({ 'container.js': app.read('container.js').replace(from, to) });
    app.add(JOB);
    app.write({ 'main.js': `const { Job } = require('./Job');\n${app.read('main.js')}new Job().run();\n` });
    app.migrate();
    expect(app.run()).toBe('Mailer undefined\nPager undefined');
    expect(app.read('main.js')).toMatch(/container\.\w*job\w*\(\)\.run/i);
  });
});
