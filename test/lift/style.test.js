const { analyse, plan } = require('../../dist');
const { qualified } = require('../../dist/source/names');
const { styleOf } = require('../../dist/source/style');
const { makeProject, runProgram, unnew } = require('../support');

const MAILER = `const fs = require('fs');
class Mailer {
  constructor(module) {
    fs.writeSync(1, 'mailer ' + module + '\\n');
  }
  send() {
    fs.writeSync(1, 'sent\\n');
  }
}
module.exports = { Mailer };
`;

const shop = (body, run = 'new Shop();') => ({
  'mailer.js': MAILER,
  'shop.js': `const { Mailer } = require('./mailer');\n${body}\nmodule.exports = { Shop };\n`,
  'main.js': `const { Shop } = require('./shop');\n${run}\n`,
});

async function lifted(files, options = {}, path = 'shop.js') {
  const analysis = analyse({ cwd: makeProject(files).root, cache: false, workers: 0 });
  const { files: changed, notes } = await plan(analysis, 'lift', { verify: false, ...options });
  return { text: changed.find((it) => it.path === path)?.after, notes };
}

describe('--eager', () => {
  const announcing = shop(
    `class Shop {
  constructor(options) {
    console.log('opening');
    this.orders = new Mailer('orders');
    this.refunds = new Mailer(options.host);
  }
}`,
    'new Shop({ host: "a" });',
  );

  test('builds first, in the old order, only when asked', () => {
    const project = makeProject(announcing);
    expect(unnew(project, 'lift')).toContain('createMailer');
    unnew(project, 'lift', '--eager', '--write');
    expect(project.read('shop.js')).not.toContain('createMailer');
    expect(runProgram(project)).toBe('mailer orders\nmailer a\nopening\n');
  });

  test('says what each overtakes', async () => {
    expect((await lifted(announcing, { eager: true })).notes).toEqual([
      'shop.js:5: with --eager, Shop builds Mailer before console.log().',
      'shop.js:6: with --eager, Shop builds Mailer before console.log().',
    ]);
  });

  test.each([
    ['whose argument is assigned above it', "options.host = 'b';\n    this.mailer = new Mailer(options.host);"],
    ['whose argument holds what is assigned above it', "options.host = 'b';\n    this.mailer = new Mailer(options);"],
    ['that is conditional', 'if (options.host) this.mailer = new Mailer();'],
  ])('leaves a factory for one %s', async (_, statements) => {
    const files = shop(`class Shop {\n  constructor(options) {\n    ${statements}\n  }\n}`);
    const { text, notes } = await lifted(files, { eager: true });
    expect(text).toContain('this.mailer = createMailer(');
    expect(notes).toEqual([]);
  });
});

test('the summary names the folders that were left alone', async () => {
  const { notes } = await lifted({ ...shop('class Shop {}'), 'vendor/zip.js': MAILER, 'benchmarks/run.js': MAILER });
  expect(notes).toEqual([
    "Left alone as other people's code: vendor. To include such a folder, add its path to the command.",
    'Left alone as benchmarks: benchmarks. To include such a folder, add its path to the command.',
  ]);
});

describe('names', () => {
  test("a factory's parameter keeps the name that the class gives it", async () => {
    const { text } = await lifted(shop('class Shop {\n  sell(to) {\n    new Mailer(to).send();\n  }\n}'));
    expect(text).toContain('(module) => new Mailer(module)');
  });

  test('a name that the file has is qualified by the owner', async () => {
    const body = "const mailer = 'x';\nclass Shop {\n  constructor() {\n    this.Mailer = new Mailer(mailer);\n  }\n}";
    expect((await lifted(shop(body))).text).toContain('constructor(shopMailer = new Mailer(mailer))');
  });

  test('an accessor that picks among classes gives its own name', async () => {
    const body = `class Pigeon extends Mailer {}
class Post {
  static getInstance() {
    if (!Post.instance) Post.instance = process.argv[2] ? new Pigeon() : new Mailer();
    return Post.instance;
  }
}
class Shop {
  sell() {
    Post.getInstance().send();
  }
}`;
    expect((await lifted(shop(body), { locators: true })).text).toContain('this.getPost().send()');
  });

  test('no word is said twice', () => {
    expect(qualified('GoogleProvider', 'authGoogle')).toBe('authGoogleProvider');
  });
});

