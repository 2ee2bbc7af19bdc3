const { DEFAULT_CONFIG, loadConfig } = require('../../dist/project/config');
const { configJsonSchema } = require('../../dist/project/config-schema');
const { makeProject, runCli } = require('../support');

const load = (content) => loadConfig(makeProject({ 'unnew.config.json': content }).root);

test('an empty file means the same as none', () => {
  expect(load({})).toEqual(DEFAULT_CONFIG);
  expect(load('// nothing yet\n')).toEqual(DEFAULT_CONFIG);
});

test('takes comments, trailing commas and UTF-16', () => {
  const text = '\uFEFF{ /* ours */ "values": ["Money",], }';
  expect(load(Buffer.from(text, 'utf16le')).values).toEqual(['Money']);
});

test.each([
  [{ exlude: [] }, 'unnew.config.json: unknown key "exlude"'],
  [{ include: ['src', 3] }, 'unnew.config.json: "include[1]": expected string, received number'],
  [{ version: 2 }, 'unnew.config.json: "version": this release of unnew reads version 1'],
  ['{\n  "include": [\n}', 'unnew.config.json:3: not valid JSON'],
  ['[]', 'unnew.config.json: expected a JSON object'],
])('names what is wrong in %j', (content, message) => expect(() => load(content)).toThrow(message));

test('the published schema is current (npm run schema)', () => {
  expect(require('../../schemas/config.schema.json')).toEqual(JSON.parse(JSON.stringify(configJsonSchema())));
});

test('init writes a starter that changes nothing, and never overwrites', () => {
  const project = makeProject({ 'main.js': '' });
  expect(runCli(project, ['init'])).toMatchObject({ status: 0, stderr: 'Wrote unnew.config.json\n' });
  expect(loadConfig(project.root)).toEqual({ ...DEFAULT_CONFIG, $schema: expect.any(String) });

  project.write({ 'unnew.config.json': '{}' });
  expect(runCli(project, ['init'])).toMatchObject({ status: 2, stderr: 'unnew: unnew.config.json already exists\n' });
  expect(project.read('unnew.config.json')).toBe('{}');
});
