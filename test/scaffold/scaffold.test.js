const { analyse } = require('../../dist');
const { scaffoldFor } = require('../../dist/pipeline/scaffolding');
const { makeProject, runCli, runNode, whileBuilt } = require('../support');

function scaffolded(files, name, options = {}) {
  const project = makeProject(files);
  const analysis = analyse({ cwd: project.root, cache: false, workers: 0 });
  const { codemod, file, command } = scaffoldFor(
    analysis,
    analysis.graph.classes.find((it) => it.name === name),
    options,
  );
  const { files: written, notes } = codemod(new Set());
  project.write(Object.fromEntries(written.map(({ path, after }) => [path, after])));
  return { project, file, command: command.join(' '), text: project.read(file), notes: notes.join('\n') };
}

const manifest = (devDependencies, more) => ({ 'package.json': { private: true, devDependencies, ...more } });
const tap = (project, file) => runNode(project, ['--test', '--test-reporter=tap', file]).stdout;

const TILL = `class Till {
  constructor(store, createPrinter = (width) => new Printer(width), retries = 3) {
    this.store = store;
    this.createPrinter = createPrinter;
    this.log = store.logger.child('till');
    this.log.info(retries);
  }
  ring(row) {
    const printer = this.createPrinter(40);
    printer.print(this.store.rows.save(row));
  }
  _reset() {}
}
module.exports = { Till };
`;

test('a JavaScript class is built from fakes of just what it uses', () => {
  const { project, file, text } = scaffolded({ 'src/till.js': TILL }, 'Till');
  expect(file).toBe('test/till.test.js');
  expect(text).toContain('logger: { child: mock.fn(() => ({ info: mock.fn() })) }');
  expect(text).toContain('rows: { save: mock.fn() }');
  expect(text).toContain('const printer = { print: mock.fn() };\n  const createPrinter = mock.fn(() => printer);');
  expect(text).toContain('new Till(store, createPrinter);');
  expect(text.match(/it\.todo.*/g)).toEqual([`it.todo('ring');`]);
  expect(tap(project, file)).toContain('# pass 1\n# fail 0');
});

test('a fake is never named by a reserved word', () => {
  const prompt = `export class Prompt {
  constructor(createInterface) { this.lines = createInterface(); this.lines.on('line'); }
}\n`;
  const { project, file, text } = scaffolded({ 'prompt.mjs': prompt }, 'Prompt');
  expect(text).toContain('const interface2 = { on: mock.fn() };');
  expect(tap(project, file)).toContain('# pass 1\n# fail 0');
});

test('what a base class, a pattern and a prototype method use counts too', () => {
  const { project, file, text } = scaffolded(
    {
      'base.js': `function Base(bus) { var self = this; self.bus = bus; bus.on('x'); }\nBase.prototype.stop = function () { this.bus.off(); };\nmodule.exports = Base;\n`,
      'job.js': `const Base = require('./base');\nmodule.exports = class Job extends Base {\n  #queue;\n  constructor(events, { queue, tries = 2 }) { super(events); this.#queue = queue; }\n  run() { this.#queue.take(); }\n};\n`,
    },
    'Job',
  );
  expect(text).toContain('const events = { on: mock.fn(), off: mock.fn() };');
  expect(text).toContain('const queue = { take: mock.fn() };');
  expect(text).toContain('new Job(events, { queue })');
  expect(tap(project, file)).toContain('# pass 1\n# fail 0');
});

test('what the constructor hands to a function of the project is enough for that function', () => {
  const { project, file, text } = scaffolded(
    {
      'listen.js': `function greet({ line }) { line.emit('hi'); }\nexports.listen = (io) => { io.on('x'); greet({ line: io.line }); };\n`,
      'till.js': `const { listen } = require('./listen');
exports.Till = class Till {\n  constructor(server) { this.server = server; this.open(); }\n  open() { listen(this.server); }\n};\n`,
    },
    'Till',
  );
  expect(text).toContain('const server = { on: mock.fn(), line: { emit: mock.fn() } };');
  expect(tap(project, file)).toContain('# pass 1\n# fail 0');
});

test('a class that exports only an instance is reached through that', () => {
  const till = `class Till {\n  constructor(store) { this.store = store; }\n  ring() { this.store.save(); }\n}\nmodule.exports = new Till();\n`;
  const { project, file, text } = scaffolded({ 'till.js': till }, 'Till');
  expect(text).toContain('new sharedTill.constructor(store)');
  expect(tap(project, file)).toContain('# pass 1\n# fail 0');
});

