const { makeProject, runProgram } = require('../support');
const { rewrite } = require('../support/engine');

const orders = (imports, rest) => `import { ${imports} } from 'node:module';
import { Mailer } from './mailer.js';

const require = createRequire(import.meta.url);
const settings = require('./settings.json');

export class Orders {
  mailer = new Mailer(settings.region);

  place() {
    this.mailer.send(${rest});
  }
}
`;

async function migrated(text) {
  const project = makeProject({
    'package.json': '{ "private": true, "type": "module", "main": "main.js" }',
    'settings.json': '{ "region": "south" }',
    'mailer.js': `export class Mailer {
  constructor(region) {
    this.region = region;
  }
  send(text) {
    console.log(this.region, text);
  }
}
`,
    'orders.js': text,
    'main.js': "import { Orders } from './orders.js';\n\nnew Orders().place();\n",
  });
  await rewrite(project.root, 'migrate');
  expect(project.read('container.js')).toContain('settings.json');
  expect(runProgram(project)).toBe('south true\n');
  return project.read('orders.js');
}

test('a `require` that was made only for what moved to the container goes with it', async () => {
  expect(await migrated(orders('createRequire', 'true'))).toMatch(/^export class Orders/);
});

test('the other names of its import stay', async () => {
  const text = await migrated(orders('createRequire, isBuiltin', "isBuiltin('fs')"));
  expect(text).toMatch(/^import \{ isBuiltin \} from 'node:module';\n\nexport class Orders/);
});

test('it stays while something else uses it', async () => {
  const text = await migrated(orders('createRequire', "require.resolve('fs') === 'fs'"));
  expect(text).toContain('const require = createRequire(import.meta.url);');
});
