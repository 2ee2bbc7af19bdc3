const { runCli, strictTsconfig } = require('../support');
const { lifted } = require('./support');

const notesOf = (project, flag) => runCli(project, ['lift', flag, '--no-verify']).stderr;

describe('a look-up that a test narrows', () => {
  const GUARDED = `const size = (text: string): number => text.length;
class Database {
  readonly size: number;
  readonly parts: string[];
  constructor() {
    if (!process.env.URL) throw new Error('no URL');
    this.size = size(process.env.URL);
    this.parts = process.env.URL.split('/');
  }
}
class Cache {
  size(): number {
    return process.env.URL ? size(process.env.URL) : 0;
  }
  hosts(): string[] {
    return process.env.HOSTS ? process.env.HOSTS.split(',') : [];
  }
}
console.log({ ...new Database() }, new Cache().size(), new Cache().hosts());
`;
  const env = { URL: 'a/b', HOSTS: 'x,y' };

  test('becomes one parameter in a constructor, and stays in a method', () => {
    const project = lifted({ 'src/main.ts': GUARDED }, '--env', { env });
    const text = project.read('src/main.ts');
    expect(text).toContain("constructor(url = process.env.URL) {\n    if (!url) throw new Error('no URL');");
    expect(text).toContain("this.parts = url.split('/');");
    expect(text).toContain('return process.env.URL ? size(process.env.URL) : 0;');
    expect(text).toContain('return this.getHosts();');
    expect(notesOf(project, '--env')).toMatch(/src\/main.ts:\d+ and 1 more: its type is narrowed/);
  });

  test('moves where the compiler does not check for undefined', () => {
    const files = { 'src/main.ts': GUARDED, 'tsconfig.json': strictTsconfig({ strict: false }) };
    expect(lifted(files, '--env', { env }).read('src/main.ts')).toContain('this.getUrl() ? size(this.getUrl()) : 0');
  });

  test('stays if it is a shared instance, or is reached through one', () => {
    const project = lifted(
      {
        'src/main.ts': `import 'reflect-metadata';
import { container, type DependencyContainer } from 'tsyringe';
class Mailer {
  static instance: Mailer | undefined = new Mailer();
  send(): void { console.log('sent'); }
}
let scope: DependencyContainer | undefined;
class Orders {
  place(): void {
    if (Mailer.instance) Mailer.instance.send();
  }
  cancel(): void {
    if (!scope) return;
    scope.resolve(Mailer).send();
  }
}
scope = container.createChildContainer();
new Orders().place();
new Orders().cancel();
`,
      },
      '--locators',
    );
    expect(notesOf(project, '--locators')).toContain('src/main.ts:10 and 2 more: its type is narrowed');
  });
});

test('a variable keeps the undefined that its field allows', () => {
  const project = lifted(
    {
      'src/main.ts': `class Client {
  private readonly token: string | undefined = process.env.TOKEN;
  private readonly region?: string;
  constructor() {
    this.region = process.env.REGION;
  }
  show(): void { console.log(this.token, this.region); }
}
new Client().show();
`,
    },
    '--env',
    { env: { TOKEN: 't' } },
  );
  expect(project.read('src/main.ts').match(/constructor\([^)]*\)/)[0]).toMatch(/env\.TOKEN[^]*env\.REGION/);
});

test('a look-up keeps the type that its place gave it, or stays', () => {
  const project = lifted(
    {
      'src/main.ts': `import 'reflect-metadata';
import { Container } from 'inversify';
interface Clock { now(): number }
const container = new Container();
const read = (clock: Clock): number => clock.now();
class Returned {
  clock(): Clock { return container.get('clock'); }
}
class Awaited {
  async now(): Promise<number> {
    const clock: Clock = await container.getAsync('clock');
    return clock.now();
  }
  async clock(): Promise<Clock> { return container.get('clock'); }
}
class Stored {
  clock?: Clock;
  start(): this {
    this.clock ??= container.get('clock');
    return this;
  }
}
class Passed {
  now(): number { return read(container.get('clock')); }
}
container.bind('clock').toConstantValue({ now: () => 7 });
console.log(new Returned().clock().now(), new Stored().start().clock?.now(), new Passed().now());
void new Awaited().now().then(console.log);
void new Awaited().clock().then(read).then(console.log);
`,
    },
    '--locators',
  );
  const text = project.read('src/main.ts');
  expect(text).toContain("(): Clock => container.get('clock')");
  expect(text).toContain("(): Promise<Clock> => container.getAsync('clock')");
  expect(text).toContain("read(container.get('clock'))");
  expect(notesOf(project, '--locators')).toContain('its type is inferred from where it stands');
});