describe('in TypeScript', () => {
  const files = {
    'src/parts.ts': `export enum Mode { Fast = 'fast', Slow = 'slow' }
export interface Clock { now(): number }
export interface Settings { get<T>(key: string): T; mode: Mode; port?: number; unused: string }
export class Store<Row> {
  private rows: Row[] = [];
  save(row: Row): void { this.rows.push(row); }
  async open(): Promise<{ id: number; close(): void }> { return { id: 1, close() {} }; }
  toString(): 'store' { return 'store'; }
}
export class Printer { constructor(readonly width: number) {} print(text: string): void { console.log(text); } }
`,
    'src/till.ts': `import { Printer, Store, type Clock, type Mode, type Settings } from './parts';
interface Hidden { beep(times: number): void; other(): void }
export default class Till {
  private readonly host: string;
  constructor(
    private readonly clock: Clock,
    settings: Settings,
    readonly mode: Mode,
    names: string[],
    private readonly hidden: Hidden,
    private readonly store = new Store<string>(),
    private readonly createPrinter = (width: number) => new Printer(width),
    private readonly onDone?: () => void,
    readonly retries = 3,
  ) {
    this.host = settings.get<{ name: string }>('host').name + settings.mode + settings.port + names.length;
    void store.open().then(() => undefined);
  }
  ring(): void {
    this.store.save(this.host + this.clock.now());
    this.createPrinter(1).print('x');
    this.hidden.beep(1);
    this.onDone?.();
  }
  protected reset(): void {}
}
`,
  };

  test('the fakes compile, and the test passes', () => {
    const { project, text, notes } = scaffolded(files, 'Till', { out: 'src/till.test.ts' });
    expect(text).toContain(`const clock: Clock = { now: mock.fn<Clock['now']>() };`);
    expect(text).toContain('const store = partial<Store<string>>(');
    expect(text).toContain('Mode.Fast');
    expect(text).not.toMatch(/\bas\b|\bany\b|@ts-|unused|reset/);
    expect(notes).toContain('as a cast would. With --narrow');
    expect(whileBuilt(project, () => tap(project, 'dist/till.test.js'))).toContain('# pass 1\n# fail 0');
  });

  test('narrowed parameters take plain objects, unless the class passes them on', () => {
    const desk = `import { Printer, Store, type Settings } from './parts';
export class Desk {
  private readonly rows: Store<string>;
  constructor(
    rows: Store<string>,
    private readonly settings: Settings,
    private readonly spare: Store<number>,
    private readonly createPrinter = (width: number) => new Printer(width),
    private readonly log = new Store<{ severity: string; message: string }>(),
  ) {
    this.rows = rows;
  }
  file(): void {
    this.rows.save(this.settings.unused);
    this.log.save({ severity: 'low', message: 'filed' });
    this.createPrinter(1).print('x');
  }
  lend(): Store<number> {
    this.spare.save(1);
    return this.spare;
  }
}
`;
    const options = { out: 'src/desk.test.ts', narrow: true };
    const { project, text } = scaffolded({ ...files, 'src/desk.ts': desk }, 'Desk', options);
    expect(project.read('src/desk.ts').match(/\w+\)?: (Pick<.*>(?=[,;]| =>)|Used\w+)/g)).toEqual([
      `rows: Pick<Store<string>, 'save'>`,
      `rows: Pick<Store<string>, 'save'>`,
      `settings: Pick<Settings, 'unused'>`,
      `number): Pick<Printer, 'print'>`,
      'log: UsedStore',
    ]);
    expect(text.match(/\w+ = partial/g)).toEqual(['spare = partial']);
    expect(text).toContain('function setUp(): Fixture {');
    expect(whileBuilt(project, () => tap(project, 'dist/desk.test.js'))).toContain('# pass 1\n# fail 0');
  });

  test('options for a base from a package have all that is required', () => {
    const { project, text } = scaffolded(
      {
        'node_modules/bus/package.json': { name: 'bus' },
        'node_modules/bus/index.js': 'exports.Bus = class { constructor({ topics }) { topics.length; } };',
        'node_modules/bus/index.d.ts': `export interface Options { topics: string[]; port?: number }
export class Bus { constructor(options: Options); }`,
        'src/feed.ts': `import { Bus, type Options } from 'bus';
export class Feed extends Bus { constructor(options: Options) { super(options); } }`,
      },
      'Feed',
      { out: 'src/feed.test.ts' },
    );
    expect(text).toContain('const options: Options = { topics: [] };');
    expect(whileBuilt(project, () => tap(project, 'dist/feed.test.js'))).toContain('# pass 1\n# fail 0');
  });

  test('enums and classes that hang on a dependency', () => {
    const { project, text } = scaffolded(
      {
        'src/host.ts': `const enum Status { Busy = 7 }
enum Level { Low = 3 }
class Plugin {}
export class Spare { on() {} }
export class Socket { on() {} }
export interface Host { line: Spare | Socket; Status: typeof Status; level: Level; Plugin: typeof Plugin }
export const subclassOf = (base: typeof Plugin) => class extends base {};`,
        'src/till.ts': `import { subclassOf, type Host } from './host';
export class Till {
  constructor(private host: Host) { subclassOf(host.Plugin); }
  ring() { this.host.line.on(); return this.host.Status.Busy + this.host.level; }
}`,
      },
      'Till',
      { out: 'src/till.test.ts' },
    );
    expect(text).toContain('level: 3');
    expect(text).toContain(`(Spare | Socket)['on']`);
    expect(whileBuilt(project, () => tap(project, 'dist/till.test.js'))).toContain('# pass 1\n# fail 0');
  });

  test('a test outside the tsconfig.json follows the habits of the sources', () => {
    const till = `import { EOL } from 'node:os';\n\nimport { Printer } from './parts';
export class Till { constructor(readonly end = EOL + Printer.name) {} }\n`;
    const { text } = scaffolded({ ...files, 'src/till.ts': till }, 'Till', { out: 'test/till.test.ts' });
    expect(text).toContain(`';\n\nimport { Till }`);
  });

  test('the spies of an older jest are typed by result and parameters', () => {
    const { text } = scaffolded({ ...files, ...manifest({ jest: '27' }) }, 'Till');
    expect(text).toContain(`jest.fn<ReturnType<Clock['now']>, Parameters<Clock['now']>>()`);
  });

  test('a sinon stub for a generic method is kept from taking its type', () => {
    const { text } = scaffolded(
      {
        'src/till.ts': `export class Till {
  constructor(private rows: { find<Row>(): Row; count(): number }) {}
  ring() { this.rows.find(); this.rows.count(); }
}`,
        ...manifest({ mocha: '11', sinon: '21' }),
      },
      'Till',
    );
    expect(text).toContain('find: sinon.stub().returns(undefined)');
    expect(text).toMatch(/count: sinon.stub\(\)[^.]/);
  });

  test('jest without @types/jest is imported, and compiles too', () => {
    const { project, file, text } = scaffolded({ ...files, ...manifest({ jest: '30' }) }, 'Till');
    expect(file).toBe('src/till.test.ts');
    expect(text).toContain(`import { describe, expect, it, jest } from '@jest/globals';`);
    expect(whileBuilt(project, () => project.exists('dist/till.test.js'))).toBe(true);
  });
});

