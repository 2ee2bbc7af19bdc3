const { applyTransform } = require('jscodeshift/src/testUtils');
const { makeProject, runProgram, unnew } = require('../support');
const { jscodeshift } = require('./jscodeshift');

const MAILER = "module.exports = class Mailer {\n  send(text) {\n    console.log('mail', text);\n  }\n};\n";

const sender = (name, comment = '') => `${comment}const Mailer = require('./mailer');

module.exports = class ${name} {
  constructor() {
    this.mailer = new Mailer();
  }

  run() {
    this.mailer.send('${name}');
  }
};
`;

const subclass = (index) => `const Mailer = require('./mailer');
const Base = require('./base');

module.exports = class Job${index} extends Base {
  constructor(label) {
    super();
    this.label = label;
    this.copies = new Mailer();
  }

  run() {
    super.run();
    this.copies.send(this.label);
  }
};
`;

// jscodeshift forks at most one worker for each spare core. The last starts late, when the others have written.
const MANY_CORES = `
require('node:os').cpus = () => Array(4).fill({});
const fs = require('node:fs');
if (process.send) {
  const first = (name) => { try { fs.mkdirSync(__dirname + '/' + name); return true; } catch { return false; } };
  const late = !first('one') && !first('two');
  const written = () => fs.readdirSync('.').some((name) => name.endsWith('.js') && /= new Mailer\\(\\)\\) /.test(fs.readFileSync(name, 'utf8')));
  for (let tries = 0; late && !written() && tries < 600; tries++) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
}
`;

test('several workers give the result of the command line, though one starts after the others have written', () => {
  const indexes = [0, 1, 2, 3, 4, 5, 6, 7];
  const files = {
    'mailer.js': MAILER,
    'base.js': sender('Base'),
    ...Object.fromEntries(indexes.map((index) => [`job${index}.js`, subclass(index)])),
    'main.js': indexes.map((index) => `new (require('./job${index}'))('copy ${index}').run();\n`).join(''),
  };
  const [transformed, written] = [makeProject(files), makeProject(files)];
  const expected = runProgram(transformed);
  const preload = makeProject({ 'cores.js': MANY_CORES });

  const output = jscodeshift(transformed, 'lift', ['--cpus', '3', '.'], ['--require', preload.path('cores.js')]);
  unnew(written, 'lift', '--write');

  expect(output).toContain('Spawning 3 workers');
  expect(transformed.read('job7.js')).not.toBe(files['job7.js']);
  expect(transformed.snapshot()).toEqual(written.snapshot());
  expect(runProgram(transformed)).toBe(expected);
});

test('keeps a mark and CRLF, and leaves alone what jscodeshift would garble or should not visit', () => {
  const files = {
    'mailer.js': MAILER,
    'windows.js': `\uFEFF${sender('Windows').replaceAll('\n', '\r\n')}`,
    'latin.js': Buffer.from(sender('Latin', '// café\n'), 'latin1'),
    'broken.js': 'class {',
    'node_modules/other/index.js': sender('Installed'),
  };
  const [transformed, written] = [makeProject(files), makeProject(files)];
  const output = jscodeshift(transformed, 'lift', ['.']);
  unnew(written, 'lift', '--write');

  expect(transformed.read('windows.js')).toMatch(/^\uFEFF[^]*constructor\(mailer = new Mailer\(\)\) \{\r\n/);
  expect(transformed.read('windows.js')).toBe(written.read('windows.js'));
  expect(transformed.read('latin.js', 'latin1')).toBe(files['latin.js'].toString('latin1'));
  expect(transformed.read('node_modules/other/index.js')).toBe(files['node_modules/other/index.js']);
  expect(output).toContain('Latin needs a file that jscodeshift cannot save');
  expect(output).toContain('broken.js skipped at line 1');
});

test('works on source that is no file', async () => {
  const source = sender('Inline').replace(
    "const Mailer = require('./mailer');",
    MAILER.replace('module.exports = ', ''),
  );
  const output = await applyTransform(require('../../transforms/lift'), {}, { source });
  expect(output).toContain('constructor(mailer = new Mailer())');
});
