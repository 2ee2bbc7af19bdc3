const { execSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { version } = require('../../package.json');
const { PLAIN_ENV, REPOSITORY, makeProject, runCli, runNode } = require('../support');

const LAUNCHER = path.join(REPOSITORY, 'bin/unnew.js');
const MAILER = 'class Mailer {\n  send() {\n    console.log(1);\n  }\n}\n';
const user = (name) =>
  `class ${name} {\n  constructor() {\n    this.mailer = new Mailer();\n  }\n  run() {\n    this.mailer.send();\n  }\n}\n`;
const small = (more) => makeProject({ 'main.js': `${MAILER}${user('Shop')}new Shop().run();\n`, ...more });

describe('bad input gets one line and exit code 2', () => {
  test.each([
    [['report', 'nowhere'], 'nowhere: no such file or folder'],
    [['report', 'a\nb\u001b[2J'], 'a b\\x1b[2J: no such file or folder'],
    [['lift', '--wirte'], "unknown option '--wirte' (Did you mean --write?)"],
    [['raport'], "unknown command 'raport' (Did you mean report?)"],
    [
      ['report', '--workers', 'many'],
      "option '--workers <count>' argument 'many' is invalid. Expected a whole number.",
    ],
    [['lift', '--class', 'Shpo'], 'No class is named Shpo. Did you mean Shop?'],
    [['lift', '--test', 'true'], '--test runs on the saved files; add --write'],
    [['migrate', '--entry', 'nope.js'], 'entry point nope.js is not a source file of the project'],
  ])('%j', (args, message) => {
    expect(runCli(small(), args)).toMatchObject({ status: 2, stdout: '', stderr: `unnew: ${message}\n` });
  });

  test('an empty project', () => {
    const project = makeProject({});
    const stderr = `unnew: no JavaScript or TypeScript source in ${project.root}\n`;
    expect(runCli(project, ['report'])).toMatchObject({ status: 2, stdout: '', stderr });
  });

  test('a damaged package.json', () => {
    const { status, stderr } = runCli(small({ 'package.json': '{\n  "name" "a"\n}' }), ['report']);
    expect([status, stderr]).toEqual([2, 'unnew: package.json:2: not valid JSON (colon expected)\n']);
  });
});

test('a file that does not parse is named with its line, and the rest goes ahead', () => {
  const { status, stdout, stderr } = runCli(small({ 'broken.js': 'let a;\nclass {' }), ['lift']);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Skipped broken\.js:2: does not parse/m);
  expect(stdout).toContain('+  constructor(mailer = new Mailer())');
});

test('--version and --help', () => {
  expect(runCli(small(), ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(runCli(small(), ['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});

test.each([
  [['--help'], /@babel|typescript|zod|dist.facts/],
  [['migrate'], /node_modules.(typescript|zod|prettier|cytoscape)\W|worker started/],
  [['report'], /node_modules.(typescript|zod|prettier|cytoscape)\W|worker started/],
])('%j on a small JavaScript project loads nothing heavy', (args, heavy) => {
  const spy = `process.on('worker', () => console.error('worker started'));
    process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`;
  const { stderr } = runNode(small({ 'node_modules/spy.js': spy }), ['-r', 'spy', LAUNCHER, ...args]);
  expect(stderr).toContain('commander');
  expect(stderr).not.toMatch(heavy);
});

describe('through a pipe', () => {
  const start = () => {
    const project = makeProject({
      'main.js': MAILER + Array.from({ length: 600 }, (_, i) => user(`Shop${i}`)).join(''),
    });
    return spawn(process.execPath, [LAUNCHER, 'report', '--format', 'json'], { cwd: project.root, env: PLAIN_ENV });
  };
  const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();

  test('large output arrives whole at a slow reader, with no progress bar', async () => {
    const child = start();
    const stderr = textOf(child.stderr);
    await once(child.stdout, 'readable');
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect(JSON.parse(await textOf(child.stdout)).sites).toHaveLength(600);
    expect(await stderr).toBe('');
  });

  test('the summary follows a long diff where both share a pipe', () => {
    const users = Array.from({ length: 1500 }, (_, i) => user(`Shop${i}`));
    const project = makeProject({ 'main.js': MAILER + users.join('') });
    const { stdout, stderr } = runCli(project, ['lift']);
    const node = `"${process.execPath}"`;
    const slowReader =
      "process.stdin.once('readable', () => setTimeout(() => process.stdin.pipe(process.stdout), 300))";
    const merged = execSync(`${node} "${LAUNCHER}" lift 2>&1 | ${node} -e "${slowReader}"`, {
      cwd: project.root,
      env: PLAIN_ENV,
    });
    expect(merged.toString() === stdout + stderr).toBe(true);
  });

  test('a reader that leaves early is no error', async () => {
    const child = start();
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([textOf(child.stderr), once(child, 'exit')]);
    expect([status, stderr]).toEqual([0, '']);
  });
});