test.each([
  [{ jest: '30' }, `child: jest.fn().mockReturnValue({ info: jest.fn() })`, `it.todo('ring')`],
  [{ vitest: '3' }, `print: vi.fn()`, `it.todo('ring')`],
  [{ mocha: '11', sinon: '21', chai: '4' }, `print: sinon.stub()`, `expect(till).to.be.instanceOf(Till)`],
  [{ mocha: '11' }, `const { mock } = require('node:test');`, `  it('ring');`],
])('a project with %j gets its own spies and to-dos', (tools, ...parts) => {
  const { text } = scaffolded({ 'src/till.js': TILL, ...manifest(tools) }, 'Till');
  for (const part of parts) expect(text).toContain(part);
});

test('the test script names the runner and its flags, and the nearest test its globals', () => {
  const scripts = { test: 'cross-env A=1 mocha -r ./env.js --exit test/*.js' };
  const files = { 'src/till.js': TILL, 'test/a.js': `/* eslint-env mocha */\nit('works');\n` };
  const { command, text } = scaffolded({ ...files, ...manifest({ jest: '30', mocha: '11' }, { scripts }) }, 'Till');
  expect(command).toBe('npx mocha -r ./env.js');
  expect(text).toMatch(/^\/\* eslint-env mocha \*\/\nconst/);
});

