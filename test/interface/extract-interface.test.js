const { makeProject, runCli, runProgram, strictTsconfig, unnew } = require('../support');

const MAILER = `export class Mailer {
  private sent: string[] = [];

  /** Sends one message. */
  send(to: string): number {
    return this.sent.push(to);
  }

  reset(): void {
    this.sent = [];
  }
}
`;

/** Extracts without the type check, which would hide a fault by leaving a class out. */
function extracted(files, { args = ['Mailer'], ...options } = {}) {
  // The typings of Node and the browser take longer to read than all the rest.
  const compilerOptions = { lib: ['es2022'], types: [], ...options.compilerOptions };
  const common = {
    'src/console.d.ts': 'declare var console: Console;\ninterface Console { log(...values: unknown[]): void }\n',
    'src/mailer.ts': MAILER,
    'src/main.ts': 'export {};\n',
  };
  const project = makeProject({ ...common, ...files }, { ...options, compilerOptions });
  const before = runProgram(project);
  const { status, stderr } = runCli(project, ['extract-interface', ...args, '--write', '--no-verify']);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(runProgram(project)).toBe(before);
  expect(unnew(project, 'extract-interface', ...args)).toBe('');
  return { project, stderr };
}

function runWith(project, main) {
  project.write({ 'src/main.ts': main });
  return runProgram(project);
}

const SIGNUP = `import { Mailer } from './mailer';

export class Signup {
  private readonly mailer: Mailer;

  constructor(mailer: Mailer) {
    this.mailer = mailer;
  }

  run(): number {
    return this.mailer.send('ann');
  }
}
`;

test('a fake needs only the members that are used, and no cast', () => {
  const { project } = extracted({
    'src/signup.ts': SIGNUP,
    'src/main.ts': `import { Mailer } from './mailer';
import { Signup } from './signup';
const mailer: Mailer = new Mailer();
console.log(new Signup(mailer).run(), mailer.reset());
`,
  });
  expect(project.read('src/mailer.ts')).toContain(`export interface MailerInterface {
  /** Sends one message. */
  send(to: string): number;
}

export class Mailer implements MailerInterface {`);
  expect(project.read('src/signup.ts')).toBe(SIGNUP.replaceAll(/\bMailer\b/g, 'MailerInterface'));
  expect(
    runWith(project, `import { Signup } from './signup';\nconsole.log(new Signup({ send: () => 7 }).run());`),
  ).toBe('7\n');
});

test('prints a diff and writes nothing by default; undo takes a write back', () => {
  const project = makeProject({ 'src/mailer.ts': MAILER, 'src/signup.ts': SIGNUP });
  const before = project.snapshot();
  expect(unnew(project, 'extract-interface', 'Mailer', '--name', 'Sender')).toContain(
    '+  constructor(mailer: Sender) {',
  );
  expect(project.snapshot()).toEqual(before);
  unnew(project, 'extract-interface', 'Mailer', '--write');
  expect(project.snapshot()).not.toEqual(before);
  unnew(project, 'undo');
  expect(project.snapshot()).toEqual(before);
});

test('a later run adds what a new dependant uses', () => {
  const { project } = extracted({ 'src/signup.ts': SIGNUP });
  project.write({
    'src/wipe.ts': `import { Mailer } from './mailer';\nexport const wipe = (mailer: Mailer) => mailer.reset();\n`,
  });
  unnew(project, 'extract-interface', 'Mailer', '--write');
  expect(project.read('src/mailer.ts')).toContain('  send(to: string): number;\n  reset(): void;\n}');
  expect(
    runWith(project, `import { wipe } from './wipe';\nwipe({ send: () => 1, reset: () => console.log('fake') });`),
  ).toBe('fake\n');
});

