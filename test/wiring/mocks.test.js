const { analyse } = require('../../dist');
const { planLift } = require('../../dist/lift/plan-lift');
const { codemodFor } = require('../../dist/pipeline/codemods');
const { makeProject } = require('../support');

const APP = {
  'src/store.js': `class Store {\n  constructor(name, options) {}\n  save(row) { console.log(row); }\n}\nmodule.exports = { Store };\n`,
  'src/till.js': `const { Store } = require('./store');\nclass Till {\n  constructor(store = new Store()) {\n    this.store = store;\n  }\n  ring(row) { this.store.save(row); }\n}\nmodule.exports = { Till };\n`,
  'src/app.js': `const tills = require('./till');\nexports.open = () => new tills.Till();\n`,
  'src/format.js': `exports.format = (row) => String(row);\n`,
  'main.js': `require('./src/app').open().ring(1);\n`,
};
const OPENS = `test('opens', () => require('../src/app').open());\n`;
const manifest = (more) => ({ 'package.json': { private: true, scripts: { start: 'node main.js' }, ...more } });
const inTest = (text) => ({ 'test/app.test.js': `${text}\n${OPENS}` });

const analysed = (files) => analyse({ cwd: makeProject({ ...APP, ...files }).root, cache: false, workers: 0 });

function migrated(files, options = {}) {
  const change = codemodFor(analysed(files), 'migrate', options)(new Set());
  const after = Object.fromEntries(change.files.map((it) => [it.path, it.after]));
  return {
    after,
    notes: change.notes.join('\n'),
    container: Object.entries(after).find(([path]) => /container/.test(path))?.[1],
  };
}