test('of two runners, the one whose assertions the nearest test imports', () => {
  const scripts = { test: 'jest', 'test:mocha': 'mocha --require ./env.js' };
  const files = { 'src/till.js': TILL, 'test/a.js': `require('chai');\ndescribe('a', function () {});\n` };
  const tools = { jest: '30', mocha: '11', chai: '4' };
  const { command, text } = scaffolded({ ...files, ...manifest(tools, { scripts }) }, 'Till');
  expect(command).toBe('npx mocha --require ./env.js');
  expect(text).toContain(`describe('Till', function () {`);
});

test('a fake in a destructured parameter reaches nothing', () => {
  const till = `const fs = require('node:fs');
exports.Till = class Till {\n  constructor({ disk = fs } = {}) { this.disk = disk; }\n  ring() { this.disk.rmSync('x'); }\n};\n`;
  expect(scaffolded({ 'till.js': till }, 'Till').notes).not.toContain('the disk');
});

test.each([
  ['src/users/user.spec.js', './user', 'src/shop/till.spec.js'],
  ['src/users/__tests__/user.js', '../user', 'src/shop/__tests__/till.js'],
  ['tests/unit/users/user.test.js', '../../../src/users/user', 'tests/unit/shop/till.test.js'],
  ['test/user_test.js', '../src/users/user', 'test/till_test.js'],
])('next to %s', (existing, specifier, expected) => {
  const files = {
    'src/shop/till.js': TILL,
    'src/users/user.js': 'exports.name = 1;\n',
    [existing]: `require('${specifier}');\nit('works', () => {});\n`,
    ...manifest({ jest: '30' }),
  };
  expect(scaffolded(files, 'Till').file).toBe(expected);
});

test('it says what I/O is left, and none that a fake replaces', () => {
  const { notes, text } = scaffolded(
    {
      'pool.js': `const { Pool } = require('pg');\nexports.pool = new Pool();\n`,
      'audit.js': `const fs = require('node:fs');\nexports.audit = (line) => fs.appendFileSync('log', line);\n`,
      'client.js': `exports.Client = class Client { get() { return fetch('/'); } };\n`,
      'till.js': `require('./pool');\nconst { audit } = require('./audit');\nconst { Client } = require('./client');
exports.Till = class Till {\n  constructor(client = new Client()) { this.client = client; }\n  ring(rows) { this.client.get(); setTimeout(() => audit(rows)); }\n};\n`,
    },
    'Till',
  );
  expect(notes).toContain('Till still reaches the disk through audit.');
  expect(notes).toContain('Importing Till runs code that may reach a database, in pool.js.');
  expect(notes).not.toContain('network');
  expect(text).toContain('// Till still reaches the disk through audit.');
});

test.each([
  ['class Till {}\nexport default new Till();\n', 'src/till.ts', 'does not export the class itself'],
  ['export abstract class Till {}\nexport class Kiosk extends Till {}\n', 'src/till.ts', 'a subclass such as Kiosk'],
  ['export class Till { private constructor() {} }\n', 'src/till.ts', 'its constructor is private'],
])('a class that a test cannot build is refused: %#', (text, path, problem) => {
  expect(() => scaffolded({ [path]: text }, 'Till')).toThrow(problem);
});

test('the command writes only with --write, and never over a file', () => {
  const project = makeProject({ 'src/till.js': TILL, 'test/till.test.js': '// mine\n' });
  const other = 'test/till.scaffold.test.js';
  expect(runCli(project, ['scaffold', 'Till']).stdout).toContain(`+++ b/${other}`);
  expect(project.exists(other)).toBe(false);
  expect(runCli(project, ['scaffold', 'Till', '--write']).stderr).toContain(`run \`node --test ${other}\``);
  const before = project.snapshot();
  const again = runCli(project, ['scaffold', 'Till', '--write']);
  expect([again.status, again.stderr]).toEqual([
    2,
    expect.stringContaining('exist already; name another file with --out'),
  ]);
  expect(project.snapshot()).toEqual(before);
  expect(project.read('test/till.test.js')).toBe('// mine\n');
});