test('types defaults, factories, collections and options objects', () => {
  const { project } = extracted({
    'src/shop.ts': `import { Mailer } from './mailer';
interface Options { backup?: Mailer }
export class Shop {
  private all: Mailer[] = [];
  private current = new Mailer();
  private untyped;
  constructor(first = new Mailer(), private create = () => new Mailer(), { backup }: Options = {}) {
    this.all.push(first);
    this.untyped = backup;
    this.current = this.create();
  }
  run() { return [...this.all.map((it) => it.send('a')), this.untyped?.send('b'), this.current.send('c')]; }
}
`,
  });
  const main = `import { Shop } from './shop';
const fake = { send: () => 9 };
console.log(new Shop(fake, () => fake, { backup: fake }).run().join());`;
  expect(runWith(project, main)).toBe('9,9,9\n');
});

test('writes generics, overloads, accessors, inferred types and inherited members', () => {
  const { project } = extracted(
    {
      'src/base.ts': `import { EventEmitter } from 'node:events';
export interface Health { up: boolean }
interface Hidden { id: number }
export class Base<K> extends EventEmitter {
  /** Whether it answers. */
  health(key: K, deep = false): Health { return { up: deep && key !== null }; }
  hidden(): Hidden { return { id: 1 }; }
  chain() { return this; }
}
`,
      'src/store.ts': `import { Base } from './base.js';

export class Store<T, Unused = number> extends Base<string> {
  readonly retries = 3;
  private items: T[] = [];
  constructor(public readonly host = 'x', public extra?: Unused) { super(); }
  put(item: T): void;
  put(items: T[], all: true): void;
  put(item: T | T[]) { this.items = this.items.concat(item); }
  get size() { return this.items.length; }
  get level(): number { return 1; }
  set level(value: number | string) { void value; }
  async flush({ force }: { force?: boolean } = {}, ...tags: string[]) { return force ? tags : []; }
  pad(width = 1, text: string) { return text.padEnd(width); }
  map<R>(each: (item: T) => R) { return this.items.map(each); }
  close = () => 0;
  asShape() {}
  unused() {}
  *[Symbol.iterator](): Iterator<T> { yield* this.items; }
}
`,
      'src/user.ts': `import { Store } from './store.js';
const shaped = (it: { asShape(): void }) => it.asShape();
export function use(store: Store<Date, string>, other = new Store<boolean>()) {
  const { retries, host } = other;
  store.level = '2';
  store.put(new Date());
  for (const date of store) date.getTime();
  shaped(store);
  store.once('x', () => store.close());
  return [retries, host, store.size, store.flush(), store.pad(1, ''), store['map'](String), store.chain().health('k'), store.hidden()];
}
`,
    },
    { args: ['Store'], type: 'module', compilerOptions: { types: ['node'] } },
  );
  expect(project.read('src/store.ts')).toContain(`import { Base, Health } from './base.js';

export interface StoreInterface<T> extends Pick<Base<string>, 'hidden' | 'once'> {
  readonly retries: number;
  readonly host: string;
  put(item: T): void;
  put(items: T[], all: true): void;
  readonly size: number;
  get level(): number;
  set level(value: number | string);
  flush(options?: { force?: boolean }, ...tags: string[]): Promise<string[]>;
  pad(width: number | undefined, text: string): string;
  map<R>(each: (item: T) => R): R[];
  close: () => number;
  asShape(): void;
  [Symbol.iterator](): Iterator<T>;
  /** Whether it answers. */
  health(key: string, deep?: boolean): Health;
  chain(): this;
}`);
  expect(project.read('src/user.ts')).toContain(
    '(store: StoreInterface<Date>, other: StoreInterface<boolean> = new Store',
  );
});

test('a member that gives out the class gives out the interface', () => {
  const { project } = extracted(
    {
      'src/log.ts': `export class Log {
  constructor(private prefix = '') {}
  child(prefix: string): Log { return new Log(this.prefix + prefix); }
  info(text: string): void { console.log(this.prefix, text); }
}
`,
      'src/job.ts': `import { Log } from './log';
export class Job {
  private log: Log;
  constructor(log: Log) { this.log = log.child('job'); }
  run() { this.log.info('ran'); }
}
`,
    },
    { args: ['Log'] },
  );
  const main = `import { Job } from './job';
import type { LogInterface } from './log';
const fake: LogInterface = { child: () => fake, info: (text) => console.log('fake', text) };
new Job(fake).run();`;
  expect(runWith(project, main)).toBe('fake ran\n');
});

