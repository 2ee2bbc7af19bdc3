const { migrated, wiringProject } = require('./support');

const printer = (name, parameters = 'value') =>
  `export class ${name} {\n  constructor(${parameters}) { this.given = [...arguments]; }\n  async save() { console.log('${name}', JSON.stringify(this.given)); }\n}\n`;

/** A Till that builds `expression` and uses it. */
const tillOf = (expression, { imports = `import { Store } from './store.js';`, parameters = '' } = {}) => `
  ${imports}
  export class Till {
    constructor(${parameters}) {
      this.store = ${expression};
    }
    ring() { this.store.save(); }
  }`;

const shop = (till, more) => ({
  'store.js': printer('Store'),
  'till.js': till,
  'main.js': `import { Till } from './till.js';\nnew Till().ring();\n`,
  ...more,
});

describe('copied code means what it meant', () => {
  test.each([
    ['new (undefined || Store)(1)', 'new (undefined || Store)('],
    ['new Store((1, 2))', '(1, 2)'],
  ])('%s', (expression, written) => {
    expect(migrated(shop(tillOf(expression))).read('container.js')).toContain(written);
  });

  test('a sum that takes the place of a parameter in a product', () => {
    const till = tillOf('store', { parameters: 'size, store = new Store(size * 2)' });
    const app = wiringProject(
      shop(till, { 'till.test.js': `import { Till } from './till.js';\nnew Till(1 + 2).ring();\n` }),
    );
    app.migrate({ require: true });
    expect(app.read('till.test.js')).toContain('new Store((1 + 2) * 2)');
    expect(app.run({}, 'till.test.js')).toBe('Store [6]');
  });

  test.each(['plain', 'awilix'])('a global with a name that the %s container has too', (target) => {
    const main = `import { Till } from './till.js';\nglobal.container = 'box';\nglobal.parameters = 'knobs';\nnew Till().ring();\n`;
    const { notes } = migrated(shop(tillOf('new Store([container, parameters])'), { 'main.js': main }), { target });
    expect(notes).toContain('`container` means something else in container.js');
  });

  test('a module that is imported with a query stays one module', () => {
    const app = migrated(
      {
        'store.js': `console.log('loaded');\n${printer('Store')}`,
        'till.js': tillOf('new Store(LIMITS)', {
          imports: `import { Store } from './store.js?v=2';\nexport const LIMITS = [1];\nconsole.log('till');`,
        }),
        'main.js': `import { Till } from './till.js?v=2';\nnew Till().ring();\n`,
      },
      { type: 'module' },
    );
    expect(app.read('container.js')).toContain(`{ LIMITS, Till } from './till.js?v=2'`);
  });
});

describe('the runtime', () => {
  const FAKE = { environments: { test: { services: { Store: 'FakeStore' } } } };
  const withFake = (more) => shop(tillOf('new Store()'), { 'fake.js': printer('FakeStore'), ...more });
  const containerOf = (manifest) => {
    const app = wiringProject(withFake({ 'package.json': { private: true, ...manifest } }), {
      type: 'module',
      config: FAKE,
    });
    return app.preview({}).files.find(({ path }) => path === 'container.js').after;
  };

  test('ES modules that Node runs without "type" load a replacement with import()', () => {
    expect(containerOf({ scripts: { start: 'node main.js' } })).toContain(`await import('./fake.js')`);
  });

  test('those that Babel compiles load it with require()', () => {
    const manifest = { scripts: { start: 'babel-node main.js' }, devDependencies: { '@babel/node': '7' } };
    expect(containerOf(manifest)).toContain(`require('./fake.js')`);
  });

  test.each([
    ['node src/main.ts', false],
    ['node --import tsx src/main.ts', true],
    ['node --experimental-transform-types src/main.ts', true],
  ])('`%s` gets parameter properties: %s', (start, getsThem) => {
    const app = wiringProject({
      'package.json': { private: true, type: 'module', scripts: { start } },
      'src/store.ts': printer('Store', ''),
      'src/till.ts': `import { Store } from './store.ts';\nexport class Till {\n  private store = new Store();\n}\n`,
      'src/main.ts': `import { Till } from './till.ts';\nnew Till();\n`,
    });
    const { after } = app.preview({}).files.find(({ path }) => path === 'src/till.ts');
    expect(after.includes('constructor(private store')).toBe(getsThem);
  });

  test('what an ES module gets from createRequire is not imported with `= require()`', () => {
    const till = `import { createRequire } from 'node:module';\nimport { Store } from './store.js';
const require = createRequire(import.meta.url);\nconst limits = require('./limits.json');
export class Till {\n  constructor(readonly store = new Store(limits.rows)) {}\n}\n`;
    const main = `import { Till } from './till.js';\nnew Till();\n`;
    const files = { 'src/store.ts': printer('Store', 'rows: number'), 'src/till.ts': till, 'src/main.ts': main };
    const { files: changed } = wiringProject({ ...files, 'src/limits.json': '{}' }, { type: 'module' }).preview({});
    const container = changed.find(({ path }) => path === 'src/container.ts').after;
    expect(container).toContain(
      "const require = createRequire(import.meta.url);\nconst limits = require('./limits.json');",
    );
    expect(container).not.toMatch(/import \w+ = require/);
  });

  test('a dotenv that takes one path at a time is given one', () => {
    const dotenv = `exports.config = ({ path }) => console.log(require('path').basename(path));`;
    const app = wiringProject(withFake({ 'node_modules/dotenv/index.js': dotenv }), { config: { dotenv: true } });
    app.migrate();
    expect(app.run({ NODE_ENV: 'test' }).split('\n')).toEqual(['.env.test.local', '.env.test', '.env', 'Store []']);
  });
});

