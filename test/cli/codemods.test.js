const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { makeProject, runCli, runNode, runProgram, unnew, REPOSITORY } = require('../support');
const { SENDERS, SHOP, lifted, shop } = require('./shop');

const LAUNCHER = require.resolve('../../bin/unnew.js');
const gitApply = (project, patch) => execFileSync('git', ['apply', '-'], { cwd: project.root, input: patch });

test('migrate prints a patch, writes the same, keeps the program working, and can be undone', () => {
  const [project, patched] = [shop(), shop()];
  const [before, output] = [project.snapshot(), runProgram(project)];
  const dryRun = runCli(project, ['migrate']);
  expect(dryRun.stderr).toMatch(/^Next: .* unnew migrate --write\n$/m);
  expect(project.snapshot()).toEqual(before);

  gitApply(patched, dryRun.stdout);
  unnew(project, 'migrate', '--write');
  expect(project.snapshot()).toEqual(patched.snapshot());
  expect([lifted(project), project.exists('container.js')]).toEqual([SENDERS, true]);
  expect(runProgram(project)).toBe(output);
  expect(unnew(project, 'migrate', '--write')).toBe('');

  unnew(project, 'undo');
  expect(project.snapshot()).toEqual(before);
});

test('lift then wire equals migrate', () => {
  const [inSteps, atOnce] = [makeProject({}), makeProject({})];
  for (const { root } of [inSteps, atOnce]) fs.cpSync(`${REPOSITORY}/examples/bookshop`, root, { recursive: true });
  expect(unnew(inSteps, 'lift', '--write')).not.toBe('');
  expect(unnew(inSteps, 'wire', '--write')).not.toBe('');
  unnew(atOnce, 'migrate', '--write');
  expect(inSteps.snapshot()).toEqual(atOnce.snapshot());
});

test.each([
  [['lift', '--class', 'Orders'], ['Orders']],
  [
    ['migrate', '--class', 'Orders', '--class', 'returns.js#Returns'],
    ['Orders', 'Returns'],
  ],
  [['lift', 'billing.js'], ['Billing']],
  [['migrate', 'billing.js'], ['Billing']],
])('%j changes %j', (args, expected) => {
  const project = shop();
  const output = runProgram(project);
  unnew(project, ...args, '--write');
  expect(lifted(project)).toEqual(expected);
  expect(runProgram(project)).toBe(output);
});

test.each(['lift', 'migrate'])('%s leaves out a class whose rewrite adds a type error', (command) => {
  const typed = (name) =>
    `export class ${name} {\n  private readonly mailer = new Mailer();\n\n  run(): void {\n    this.mailer.send();\n  }\n}\n`;
  const project = makeProject({
    'src/mailer.ts': "export class Mailer {\n  send(): void {\n    console.log('mail');\n  }\n}\n",
    'src/billing.ts': `import { Mailer } from './mailer';\n\n${typed('Billing')}`,
    'src/orders.ts': `import { Mailer } from './mailer';\n\n${typed('Orders')}`,
    'src/arity.ts':
      "import type { Orders } from './orders';\n\nexport const none = (given: ConstructorParameters<typeof Orders>): [] => given;\n",
    'src/main.ts':
      "import { Billing } from './billing';\nimport { Orders } from './orders';\n\nnew Billing().run();\nnew Orders().run();\n",
  });
  const [before, output] = [project.snapshot(), runProgram(project)];
  expect(unnew(project, command, '--no-verify')).toContain('+++ b/src/orders.ts');

  const { status, stderr } = runCli(project, [command, '--write']);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/does not compile:\n {2}Orders .*\n {4}src\/arity\.ts:3: TS2322/),
  ]);
  expect(project.read('src/orders.ts')).toBe(before['src/orders.ts']);
  expect(project.read('src/billing.ts')).not.toBe(before['src/billing.ts']);
  expect(runProgram(project)).toBe(output);
});