test.each([
  [
    'a declared function',
    'declare function take(mailer: InstanceType<typeof Mailer>): void;',
    'take(this.mailer)',
    'needs the class',
  ],
  ['a list of the class', 'const list = [new Mailer()];', 'list.push(this.mailer)', 'needs the class'],
  ['a spread', '', 'return { ...this.mailer }', 'copies all of its members'],
  ['a computed name', "declare const key: 'sent';", 'return this.mailer[key]', 'non-public member sent'],
  ['a function that copies it', 'const copy = (it: Mailer) => ({ ...it });', 'copy(this.mailer)', 'copies all'],
])('a dependant that hands it to %s keeps the class, and the rest goes ahead', (_name, helper, use, reason) => {
  const needy = `import { Mailer } from './mailer';
${helper}
export class Needy {
  constructor(private mailer: Mailer) {}
  run() { this.mailer.reset(); ${use}; }
}
`;
  const { project, stderr } = extracted({ 'src/needy.ts': needy, 'src/signup.ts': SIGNUP });
  expect(project.read('src/needy.ts')).toBe(needy);
  expect(stderr).toMatch(new RegExp(`src/needy.ts:4 keeps the type Mailer: src/needy.ts:\\d .*${reason}`));
  expect(project.read('src/signup.ts')).toContain('mailer: MailerInterface');
  expect(project.read('src/mailer.ts')).not.toContain('reset(): void;');
});

test('an inherited parameter stays the class when an override needs it', () => {
  const task = `import { Mailer } from './mailer';
export abstract class Task { abstract run(mailer: Mailer): unknown; }
export class Copy extends Task { run(mailer: Mailer) { return { ...mailer }; } }
`;
  expect(extracted({ 'src/task.ts': task, 'src/signup.ts': SIGNUP }).project.read('src/task.ts')).toBe(task);
});

test('paths choose the dependants, and a test outside the tsconfig counts as a user', () => {
  const wipe = `import { Mailer } from './mailer';\nexport const wipe = (mailer: Mailer) => mailer.send('');\n`;
  const { project } = extracted(
    {
      'src/wipe.ts': wipe,
      'src/shop/open.ts': `import { Mailer } from '../mailer';\nexport class Open { constructor(readonly mailer: Mailer) {} }\n`,
      'test/open.test.ts': `import { Open } from '../src/shop/open';\ndeclare const open: Open;\nopen.mailer.reset();\n`,
    },
    { args: ['Mailer', 'src/shop'] },
  );
  expect(project.read('src/wipe.ts')).toBe(wipe);
  expect(project.read('src/mailer.ts')).toContain('interface MailerInterface {\n  reset(): void;\n}');
});

test('follows the way each file imports, through barrels too', () => {
  const use = (type, rest = '') => `export const use = (mailer: ${type}${rest}) => mailer.send('')\r\n`;
  const { project } = extracted(
    {
      'src/mailer.ts': MAILER.replace('export class', 'export default class'),
      'src/barrel.ts': `export { default as Mailer } from "./mailer.js"\r\nexport const other = 1\r\n`,
      'src/a.ts': `import type Mailer from "./mailer.js"\r\n${use('Mailer')}`,
      'src/b.ts': `import Mailer from "./mailer.js"\r\n${use('Mailer', ' = new Mailer()')}`,
      'src/c.ts': `import {\r\n\tMailer as M,\r\n\tother,\r\n} from "./barrel.js"\r\n${use('M', ', _n = other')}`,
      'src/d.ts': `import * as all from "./barrel.js"\r\n${use('all.Mailer')}`,
      'src/e.ts': `import {Mailer} from "./barrel.js"\r\n${use('Mailer')}`,
    },
    { type: 'module', compilerOptions: { verbatimModuleSyntax: true } },
  );
  const head = (name) => project.read(`src/${name}.ts`).split('export const')[0];
  expect(head('barrel')).toContain('\r\nexport type { MailerInterface } from "./mailer.js"\r\n');
  expect(head('a')).toBe('import type { MailerInterface } from "./mailer.js"\r\n');
  expect(head('b')).toBe('import Mailer from "./mailer.js"\r\nimport type { MailerInterface } from "./mailer.js"\r\n');
  expect(head('c')).toBe('import {\r\n\ttype MailerInterface,\r\n\tother,\r\n} from "./barrel.js"\r\n');
  expect(project.read('src/d.ts')).toContain('mailer: all.MailerInterface');
  expect(head('e')).toBe('import {type MailerInterface} from "./barrel.js"\r\n');
});