describe('layout', () => {
  test('a default stays where its module has to be imported anyway', () => {
    const project = makeProject({
      'src/banner.ts': "console.log('banner');\nexport const width = 1;\n",
      'src/footer.ts': "console.log('footer');\nexport const height = 2;\n",
      'src/mailer.ts': "console.log('mailer');\nexport class Mailer {\n  send() {\n    console.log('sent');\n  }\n}\n",
      'src/shop.ts': `import { width } from './banner';
import { Mailer } from './mailer';
import { height } from './footer';

export class Shop {
  private mailer = new Mailer();

  sell() {
    this.mailer.send();
    return width * height;
  }
}
`,
      'src/main.ts': "import { Shop } from './shop';\n\nnew Shop().sell();\n",
    });
    unnew(project, 'migrate', '--write', '--no-verify');
    expect(project.read('src/main.ts')).toContain('container.shop()');
    expect(project.read('src/shop.ts')).toContain('private mailer = new Mailer()');
    expect(project.read('src/shop.ts').match(/'\.\/mailer'/g)).toHaveLength(1);
    expect(runProgram(project)).toBe('banner\nmailer\nfooter\nsent\n');
  });

  test('a new constructor follows the fields and precedes arrow methods', async () => {
    const body = `class Shop {
  static count = 0;

  sell = (to) => {
    new Mailer(to).send();
  };
}`;
    expect((await lifted(shop(body))).text).toMatch(/static count = 0;\n\n {2}constructor\([^]*\n\n {2}sell = /);
  });

  test('a field that a default does not concern stays', async () => {
    const body = `class Base {}
class Shop extends Base {
  mailer = new Mailer();
  opened = Date.now();
}`;
    const { text } = await lifted(shop(body));
    expect(text).toContain('this.mailer = mailer;');
    expect(text).toContain('\n  opened = Date.now();');
  });

  test('a long string does not widen the lines', () => {
    expect(styleOf(`const a = 1;\nthrow new Error('${'word '.repeat(22)}');\n`).width).toBe(80);
  });

  test('a broken condition says nothing about trailing commas', () => {
    expect(styleOf('if (\n  a\n) {}\nif (\n  b\n) {}\nsend(\n  a,\n);\n').commaInParameters).toBe(',');
  });

  test('a short file takes its commas from its neighbours', async () => {
    const body = `class Shop {
  constructor(aParameterWithALongName, anotherParameterWithALongName) {
    this.mailer = new Mailer();
  }
}`;
    const { text } = await lifted({ ...shop(body), 'other.js': 'console.log(\n  1,\n  2,\n);\n' });
    expect(text).toContain('mailer = new Mailer(),\n  ) {');
  });
});

test('keeps a shared default whose module must still load, rather than a type import beside a bare one', async () => {
  const { root } = makeProject({
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "module": "commonjs" } }',
    'driver.ts': `console.log('loaded');
export class SqlClient { query(): void { console.log('query'); } }
export const sqlClient = new SqlClient();
`,
    'app.ts': `import { sqlClient } from './driver';
export const VERSION = 1;
export class App { run(): void { sqlClient.query(); } }
`,
    'version.ts': `import { VERSION } from './app';\nconsole.log(VERSION);\n`,
    'main.ts': `import { App } from './app';\nnew App().run();\n`,
  });
  const analysis = analyse({ cwd: root, cache: false, workers: 0 });
  const { files } = await plan(analysis, 'migrate', { imports: true, verify: false });
  const textOf = (path) => files.find((it) => it.path === path).after;

  expect(textOf('main.ts')).toContain('container.app()');
  expect(textOf('app.ts')).toContain('sqlClient: SqlClient = defaultSqlClient');
  expect(textOf('app.ts')).not.toContain("import './driver'");
});
