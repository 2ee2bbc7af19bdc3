const { analyse, plan } = require('../../dist');
const { makeProject } = require('../support');

async function migrated(files, options = {}) {
  const analysis = analyse({ cwd: makeProject(files).root, cache: false, workers: 0 });
  const change = await plan(analysis, 'migrate', { verify: false, ...options });
  return Object.fromEntries(change.files.map(({ path, after }) => [path, after]));
}

const MAILER = `import { writeSync } from 'fs';

export class Mailer {
  constructor(readonly host?: string) {}

  send(): void {
    writeSync(1, 'sent');
  }
}
`;

const SHOP = `import { Mailer } from './mailer';

export class Shop {
  private mailer = new Mailer();

  open(): void {
    this.mailer.send();
  }
}
`;

const typescript = (files, compilerOptions = {}, manifest = {}) => ({
  'package.json': { private: true, scripts: { start: 'ts-node src/main.ts' }, ...manifest },
  'tsconfig.json': { compilerOptions: { strict: true, module: 'commonjs', ...compilerOptions }, include: ['src'] },
  'src/mailer.ts': MAILER,
  'src/shop.ts': SHOP,
  'src/main.ts': "import { Shop } from './shop';\n\nnew Shop().open();\n",
  ...files,
});

describe('long lines', () => {
  const sending = (host) =>
    SHOP.replace(/ {2}private.*\n\n/, '').replace(
      'this.mailer.send();',
      `const mailer = new Mailer(${host});\n    mailer.send();`,
    );
  const host = (length) => `String('${'a'.repeat(length)}')`;

  test('one that the change makes too long is broken', async () => {
    const { 'src/shop.ts': text } = await migrated(typescript({ 'src/shop.ts': sending(host(56)) }));
    expect(text).toContain(`    const mailer = this.createMailer(\n      ${host(56)}\n    );\n`);
  });

  test('one that was too long already stays', async () => {
    const { 'src/shop.ts': text } = await migrated(typescript({ 'src/shop.ts': sending(host(80)) }));
    expect(text).toContain(`    const mailer = this.createMailer(${host(80)});\n`);
  });

  test('one below a directive for the next line stays', async () => {
    const shop = sending(host(56)).replace('const mailer', '// eslint-disable-next-line no-restricted-syntax\n    $&');
    const { 'src/shop.ts': text } = await migrated(typescript({ 'src/shop.ts': shop }));
    expect(text).toContain(`this.createMailer(${host(56)});`);
  });

  test('a parameter gets a line of its own in a list that ends on its last item', async () => {
    const shop = SHOP.replace(
      '  open',
      '  constructor(\n    readonly name = "",\n    readonly town = "") {}\n\n  open',
    );
    const { 'src/shop.ts': text } = await migrated(typescript({ 'src/shop.ts': shop, 'src/main.ts': '' }));
    expect(text).toContain('    readonly town = "",\n    private mailer = new Mailer()) {}');
  });
});

describe('imports', () => {
  const aliased = (paths, specifier) =>
    typescript(
      { 'src/main.ts': `import { Shop } from '${specifier}';\n\nnew Shop().open();\n` },
      { baseUrl: '.', paths },
    );

  test("the container is imported through the file's alias", async () => {
    const files = await migrated(aliased({ '@app/*': ['src/*'] }, '@app/shop'));
    expect(files['src/main.ts']).toContain("import { container } from '@app/container';");
  });

  test('but not through one that stands for a single file', async () => {
    const files = await migrated(aliased({ '@app/shop': ['src/shop.ts'] }, '@app/shop'));
    expect(files['src/main.ts']).toContain("import { container } from './container';");
  });

  const unmarked = { 'src/many.ts': Array.from({ length: 30 }, (_, n) => `import { a${n} } from 'fs';\n`).join('') };

  test.each([
    ['stays unmarked where the project never marks one', typescript(unmarked), 'import { Mailer }'],
    ['is marked where the import would load', typescript(unmarked, { verbatimModuleSyntax: true }), 'import type {'],
    ['is marked where the project shows no habit', typescript({}), 'import type { Mailer }'],
    [
      'stays unmarked for a compiler without `import type`',
      typescript({}, {}, { devDependencies: { typescript: '3.5.3' } }),
      'import { Mailer }',
    ],
  ])('a type %s', async (_, files, expected) => {
    expect((await migrated(files))['src/shop.ts']).toContain(expected);
  });
});

describe("a factory for a package's class", () => {
  const pooling = (argument) =>
    typescript(
      {
        'src/shop.ts': `import { Pool } from 'pg';

export class Shop {
  open(): void {
    new Pool(${argument}).connect();
  }
}
`,
        'src/main.ts': '',
      },
      {},
      { dependencies: { pg: '8' } },
    );

  test('takes the type of options that the package exports', async () => {
    const { 'src/shop.ts': text } = await migrated(pooling('{ max: Date.now() }'));
    expect(text).toContain('(options: PoolConfig) => new Pool(options)');
    expect(text).toContain("import { Pool, PoolConfig } from 'pg';");
  });

  test('takes whatever the constructor does if the argument is no object literal', async () => {
    const { 'src/shop.ts': text } = await migrated(pooling('JSON.parse("")'));
    expect(text).toContain('ConstructorParameters<typeof Pool>');
  });
});

