const fs = require('node:fs');
const path = require('node:path');
const { analyse } = require('../../dist');
const { surveyOf } = require('../../dist/pipeline/report-cache');
const { observing } = require('../../dist/project/probes');
const { chain } = require('../../bench/shapes');
const { makeProject, runCli } = require('../support');

const FILES = {
  ...chain(3),
  // A small project is never cached.
  'padding.js': '// padding\n'.repeat(20_000),
  'broken.js': 'class {',
  'typed.ts':
    "import { Queue } from 'queue';\nimport { Log } from '~/log.js';\nexport class Typed {\n  log = new Log();\n  queue = new Queue();\n}\n",
  'tsconfig.json': '{ "extends": "shared/base.json", "compilerOptions": { "baseUrl": "." } }',
  'unnew.config.json': '{ "exclude": ["nowhere/**"] }',
  'deploy.yml': 'run: node main.js\n',
  'node_modules/shared/base.json': '{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }',
};

let cache;
beforeEach(() => (cache = process.env.UNNEW_CACHE_DIR = makeProject({}).root));
afterEach(() => jest.restoreAllMocks());

function surveyIn({ root }, more = {}) {
  const request = { cwd: root, paths: [], entries: [], cache: true, page: undefined, ...more };
  const analysing = jest.fn(() => analyse({ ...request, workers: 0 }));
  const { report } = surveyOf(request, analysing);
  return { json: JSON.stringify(report), isStored: analysing.mock.calls.length === 0 };
}

test('an unchanged tree is not analysed again, even if its files were touched', () => {
  const project = makeProject(FILES);
  const { json } = surveyIn(project);
  project.write({ 'log.js': FILES['log.js'] });
  expect(surveyIn(project)).toEqual({ json, isStored: true });
  expect(surveyIn(project, { cache: false })).toEqual({ json, isStored: false });
});

function editKeepingSizeAndTime({ root }) {
  const file = path.join(root, 'service1.js');
  const { atime, mtime } = fs.statSync(file);
  fs.writeFileSync(file, FILES['service1.js'].replaceAll('Service1', 'Servant1'));
  fs.utimesSync(file, atime, mtime);
}

const writing = (files) => (project) => project.write(files);

test.each([
  ['an edit that keeps the size and the time', editKeepingSizeAndTime],
  ['a new file', writing({ 'lib/extra.js': 'export class Extra {}' })],
  ['a deleted file', ({ root }) => fs.rmSync(path.join(root, 'typed.ts'))],
  ['the config', writing({ 'unnew.config.json': '{ "exclude": ["typed.ts"] }' })],
  ['package.json', writing({ 'package.json': '{ "type": "module", "main": "service1.js" }' })],
  ['the installed base of a tsconfig', writing({ 'node_modules/shared/base.json': '{}' })],
  ['a .gitignore', writing({ '.gitignore': 'typed.ts\n' })],
  ['a file that is not code', writing({ 'deploy.yml': 'run: node log.js \n' })],
])('%s is a change', (_, change) => {
  const project = makeProject(FILES);
  surveyIn(project);
  change(project);
  expect(surveyIn(project)).toEqual(surveyIn(project, { cache: false }));
});

test.each([[{ paths: ['log.js'] }], [{ entries: ['service1.js'] }], [{ page: { focus: 'Log' } }]])(
  'the result without %j does not answer for it',
  (options) => {
    const project = makeProject(FILES);
    surveyIn(project, { page: {} });
    const fresh = surveyIn(project, { ...options, cache: false });
    expect([surveyIn(project, options), surveyIn(project, options)]).toEqual([fresh, { ...fresh, isStored: true }]);
  },
);

test('no look at the project goes unrecorded', () => {
  const { root } = makeProject(FILES);
  const methods = ['statSync', 'lstatSync', 'existsSync', 'readFileSync', 'readdirSync', 'openSync'];
  // A tsconfig is recorded as a whole, however its bases were found.
  fs.rmSync(path.join(root, 'tsconfig.json'));
  const spies = methods.map((name) => jest.spyOn(fs, name));
  const request = { cwd: root, paths: [], entries: [], cache: false, page: {} };
  const [, observations] = observing(() => surveyOf(request, () => analyse(request)));
  const touched = spies
    .flatMap((spy) => spy.mock.calls.map(([file]) => String(file)))
    .filter((it) => it.startsWith(root));
  expect(touched).toContain(path.join(root, 'deploy.yml'));
  expect(observations.map(([, file]) => file)).toEqual(expect.arrayContaining(touched));
});

test('the commands say the same from a stored result, warnings included', () => {
  const project = makeProject(FILES);
  const commands = [['report', '--format', 'html'], ['report'], ['explain', 'Service1'], ['check']];
  const run = (...flags) =>
    commands.map((args) => runCli(project, [...args, ...flags], { env: { UNNEW_CACHE_DIR: cache } }));
  const expected = run('--no-cache');
  expect(expected[0].stderr).toMatch(/nowhere[^]*Skipped broken\.js/);
  runCli(project, commands[0], { env: { UNNEW_CACHE_DIR: cache } });
  expect(run()).toEqual(expected);
});
