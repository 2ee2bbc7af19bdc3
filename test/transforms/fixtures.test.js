const fs = require('node:fs');
const path = require('node:path');
const { REPOSITORY, makeProject, runProgram, unnew } = require('../support');
const { jscodeshift } = require('./jscodeshift');

const FOLDER = path.join(REPOSITORY, '__testfixtures__');
/** Each transform, and the command that does the same, if there is one. */
const COMMANDS = {
  lift: ['lift'],
  'lift-locators': ['lift', '--locators'],
  'lift-imports': ['lift', '--imports'],
  'flag-locators': undefined,
};

const read = (name) => fs.readFileSync(path.join(FOLDER, name), 'utf8');
const inputs = fs.readdirSync(FOLDER).filter((name) => name.includes('.input.'));
const outputFor = (input) => read(input.replace('.input.', '.output.'));

/** A fixture belongs to the transform with the longest name that its own starts with. */
function transformOf(input) {
  const matching = Object.keys(COMMANDS).filter((name) => input.startsWith(`${name}-`));
  return matching.sort((a, b) => b.length - a.length)[0];
}

test('every fixture belongs to a transform', () => {
  expect(inputs.filter((input) => !transformOf(input))).toEqual([]);
});

describe.each(Object.keys(COMMANDS))('%s', (transform) => {
  const own = inputs.filter((input) => transformOf(input) === transform);
  const copy = () => makeProject(Object.fromEntries(own.map((input) => [input, read(input)])));
  let transformed, written;

  beforeAll(() => {
    jscodeshift((transformed = copy()), transform, ['.']);
    if (COMMANDS[transform]) unnew((written = copy()), ...COMMANDS[transform], '--write');
  });

  test.each(own)('%s becomes its output, as on the command line', (input) => {
    expect(transformed.read(input)).toBe(outputFor(input));
    if (written) expect(written.read(input)).toBe(outputFor(input));
    expect(outputFor(input) === read(input)).toBe(input.includes('-keeps-'));
  });

  test('a second run changes nothing', () => {
    const again = makeProject(Object.fromEntries(own.map((input) => [input, outputFor(input)])));
    const before = again.snapshot();
    jscodeshift(again, transform, ['.']);
    expect(again.snapshot()).toEqual(before);
  });

  test.each(own.filter((input) => !input.includes('-keeps-')))('%s does the same afterwards', (input) => {
    const run = (text) => runProgram(makeProject({ [input.endsWith('.ts') ? 'src/main.ts' : 'main.js']: text }));
    const before = run(read(input));
    expect(before).not.toBe('');
    expect(run(outputFor(input))).toBe(before);
  });
});