test('a parameter keeps its default rather than be required after an optional one', async () => {
  const shop = `${SHOP.replace('  open', '  constructor(readonly isOpen = false) {}\n\n  open')}
export const shop = new Shop(true);
`;
  const files = await migrated(
    typescript({ 'src/shop.ts': shop, 'src/main.ts': "import { shop } from './shop';\n\nshop.open();\n" }),
  );
  expect(files['src/shop.ts']).toContain('new Shop(true, container.mailer())');
  expect(files['src/shop.ts']).toContain('private mailer = new Mailer()');
});

test('a container imports a class under its own name', async () => {
  const files = await migrated(
    typescript({
      'src/shop.ts': SHOP.replace('export class', 'export default class'),
      'src/main.ts': "import shop from './shop';\n\nnew shop().open();\n",
    }),
  );
  expect(files['src/container.ts']).toContain("import Shop from './shop';");
});

test('a model that a class only fills and returns is no dependency', async () => {
  const files = await migrated(
    typescript(
      {
        'src/order.ts': "import { BaseEntity } from 'typeorm';\n\nexport class Order extends BaseEntity {}\n",
        'src/shop.ts': `import { Order } from './order';

export class Shop {
  open() {
    const order = new Order();
    return order;
  }
}

export class Basket {
  attach(to: { order?: Order }) {
    let order;
    if (!to.order) order = new Order();
    to.order = order;
  }
}

export class Till {
  ring() {
    const order = new Order();
    return order.save();
  }
}
`,
      },
      {},
      { dependencies: { typeorm: '0.3' } },
    ),
    { imports: true },
  );
  expect(files['src/shop.ts'].match(/new (this\.orderModel|Order)\(/g)).toEqual([
    'new Order(',
    'new Order(',
    'new this.orderModel(',
  ]);
});

describe('names and settings', () => {
  const withShop = (body, head = '') => typescript({ 'src/shop.ts': `${head}export class Shop {\n${body}\n}\n` });

  test('an acronym with a small letter in it stays one word', async () => {
    const files = await migrated(
      typescript({
        'src/mailer.ts': MAILER.replace('class Mailer', 'class UPnPMailer'),
        'src/shop.ts': SHOP.replaceAll('Mailer', 'UPnPMailer'),
      }),
    );
    expect(files['src/container.ts']).toContain('upnpMailer: () => new UPnPMailer()');
  });

  test('a test of whether a variable is set is named as a question', async () => {
    const files = await migrated(withShop('  open() {\n    return !!process.env.PORTABLE;\n  }'), { env: true });
    expect(files['src/shop.ts']).toContain('return this.isPortableSet();');
    expect(files['.env.example']).toBe('PORTABLE=\n');
  });

  test('.env.example is not written for a class whose reads all stay', async () => {
    const shop = SHOP.replace('  open()', '  static mode = () => process.env.MODE;\n\n  open()');
    const files = await migrated(typescript({ 'src/shop.ts': shop }), { env: true });
    expect(Object.keys(files).sort()).toEqual(['src/container.ts', 'src/main.ts', 'src/shop.ts']);
  });

  test('a description is not made a parameter of the container', async () => {
    const files = await migrated(
      typescript({
        'src/mailer.ts': MAILER.replace('host?: string', 'options: { host: string; description: string }'),
        'src/shop.ts': SHOP.replace('Mailer()', "Mailer({ host: 'mail.test', description: 'Sends receipts' })"),
      }),
    );
    expect(files['src/container.ts']).toContain('host: services.mailerHost');
    expect(files['src/container.ts']).toContain("description: 'Sends receipts'");
  });

  test('a metric stays, but its registry is a dependency', async () => {
    const body = `  private registry = new Registry();
  private visits = new Histogram({ name: 'visits' });

  open() {
    this.visits.observe(1);
    return this.registry.metrics();
  }`;
    const files = await migrated(withShop(body, "import { Histogram, Registry } from 'prom-client';\n\n"));
    expect(files['src/shop.ts']).toContain("visits = new Histogram({ name: 'visits' });");
    expect(files['src/shop.ts']).toContain('constructor(private registry: Registry)');
  });
});

test('a mapper is no dependency for what it calls on the rows that it is given', async () => {
  const files = await migrated(
    typescript({
      'src/mapper.ts': `export class Row {
  id = 0;
}

export class OrderMapper {
  static toDomain(row: Row) {
    return { id: row.id.toString() };
  }
}
`,
      'src/db.ts': "import { Pool } from 'pg';\n\nexport const pool = new Pool();\n",
      'src/shop.ts': `import { pool } from './db';
import { OrderMapper } from './mapper';

export class Shop {
  open() {
    const row = pool.query('select 1');
    return OrderMapper.toDomain(row);
  }
}
`,
    }),
    { imports: true },
  );
  expect(files['src/shop.ts']).toContain('this.pool.query(');
  expect(files['src/shop.ts']).toContain('return OrderMapper.toDomain(row);');
});

test('a type alias is not taken for a habit of marking imports', async () => {
  const shop = `import { Mailer } from './mailer';

export class Shop {
  open(): void {
    type Host = { host: string };
    const { host }: Host = { host: 'here' };
    new Mailer({ host }).send();
  }
}
`;
  const mailer = `export interface Options { host: string }\n${MAILER.replace('host?: string', 'options: Options')}`;
  const { root } = makeProject(typescript({ 'src/shop.ts': shop, 'src/mailer.ts': mailer }));
  const { files } = await plan(analyse({ cwd: root, cache: false, workers: 0 }), 'lift', { verify: false });
  expect(files[0].after).toMatch(/^import \{ Mailer, Options \} from '.\/mailer';$/m);
});