test('a NestJS class still gets its provider, and other decorated classes keep the type', () => {
  const marked = `import { Mailer } from './mailer';
const mark: ClassDecorator = () => undefined;
@mark
export class Marked { constructor(readonly mailer: Mailer) {} }
`;
  const { project } = extracted(
    {
      'src/marked.ts': marked,
      'src/main.ts': `import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Mailer } from './mailer';
@Injectable()
class Signup {
  constructor(private readonly mailer: Mailer) {}
  run() { return this.mailer.send('ann'); }
}
@Module({ providers: [Signup, Mailer] })
class App {}
void NestFactory.createApplicationContext(App, { logger: false }).then((app) => console.log(app.get(Signup).run()));
`,
    },
    { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, isolatedModules: true } },
  );
  expect(project.read('src/main.ts')).toContain('@Inject(Mailer) private readonly mailer: MailerInterface');
  expect(project.read('src/marked.ts')).toBe(marked);
});

test("a package's public field keeps the class", () => {
  const { project, stderr } = extracted({
    'package.json': { name: 'shop', version: '1.0.0', exports: './dist/index.js' },
    'src/index.ts': `import { Mailer } from './mailer';
export class Open { constructor(readonly mailer: Mailer) {} }
export class Closed { constructor(private mailer: Mailer) {} run() { this.mailer.send(''); } }
`,
  });
  expect(project.read('src/index.ts')).toMatch(/readonly mailer: Mailer\).*private mailer: MailerInterface\)/s);
  expect(stderr).toContain('users of the package');
});

test('reaches dependants under another tsconfig, and follows the naming of interfaces', () => {
  const { project } = extracted({
    'src/clock.ts': 'interface IClock { now: number }\nexport class Clock implements IClock { now = 1; }\n',
    'tools/tsconfig.json': { ...strictTsconfig({ rootDir: '..' }), include: ['.'] },
    'tools/signup.ts': SIGNUP.replace('./mailer', '../src/mailer'),
  });
  expect(project.read('tools/signup.ts')).toContain('constructor(mailer: IMailer)');
});

test.each([
  [
    { 'mailer.js': 'class Mailer {}\nmodule.exports = Mailer;\n' },
    'Mailer',
    /^unnew: mailer.js is JavaScript, which has no interfaces/,
  ],
  [{ 'src/mailer.ts': MAILER }, 'Mailr', /Did you mean Mailer\?/],
  [{ 'src/mailer.ts': `${MAILER}export type MailerInterface = 1;\n` }, 'Mailer', /choose another name with --name/],
  [{ 'src/mailer.ts': 'export const Mailer = class {};\n' }, 'Mailer', /not a class declaration at the top level/],
  [{ 'src/mailer.ts': MAILER, 'tsconfig.json': null }, 'Mailer', /not compiled by any tsconfig.json/],
])('says in one line why it cannot run (%#)', (files, name, message) => {
  const { status, stderr } = runCli(makeProject(files), ['extract-interface', name]);
  expect(stderr).toMatch(message);
  expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
});