describe('start-up code that a test loads', () => {
  test.each([
    ['jest.mock of the root', inTest(`jest.mock('../src/till');`)],
    ['a renamed jest', inTest(`const { jest: j } = require('@jest/globals');\nj.mock('../src/till');`)],
    ['vi.mock of an import()', inTest(`vi.mock(import('../src/till.js'));`)],
    ['mock.module on the context', inTest(`test('x', (t) => t.mock.module('../src/store.js', {}));`)],
    ['a path in a constant', inTest(`const APP = require.resolve('../src/app');\nrequire('rewire')(APP);`)],
    ['proxyquire', inTest(`const load = require('proxyquire').noCallThru();\nload('../src/app', { './till': {} });`)],
    ['testdouble', inTest(`require('testdouble').replace('../src/till');`)],
    ['an unknown loader', inTest(`require('some-loader').withFakes('../src/app', {});`)],
    ['the require cache', inTest(`delete require.cache[require.resolve('../src/store')];`)],
    ['a patched loader', inTest(`require('node:module')._load = () => ({});`)],
    ['a stubbed export', inTest(`require('sinon').stub(require('../src/till'), 'Till');`)],
    ['an unknown spy', inTest(`require('some-spy').on(require('../src/till'), 'Till');`)],
    ['a helper', { ...inTest(`require('./helper');`), 'test/helper.js': `jest.mock('../src/till');` }],
    ['a set-up file', { ...inTest(''), 'before-all.js': `jest.mock('./src/till');` }],
    [
      'a root hook in another mocha file',
      {
        ...inTest(''),
        ...manifest({ devDependencies: { mocha: '10' } }),
        'test/common.js': `beforeEach(() => require('sinon').stub(require('../src/till'), 'Till'));\nit('runs');`,
      },
    ],
    [
      'a stub that another mocha file leaves in place',
      {
        ...inTest(''),
        ...manifest({ devDependencies: { mocha: '10' } }),
        'test/first.js': `it('stubs', () => require('sinon').stub(require('../src/till'), 'Till'));`,
      },
    ],
    [
      'a preset',
      {
        ...inTest(''),
        ...manifest({ jest: { preset: './tools' } }),
        'tools/jest-preset.js': 'module.exports = { automock: true };',
      },
    ],
    [
      'a config that the config imports',
      {
        ...inTest(''),
        'jest.config.js': `module.exports = { ...require('./base') };`,
        'base.js': 'module.exports = { automock: true };',
      },
    ],
    ['automock', { ...inTest(''), ...manifest({ jest: { automock: true } }) }],
    [
      'a file that .mocharc.yml requires',
      { ...inTest(''), '.mocharc.yml': 'require: setup.js\n', 'setup.js': `require('some-loader')('./src/till', {});` },
    ],
    [
      'a mapper in a variable that has a namesake further down',
      {
        ...inTest(''),
        'test/fake.js': 'exports.Store = class {};',
        'jest.config.js': `const mapper = { '/store$': '<rootDir>/test/fake.js' };
          module.exports = { moduleNameMapper: mapper };
          function unused() { const mapper = {}; }`,
      },
    ],
    [
      'a mapper that refers to itself',
      { ...inTest(''), 'jest.config.js': 'var all = { ...all }; module.exports = { moduleNameMapper: all };' },
    ],
    ...Object.entries({
      'a mapper that is filled later': `const mapper = {}; mapper[pattern()] = 'fake';
        module.exports = { moduleNameMapper: mapper };`,
      'a mapper with an unknown target': `module.exports = { moduleNameMapper: { '/store$': join(fakes(), 'src/store') } };`,
      'a mapper that overrides an alias': `const base = { '/store$': '<rootDir>/src/store' };
        module.exports = { moduleNameMapper: { ...base, '/store$': 'fake' } };`,
      'a mapper in the second of two projects': `module.exports = { projects: [
        { moduleNameMapper: { '/store$': '<rootDir>/src/store' } }, { moduleNameMapper: { '/store$': 'fake' } }] };`,
      'a mapper whose helper leads to the fakes': `const resolve = (file) => path.join(__dirname, 'fakes', file);
        module.exports = { moduleNameMapper: { '/store$': resolve('src/store') } };`,
      'a mapper whose target has a part replaced': `module.exports = {
        moduleNameMapper: { '/store$': '<rootDir>/src/store'.replace('src', 'fakes') } };`,
      'a mapper whose helper calls itself': `const at = (file) => at(file) + file;
        module.exports = { moduleNameMapper: { '/store$': at('src/store') } };`,
      'a switch that is turned on later': 'let on = false; on = process.env.CI; module.exports = { automock: on };',
    }).map(([name, text]) => [name, { ...inTest(''), 'jest.config.js': text }]),
    [
      'an alias to a fake',
      {
        ...inTest(''),
        'test/fake.js': 'exports.Store = class {};',
        'vitest.config.mjs': `export default { test: { alias: [{ find: './store', replacement: resolve(__dirname, 'test/fake.js') }] } };`,
      },
    ],
  ])('is not wired under %s', (_, files) => {
    const { container, notes } = migrated(files);
    expect(container).toBeUndefined();
    expect(notes).toContain('src/app.js is not wired, because a test loads it while');
  });

  test.each([
    ['no mock', inTest('')],
    ['a mocked package', inTest(`jest.mock('node:fs');`)],
    ['a mocked module of functions', inTest(`jest.mock('../src/format');`)],
    ['a mocked class without dependencies', inTest(`jest.mock('../src/store');`)],
    ['a reset of all modules', inTest(`beforeEach(() => jest.resetModules());`)],
    ['a spy on a method', inTest(`jest.spyOn(require('../src/store').Store.prototype, 'save');`)],
    ['a child process', inTest(`require('node:child_process').fork('../src/app.js');`)],
    [
      'a stub that another mocha file undoes',
      {
        ...inTest(''),
        ...manifest({ devDependencies: { mocha: '10' } }),
        'test/first.js': `it('stubs', () => require('sinon').stub(require('../src/till'), 'Till').restore());`,
      },
    ],
    ['a mock in another test', { ...inTest(''), 'test/b.test.js': `jest.mock('../src/till');\ntest('b', () => {});` }],
    [
      'a mapper that changes nothing',
      { ...inTest(''), ...manifest({ jest: { moduleNameMapper: { '^\\./(store)$': '<rootDir>/src/$1' } } }) },
    ],
    ...[
      'const at = (file) => path.resolve(__dirname, file);',
      'const at = (...parts) => path.join(__dirname, ...parts);',
      'function at(file) { return `${__dirname}/${file}`; }',
    ].map((helper) => [
      `a mapper whose target comes from ${helper}`,
      {
        ...inTest(''),
        'jest.config.js': `${helper} module.exports = { moduleNameMapper: { '/store$': at('src/store') } };`,
      },
    ]),
    ...[
      "path.join(path.resolve(), 'src/store')",
      "path.join(process.env.PWD, 'src/store')",
      "`${fileURLToPath(new URL('.', pathToFileURL(__filename)))}src/store`",
      "normalizePath(path.resolve(__dirname, 'src/store'))",
      "path.resolve(__dirname, 'src/store').replace(/\\\\/g, '/')",
      "__dirname + path.sep + 'src/store'",
    ].map((target) => [
      `a mapper whose target is ${target}`,
      { ...inTest(''), 'jest.config.js': `module.exports = { moduleNameMapper: { '/store$': ${target} } };` },
    ]),
    [
      'a mapper with a fallback that is never used',
      {
        ...inTest(''),
        'jest.config.js': `const mapper = { '/store$': '<rootDir>/src/store' };
          module.exports = { moduleNameMapper: mapper || {} };`,
      },
    ],
    [
      'a mapper whose target is put together',
      {
        ...inTest(''),
        'jest.config.js': `const src = path.join(__dirname, 'src');
          module.exports = { moduleNameMapper: { '/(store)$': \`\${src}/$1\` } };`,
      },
    ],
  ])('is wired under %s', (_, files) => {
    expect(migrated(files).container).toContain('new tills.Till(services.store())');
  });
});

