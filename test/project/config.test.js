const fs = require('node:fs');
const { analyse } = require('../../dist');
const { DEFAULT_CONFIG, loadConfig } = require('../../dist/project/config/config');
const { configJsonSchema } = require('../../dist/project/config/config-schema');
const { makeProject, runCli } = require('../support');

const load = (content) => loadConfig(makeProject({ 'unnew.config.json': content }).root);
const nested = (depth) => `{"container":{"parameters":{"a":${'['.repeat(depth)}${']'.repeat(depth)}}}}`;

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
  [{ version: '1' }, 'unnew.config.json: "version": expected the number 1'],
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

test.each([
  ['a folder', (file) => fs.mkdirSync(file), 'cannot be read: it is a folder'],
  ['a broken link', (file) => fs.symlinkSync('gone.json', file), 'cannot be read: it is a broken link'],
  ['absurdly deep', (file) => fs.writeFileSync(file, nested(20_000)), 'nested more than 200 levels deep'],
  [
    'absurdly deep, with a comment',
    (file) => fs.writeFileSync(file, `//\n${nested(20_000)}`),
    'nested more than 200 levels deep',
  ],
])('a config that is %s stops the run with one line', (_, make, cause) => {
  const project = makeProject({ 'main.js': '' });
  make(project.path('unnew.config.json'));
  expect(runCli(project, ['migrate'])).toMatchObject({ status: 2, stderr: `unnew: unnew.config.json: ${cause}\n` });
});

test('a config that may not be read is not taken for none', () => {
  const { root } = makeProject({ 'unnew.config.json': { exclude: ['src'] } });
  const denied = Object.assign(new Error('EACCES: permission denied, open'), { code: 'EACCES' });
  // No mode keeps root from reading a file.
  const spy = jest.spyOn(fs, 'readFileSync').mockImplementationOnce(() => {
    throw denied;
  });
  expect(() => loadConfig(root)).toThrow('unnew.config.json: cannot be read: permission denied');
  spy.mockRestore();
});

describe('patterns', () => {
  const SOURCES = ['app/(shop)/[id]/page.js', 'app/cafe\u0301/menu.js', 'src/main.js', 'src/old/a.js', 'src/old/b.js'];
  const [PAGE, MENU, MAIN, A, B] = SOURCES;
  const FILES = { ...Object.fromEntries(SOURCES.map((file) => [file, ''])), '.gitignore': 'out', 'out/x.js': '' };
  function analysed(config, files) {
    const project = makeProject({ ...FILES, ...files });
    project.write({ 'unnew.config.json': typeof config === 'function' ? config(project.root) : config });
    return analyse({ cwd: project.root, cache: false });
  }

  test.each([
    [{ exclude: ['app/(shop)'] }, [PAGE]],
    [{ exclude: ['app/(shop)/[id]/*.js'] }, [PAGE]],
    [{ exclude: ['app/\\(shop\\)'] }, [PAGE]],
    [{ exclude: ['app/caf\u00e9'] }, [MENU]],
    [{ exclude: ['src\\old'] }, [A, B]],
    [{ exclude: ['.\\src\\**\\a.js'] }, [A]],
    [{ exclude: ['src//old/'] }, [A, B]],
    [{ exclude: ['src/old/(a|b).js'] }, [A, B]],
    [{ exclude: ['src/old/!(a).js'] }, [B]],
    [(root) => ({ exclude: [`${root}/src/old`] }), [A, B]],
    [{ exclude: ['src/old', '!src/old/a.js'] }, [B]],
    [{ exclude: ['src', '!src/old', 'src/old/b.js'] }, [MAIN, B]],
    [{ include: ['src', '!src/old'] }, [PAGE, MENU, A, B]],
    [{ include: ['!src/old', 'src'] }, [PAGE, MENU, A, B]],
    [{ include: ['!src/old'] }, [A, B]],
    [{ exclude: ['out', '**/node_modules/**'] }, []],
  ])('%j leaves out %j', (config, leftOut) => {
    const { project, warnings } = analysed(config);
    expect(project.files.filter((file) => !file.selected).map((file) => file.path)).toEqual(leftOut);
    expect(warnings).toEqual([]);
  });

  test.each([
    [{ exclude: ['src/odl'] }, '"exclude" has "src/odl", which matches no file.'],
    [{ exclude: ['old'] }, '"exclude" has "old", which matches no file. Did you mean "**/old"?'],
    [{ exclude: ['src/Old'] }, '"exclude" has "src/Old", which matches no file. Letter case counts.'],
    [{ include: ['src', '!src/gone'] }, '"include" has "!src/gone", which matches no file.'],
    ['{ "exclude": ["src/old"], "exclude": [] }', '"exclude" is written twice, and only the last counts.'],
  ])('%j is named', (config, warning) => expect(analysed(config).warnings).toEqual([`unnew.config.json: ${warning}`]));

  test('a class that is neither declared nor built is named', () => {
    const main = "const { Pool } = require('pg'); class Money {} class Shop { pool = new Pool(); }";
    const config = { values: ['Money', 'src/main.js#Money', 'Pool', 'Mony'], services: ['pg#Pool', 'mysql#Pool'] };
    expect(analysed(config, { [MAIN]: main }).warnings).toEqual([
      expect.stringContaining('"services" has "mysql#Pool", which is no class'),
      expect.stringMatching(/"values" has "Mony".* Did you mean Money\?/),
    ]);
  });

  test('the command line prints the warnings and goes on', () => {
    const { status, stderr } = runCli(makeProject({ ...FILES, 'unnew.config.json': { exclude: ['gone'] } }), ['lift']);
    expect([status, stderr]).toEqual([0, expect.stringContaining('"gone", which matches no file')]);
  });
});