describe('--test', () => {
  // Depends on the text of a class, which no analysis can see.
  const PINS_ORDERS = `if (!require('fs').readFileSync('orders.js', 'utf8').includes('this.mailer = new')) throw 'orders.js changed';`;

  test('leaves out the class that breaks the tests', () => {
    const project = shop({ 'pin.test.js': PINS_ORDERS });
    const output = runProgram(project);
    const { status, stderr } = runCli(project, ['migrate', '--write', '--test', 'node main.js && node pin.test.js']);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/tests fail.*\n {2}Orders [^]*orders\.js changed/)]);
    expect(lifted(project)).toEqual(['Billing', 'Returns']);
    expect(runProgram(project)).toBe(output);
  });

  test('writes nothing if they failed to begin with', () => {
    const project = shop();
    const before = project.snapshot();
    expect(runCli(project, ['migrate', '--write', '--test', 'exit 3']).status).toBe(1);
    expect(project.snapshot()).toEqual(before);
  });
});

test('a migration that is killed between two files is taken back by the next command', () => {
  const kill = `const fs = require('fs'), rename = fs.renameSync;
    fs.renameSync = (from, to) => to.endsWith('orders.js') ? process.kill(process.pid, 'SIGKILL') : rename(from, to);`;
  const project = shop({ 'node_modules/kill.js': kill });
  const before = project.snapshot();
  expect(runNode(project, ['-r', 'kill', LAUNCHER, 'migrate', '--write']).status).not.toBe(0);
  expect(lifted(project)).toEqual(['Billing']);

  expect(runCli(project, ['report']).stderr).toContain('An earlier write was cut short');
  expect(project.snapshot()).toEqual(before);
});

test('--patches gives a series in which the program works after each, and which adds up to --write', () => {
  const [project, written] = [shop(), shop()];
  const folder = makeProject({}).path('patches');
  const output = runProgram(project);
  unnew(project, 'migrate', '--patches', folder);
  const names = fs.readdirSync(folder);
  expect(names).toEqual([
    ...SENDERS.map((name, i) => `000${i + 1}-Lift-${name}.patch`),
    '0004-Wire-the-container.patch',
  ]);
  for (const name of names) {
    gitApply(project, fs.readFileSync(`${folder}/${name}`));
    expect(runProgram(project)).toBe(output);
  }
  unnew(written, 'migrate', '--write');
  expect(project.snapshot()).toEqual(written.snapshot());
});

test('files that Prettier had formatted still are, and so is the container', () => {
  const project = shop({ '.prettierrc': { printWidth: 36, semi: false, tabWidth: 3 } });
  const prettier = (flag) => runNode(project, [require.resolve('prettier/bin/prettier.cjs'), flag, '*.js']);
  prettier('--write');
  unnew(project, 'migrate', '--write');
  expect(lifted(project)).toEqual(SENDERS);
  expect(prettier('--list-different')).toMatchObject({ status: 0, stdout: '' });
});

describe('files as people save them get the same change, saved the same way', () => {
  const marked = (text) => `\uFEFF${text}`;
  let migrated;
  beforeAll(() => {
    const project = shop();
    unnew(project, 'migrate', '--write');
    migrated = project.snapshot();
  });

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(marked(text))],
    ['UTF-16', (text) => Buffer.from(marked(text), 'utf16le')],
    ['UTF-16, big-endian', (text) => Buffer.from(marked(text), 'utf16le').swap16()],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['a last line that ends unlike the others', (text) => Buffer.from(text.replace(/\n$/, '\r\n'))],
    ['no final newline', (text) => Buffer.from(text.trimEnd())],
  ])('%s', (_, save) => {
    const project = shop(Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [name, save(text)])));
    unnew(project, 'migrate', '--write');
    for (const name of ['mailer.js', 'billing.js', 'orders.js']) {
      expect(project.read(name, 'latin1')).toBe(save(migrated[name]).toString('latin1'));
    }
  });

  test('spaces and accents in paths, and comments in the config', () => {
    const inFolder = Object.entries(SHOP).map(([name, text]) => [`le café/${name}`, text]);
    const config = '{\n  // Not in package.json.\n  "entries": ["le café/main.js"],\n}\n';
    const project = makeProject({ ...Object.fromEntries(inFolder), 'unnew.config.json': config });
    gitApply(project, unnew(project, 'migrate'));
    for (const name of Object.keys(SHOP)) expect(project.read(`le café/${name}`)).toBe(migrated[name]);
  });
});