describe('--require', () => {
  const builds = (text) => ({
    'test/till.test.js': `const { Till } = require('../src/till');\n${text}\ntest('rings', () => new Till().ring(1));\n`,
  });

  test.each([
    ['no mock', ''],
    ['a hoisted mock of the dependency', `jest.mock('../src/store');`],
  ])('completes a call under %s', (_, text) => {
    expect(migrated(builds(text), { require: true }).after['test/till.test.js']).toContain('new Till(new Store())');
  });

  test.each([
    ['reloads the modules', builds('beforeEach(() => jest.resetModules());')],
    ['reloads the modules', { ...builds(''), 'jest.config.js': 'module.exports = { resetModules: true };' }],
    ['replaces an exported class', builds(`jest.spyOn(require('../src/store'), 'Store');`)],
    [
      'sends an import to another module',
      { ...builds(''), ...manifest({ jest: { moduleNameMapper: { '^\\./store$': 'fake' } } }) },
    ],
    ['replaces a module with a mock', inTest(`jest.mock('../src/till');`)],
  ])('keeps the default where a test %s', (reason, files) => {
    const { after, notes } = migrated(files, { require: true });
    expect(after['src/till.js']).toBeUndefined();
    expect(Object.keys(after).filter((path) => /test/.test(path))).toEqual([]);
    expect(notes).toContain(reason);
  });
});

test('a subclass passes a mocked base nothing new', () => {
  const { after } = migrated(
    {
      'src/till.js': APP['src/till.js'].replace('store = new Store()', '').replace('= store', '= new Store()'),
      'src/kiosk.js': `const { Till } = require('./till');\nclass Kiosk extends Till {\n  constructor() { super(); }\n}\nmodule.exports = { Kiosk };\n`,
      'test/kiosk.test.js': `const { Kiosk } = require('../src/kiosk');\njest.mock('../src/till');\ntest('a', () => new Kiosk());\n`,
    },
    { require: true },
  );
  expect(Object.keys(after)).toEqual(['src/app.js', 'src/container.js', 'src/till.js']);
  expect(after['src/till.js']).toContain('store = new Store()');
});

describe('--share', () => {
  test.each([
    ['', true],
    [`test('a', () => jest.spyOn(require('../src/app').open().store, 'save'));`, false],
    [`test('a', (t) => t.mock.method(somehow().store, 'save'));`, false],
    [`jest.mock('../src/store');`, false],
  ])('with `%s` shares: %s', (text, isShared) => {
    const { container } = migrated(inTest(text), { share: true });
    expect(/store: \(\) => new Store/.test(container)).toBe(!isShared);
  });
});

describe('lift', () => {
  const verdictsOf = (body, text) =>
    planLift(
      analysed({
        'src/store.js': `class StoreService {\n  constructor(name, options) {}\n  save(row) { console.log(row); }\n}\nmodule.exports = { StoreService };\n`,
        'src/till.js': `const { StoreService } = require('./store');\nclass Till {\n${body}\n}\nmodule.exports = { Till };\n`,
        ...inTest(text),
      }).graph,
      {},
    ).sites.map(({ reason }) => reason);

  test.each([
    `jest.mock('../src/store');`,
    `require('rewire')('../src/till');`,
    `require('esmock')('../src/app.js', {}, { '../src/store.js': {} });`,
  ])('builds on each call under %s', (text) => {
    const body = 'ring(row) { new StoreService().save(row); }';
    expect([verdictsOf(body, ''), verdictsOf(body, text)]).toEqual([['stateless'], ['per-call']]);
  });

  test('builds a mocked class only after the guard above it', () => {
    const body = `constructor(id) { if (!id) throw new Error('id'); this.store = new StoreService(); }`;
    expect(verdictsOf(body, '')).toContain('once-per-instance');
    expect(verdictsOf(body, `jest.mock('../src/store');`)).toContain('order-matters');
  });

  test('passes a mocked class no more arguments than before', () => {
    const { after } = migrated({
      'src/till.js': `const { Store } = require('./store');\nclass Till {\n  a(name) { new Store(name).save(1); }\n  b(name) { new Store(name, name).save(2); }\n}\nmodule.exports = { Till };\n`,
      ...inTest(`jest.mock('../src/store');`),
    });
    expect(Object.values(after).join()).toContain('(name) => new Store(name)');
  });
});

