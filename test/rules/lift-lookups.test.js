const fs = require('node:fs');
const { makeProject, runCli, runScript, unnew } = require('../support');
const { lifted } = require('./support');

const rulesLeft = (project) =>
  JSON.parse(unnew(project, 'report', '--format', 'json')).findings.map(({ rule }) => rule);

const REGISTRY = `const all = new Map();
exports.register = (name, service) => all.set(name, service);
exports.lookup = (name) => all.get(name);
`;
const MAILER = `module.exports = class Mailer {
  constructor(name) { this.name = name; console.log('made', name); }
  static getInstance() { return (Mailer.one ??= new Mailer('shared')); }
  send() { console.log('sent by', this.name); }
};
`;

describe('--locators', () => {
  test('a look-up in the constructor becomes a value, and one in a method keeps its time', () => {
    const project = lifted(
      {
        'registry.js': REGISTRY,
        'mailer.js': MAILER,
        'orders.js': `const registry = require('./registry');
const Mailer = require('./mailer');
module.exports = class Orders {
  constructor() {
    this.first = registry.lookup('mailer');
  }
  place() {
    this.first.send();
    registry.lookup('mailer').send();
    Mailer.getInstance().send();
  }
};
`,
        'main.js': `const registry = require('./registry');
const Mailer = require('./mailer');
const Orders = require('./orders');
registry.register('mailer', new Mailer('early'));
const orders = new Orders();
registry.register('mailer', new Mailer('late'));
orders.place();
`,
      },
      '--locators',
    );
    const script = `const fake = (name) => ({ send: () => console.log(name) });
      new (require('./orders'))(fake('a'), () => fake('b'), () => fake('c')).place();`;
    expect(runScript(project, script)).toBe('a\nb\nc\n');
    expect(rulesLeft(project)).toEqual([]);
  });

  test('does not move above the registration that it needs, nor take a computed key', () => {
    const project = lifted(
      {
        'registry.js': REGISTRY,
        'mailer.js': MAILER,
        'main.js': `const registry = require('./registry');
const Mailer = require('./mailer');
const shared = new Mailer('own');
class App {
  constructor(name) {
    registry.register('mailer', shared);
    this.mailer = registry.lookup('mailer');
    this.named = registry.lookup(name);
  }
}
const app = new App('mailer');
app.mailer.send();
app.named.send();
`,
      },
      '--locators',
    );
    expect(project.read('main.js')).toContain("() => registry.lookup('mailer')");
    expect(project.read('main.js')).toContain('this.named = registry.lookup(name);');
  });

  test('a look-up whose type comes from its variable keeps that type', () => {
    const project = lifted(
      {
        'src/main.ts': `import 'reflect-metadata';
import { container } from 'tsyringe';
import { Orders } from './orders.js';
container.register('App.Clock', { useValue: { now: () => 7 } });
new Orders().place();
`,
        'src/orders.ts': `import { container } from 'tsyringe';
interface Clock {
  now(): number;
}
export class Orders {
  place(): void {
    const clock: Clock = container.resolve('App.Clock');
    console.log(clock.now());
  }
  cancel(): number {
    const clock: Clock = container.resolve('App.Clock');
    return clock.now();
  }
}
`,
      },
      '--locators',
    );
    expect(project.read('src/orders.ts')).toContain('const clock: Clock = this.getClock();');
  });

  test('a handler that is bound to another object is left, and both lift and check say why', () => {
    const project = makeProject({
      'registry.js': REGISTRY,
      'mailer.js': MAILER,
      'orders.js':
        "const registry = require('./registry');\nmodule.exports = class Orders { place() { registry.lookup('mailer').send(); } };",
      'main.js': `const Mailer = require('./mailer'); const Orders = require('./orders');
require('./registry').register('mailer', new Mailer('a'));
setTimeout(new Orders().place.bind({}));`,
    });
    const { stdout, stderr } = runCli(project, ['lift', '--locators']);
    expect([stdout, stderr]).toEqual(['', expect.stringContaining('Left the look-up at orders.js:2')]);
    expect(runCli(project, ['check']).stdout).toContain(
      'once place is bound: main.js:3 may call it without its object',
    );
  });

  test('with a real container in TypeScript', () => {
    const project = lifted(
      {
        'src/main.ts': `import 'reflect-metadata';
import { container } from 'tsyringe';
class Counter {
  static made = 0;
  readonly id = ++Counter.made;
}
class Orders {
  private readonly first = container.resolve(Counter);
  place(): void {
    console.log(this.first.id, container.resolve<Counter>(Counter).id);
  }
}
const orders = new Orders();
orders.place();
orders.place();
`,
      },
      '--locators',
    );
    expect(rulesLeft(project)).toEqual([]);
  });
});

describe('--env', () => {
  test.each([
    ["parseInt(process.env.PORT || '80', 10)", '8080'],
    ['Number.parseFloat(process.env.PORT ?? DEFAULT)', undefined],
    ["process.env.PORT === 'true'", 'true'],
    ['!!process.env.PORT', ''],
    ["JSON.parse(Buffer.from(process.env.PORT, 'base64').toString())", 'eyJhIjoxfQ=='],
    ["(process.env.PORT || '').split(',').map((part) => part.trim())", 'a, b'],
    ["fs.readFileSync(process.env.PORT, 'utf8')", 'package.json'],
    ['process.env.PORT ? +process.env.PORT : DEFAULT', '7'],
    ['process.env.PORT || process.env.FALLBACK || DEFAULT', undefined],
  ])('%s moves whole', (expression, value) => {
    const project = lifted(
      {
        'server.js': `const fs = require('fs');
const DEFAULT = 1.5;
module.exports = class Server {
  constructor() {
    this.port = ${expression};
  }
};
`,
        'main.js': "console.log(new (require('./server'))().port);\n",
      },
      '--env',
      { env: { PORT: value } },
    );
    expect(project.read('server.js')).toContain('this.port = port;');
    expect(project.read('.env.example')).toMatch(/^(FALLBACK=\n)?PORT=\n$/);
  });

  const LATE = {
    'main.js': `class Flags {
  constructor() {
    process.env.MODE = 'set here';
    this.mode = process.env.MODE;
  }
  show() {
    console.log(this.mode, process.env.LEVEL ?? 'none', process.env.MISSING?.trim().length);
  }
}
const flags = new Flags();
flags.show();
process.env.LEVEL = 'debug';
flags.show();
`,
  };

  test('a read whose time matters stays where it was, as a call', () => {
    expect(lifted(LATE, '--env').read('main.js')).toContain("() => process.env.LEVEL ?? 'none'");
  });

  test('.env.example is extended in its own style, and no value is shown', () => {
    const project = makeProject({ ...LATE, '.env': 'LEVEL=secret\n', '.env.example': '# MODE=fast\r\nOTHER=' });
    expect(unnew(project, 'lift', '--env')).not.toContain('secret');
    unnew(project, 'lift', '--env', '--write');
    expect(project.read('.env.example')).toBe('# MODE=fast\r\nOTHER=\r\nLEVEL=\r\nMISSING=\r\n');
  });

  test('a .env.example that is a link to the real settings is not read', () => {
    const project = makeProject({ ...LATE, '.env': 'OTHER=secret\n' });
    fs.symlinkSync('.env', project.path('.env.example'));
    expect(unnew(project, 'lift', '--env')).not.toContain('secret');
  });
});
