const { EditBuffer } = require('../../dist/source/edit-buffer');

const TEXT = 'f(one, two)\ng(three)';
const spanOf = (part) => ({ start: TEXT.indexOf(part), end: TEXT.indexOf(part) + part.length });
const open = () => new EditBuffer('a.js', TEXT);

test('insertions keep their order, and outlive a replacement that they only touch', () => {
  const buffer = open();
  const { start, end } = spanOf('one');
  buffer.insert(end, '!');
  buffer.insert(start, 'a');
  buffer.insert(start, 'b');
  buffer.replace({ start, end }, '1');
  expect(buffer.toString()).toBe('f(ab1!, two)\ng(three)');
});

test('removals may overlap', () => {
  const buffer = open();
  for (const part of ['one, t', ', two', 'ne']) buffer.remove(spanOf(part));
  expect(buffer.toString()).toBe('f()\ng(three)');
});

test.each([
  ['inside a replacement', ['g(three)', 'x'], ['three', '3']],
  ['around a replacement', ['three', '3'], ['g(three)', 'x']],
  ['that removes a replacement', ['three', '3'], ['g(three)', '']],
  ['that replaces a removal', ['three', ''], ['g(three)', 'x']],
  ['across a replacement', ['g(th', 'x'], ['three', '3']],
])('an edit %s throws and names the line', (_, first, second) => {
  const buffer = open();
  buffer.replace(spanOf(first[0]), first[1]);
  expect(() => buffer.replace(spanOf(second[0]), second[1])).toThrow(/^a\.js:2: two changes/);
});

test('an edit moves with the text that was read, but not if it came later', () => {
  const buffer = open();
  buffer.replace(spanOf('three'), '3');
  buffer.replace(spanOf('g(three)'), `[${buffer.slice(spanOf('g(three)'))}]`);
  expect(buffer.toString()).toBe('f(one, two)\n[g(3)]');
  const stale = buffer.slice(spanOf('f(one, two)'));
  buffer.replace(spanOf('one'), '1');
  expect(() => buffer.replace(spanOf('f(one, two)'), stale)).toThrow(/^a\.js:1/);
});

test('reordered spans take their edits along', () => {
  const buffer = open();
  buffer.insert(spanOf('two').start, '_');
  buffer.insert(spanOf('one').end, ': A');
  buffer.reorder([spanOf('two'), spanOf('one')]);
  expect(buffer.toString()).toBe('f(_two, one: A)\ng(three)');
});

test('discarded edits go with their code', () => {
  const buffer = open();
  buffer.replace(spanOf('three'), '3');
  buffer.discard(spanOf('\ng(three)'));
  buffer.remove(spanOf('\ng(three)'));
  expect(buffer.toString()).toBe('f(one, two)');
});