test.each([
  [`jest.spyOn(require('../src/format'), 'format');`, 'formats.format', 'member'],
  [`require('../src/format').format = () => '';`, 'formats.format', 'member'],
  [`jest.mock('../src/format');`, 'formats.format', 'mock'],
  [`jest.spyOn(require('node:fs'), 'readFileSync');`, 'fs.readFileSync', 'member'],
  [`jest.spyOn(require('node:fs'), 'statSync');`, 'fs.readFileSync', undefined],
  [`vi.stubGlobal('fetch', fake);`, 'fetch', 'member'],
  [`global.fetch = fake;`, 'fetch', 'member'],
  [`require('sinon').useFakeTimers();`, 'Date.now', 'member'],
  ['', 'Date.now', undefined],
])('under `%s`, %s is replaced by: %s', (text, expression, kind) => {
  const { graph } = analysed({
    'src/user.js': `import * as formats from './format.js';\nimport fs from 'node:fs';\nexport const used = ${expression};\n`,
    ...inTest(text),
  });
  const module = graph.modules.get('src/user.js');
  expect(graph.doubles.mayReplace(module, module.facts.exports[0][1])?.kind).toBe(kind);
});

describe('a test of one route, when a container would give it the modules of another', () => {
  const ROUTES = {
    'src/report.js': `const { Report } = require('./reports');\nexports.print = () => new Report();\n`,
    'main.js': `const app = require('./src/app');\nconst report = require('./src/report');\napp.open().ring(1);\nreport.print();\n`,
  };
  const reports = (top) => ({
    'src/reports.js': `const { Store } = require('./store');\n${top}\nclass Report {\n  constructor(store = new Store()) {\n    this.store = store;\n  }\n}\nmodule.exports = { Report };\n`,
  });
  const installed = (fields) => ({
    ...manifest({ dependencies: { ids: '1' }, devDependencies: { jest: '30' } }),
    'node_modules/ids/package.json': { version: '1.0.0', ...fields },
  });
  const SETTINGS = { 'src/settings.js': `exports.paper = { size: 'A4' };\n` };
  const BEHIND_FORMAT = {
    'src/queue.js': `console.log('connected');\n`,
    'src/format.js': `require('./queue');\nexports.format = (row) => String(row);\n`,
    'src/app.js': `require('./format');\nconst tills = require('./till');\nexports.open = () => new tills.Till();\n`,
    ...reports(`const queue = require('./queue');`),
  };

  function sharesContainer(files) {
    const { after } = migrated({ ...ROUTES, ...inTest(''), ...files });
    return Object.entries(after).some(
      ([path, text]) => /container/.test(path) && /Till/.test(text) && /Report/.test(text),
    );
  }

  test.each([
    [
      'reads into an export that the test mocks',
      { ...SETTINGS, ...reports(`const size = require('./settings').paper.size;`) },
      inTest(`jest.mock('../src/settings', () => ({}));`),
    ],
    [
      'extends a class that the test mocks',
      { ...installed({}), ...reports(`const { Base } = require('ids');\nclass Ids extends Base {}`) },
      inTest(`jest.mock('ids', () => ({}));`),
    ],
    ['connects, which a mock prevented', BEHIND_FORMAT, inTest(`jest.mock('../src/format', () => ({}));`)],
    [
      'imports a package that jest cannot load',
      {
        ...installed({ type: 'module', exports: { require: './ids.cjs' } }),
        ...reports(`const ids = require('ids');`),
      },
      installed({ type: 'module' }),
    ],
    [
      'imports a file that only a deployment has',
      { 'src/keys.json': '{}', ...reports(`const keys = require('./keys.json');`) },
      reports(`const keys = require('./live-keys.json');`),
    ],
    [
      'gives an unset variable to a built-in',
      reports(`const folder = require('path').join(process.env.REPORTS ?? '.', 'out');`),
      reports(`const folder = require('path').join(process.env.REPORTS, 'out');`),
    ],
    [
      'takes an unset variable apart',
      reports(`const names = process.env.NAMES?.split();`),
      reports(`const names = process.env.NAMES.split();`),
    ],
  ])('does not share it if one %s', (_, harmless, change) => {
    expect(sharesContainer(harmless)).toBe(true);
    expect(sharesContainer({ ...harmless, ...change })).toBe(false);
  });
});