describe('a setting that does not take effect', () => {
  const SPARE = { services: { spare: { class: 'Store', arguments: { value: 'spare' } } } };
  const files = shop(tillOf(`new Store('own')`), {
    'fake.js': printer('FakeStore'),
    'other.js': printer('OtherStore'),
  });

  test('a binding by type reaches a parameter that has only a default', () => {
    const app = wiringProject(files, { config: { ...SPARE, bind: { Store: '@spare' } } });
    expect(app.migrate()).not.toContain('container.bind');
    expect(app.run()).toBe('Store ["spare"]');
  });

  test.each([`import('./store.js').Store`, '?Store', 'stores.Store | null'])('an alias reaches {%s}', (type) => {
    const till = `import { Store } from './store.js';\nexport class Till {\n  /** @param {${type}} store */\n  constructor(store = new Store()) { this.store = store; }\n  ring() { this.store.save(); }\n}\n`;
    const app = wiringProject(
      { ...files, 'till.js': till },
      { config: { aliases: { Store: 'OtherStore' }, services: { OtherStore: { arguments: { value: 1 } } } } },
    );
    app.migrate();
    expect(app.run()).toBe('OtherStore [1]');
  });

  test.each([
    [{ bind: { $nobody: 1 } }, {}, 'container.bind.$nobody has no effect'],
    [{ aliases: { Printer: 'Store' } }, {}, 'container.aliases.Printer has no effect'],
    [
      { bind: { $value: 1 } },
      {},
      'container.bind.$value does not reach `value` of Store, because till.js passes that itself',
    ],
    [
      { environments: { test: { services: { Store: 'FakeStore' } } } },
      { 'audit.js': `import { Store } from './store.js';\nexport const audit = () => new Store().save();\n` },
      'container.environments.test.services.Store does not reach audit.js:2',
    ],
  ])('%j is named', (config, more, note) => {
    expect(wiringProject({ ...files, ...more }, { config }).migrate()).toContain(note);
  });

  test('a value that the container has already is named', () => {
    const configured = (value, standIn) => ({
      parameters: { storeValue: value },
      environments: { test: { services: { Store: standIn } } },
    });
    const app = wiringProject(files, { config: configured('a', 'FakeStore') });
    app.migrate();
    expect(app.migrate()).not.toContain('has no effect');
    app.configure(configured('b', 'OtherStore'));
    const notes = app.migrate();
    expect(notes).toContain('container.parameters.storeValue has no effect');
    expect(notes).toContain('container.environments.test.services.Store has no effect');
  });
});

describe('secrets', () => {
  const required = (argument) => {
    const test = `import { Till } from './till.js';\nnew Till().ring();\n`;
    const app = wiringProject(shop(tillOf(`new Store(${argument})`), { 'till.test.js': test }));
    return { notes: app.migrate({ require: true }), test: app.read('till.test.js') };
  };

  test.each([`{ apiKey: 'swordfish' }`, `'db://me:swordfish@host'`, `{ token: process.env.T || 'swordfish' }`])(
    '%s is not copied into a test, nor into a message',
    (argument) => {
      const { notes, test } = required(argument);
      expect(notes).toContain('would copy what looks like a secret');
      expect(notes).toContain('container.js gets a copy of what looks like a secret');
      expect(notes + test).not.toContain('swordfish');
    },
  );

  test('any other text is copied with a note', () => {
    const { notes, test } = required(`'orders'`);
    expect(test).toContain(`new Store('orders')`);
    expect(notes).toContain('is copied into till.test.js');
  });
});

test.each(['{ store: () => ({ save() {} }) }', 'JSON.parse("{}")'])(
  'a service that the program overrides with %s is not handed to a class that built its own',
  (overrides) => {
    const app = migrated(shop(tillOf('new Store()')));
    app.add({
      'main.js': `const { createContainer: make } = require('./container');\nmake(${overrides}).till().ring();\n`,
    });
    app.edit('till.js', 'this.store = store;', 'this.store = store;\n    this.backup = new Store();');
    app.edit('till.js', 'this.store.save();', 'this.store.save(); this.backup.save();');
    app.edit('till.js', 'class Till', `const { Store } = require('./store');\nclass Till`);
    const before = app.run();
    app.migrate();
    expect(app.run()).toBe(before);
    expect(app.read('container.js')).toContain('services.backupStore()');
  },
);
