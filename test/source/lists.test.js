const { EditBuffer } = require('../../dist/source/edit-buffer');
const { listAdditions } = require('../../dist/source/lists');
const { readModule } = require('../../dist/source/source-module');
const { styleOf } = require('../../dist/source/style');
const { nodesIn } = require('../../dist/source/tree');

const ITEMS = { ArrayExpression: 'elements', ObjectExpression: 'properties', TSTypeLiteral: 'members' };

function withItem(text, beforeIndex, names = ['added']) {
  const list = nodesIn(readModule('a.ts', text).program).find(({ type }) => type in ITEMS);
  const items = list[ITEMS[list.type]];
  const separator = list.type === 'TSTypeLiteral' ? ';' : ',';
  const addition = { list, items, before: items[beforeIndex], separator };
  const edits = names.flatMap((name) => listAdditions(text, styleOf(text), { ...addition, print: () => [name] }));
  return new EditBuffer('a.ts', text).add(edits).toString();
}

test.each([
  ['x = { a }', 'x = { a, added }'],
  ['x = { a /* why */ }', 'x = { a /* why */, added }'],
  ['x = {}', 'x = {\n  added\n}'],
  ['x = [\n  a // why\n]', 'x = [\n  a, // why\n  added\n]'],
  ['x = [\r\n\ta,\r\n]', 'x = [\r\n\ta,\r\n\tadded,\r\n]'],
  ['x = [a,\n     b]', 'x = [a,\n     b,\n     added]'],
  ['x = [(a)]', 'x = [(a), added]'],
  ['x = {\n  a: (b || c)\n}', 'x = {\n  a: (b || c),\n  added\n}'],
  ['let x: { a: A }', 'let x: { a: A; added }'],
  ['let x: { a: A, }', 'let x: { a: A, added }'],
  ['let x: {\n  a: A;\n}', 'let x: {\n  a: A;\n  added;\n}'],
])('an item goes at the end of %j', (text, expected) => expect(withItem(text)).toBe(expected));

test.each([
  ['x = { a, b }', 0, 'x = { added, a, b }'],
  ['x = { a, b }', 1, 'x = { a, added, b }'],
  ['x = {\n  a, // of a\n  // of b\n  b\n}', 1, 'x = {\n  a, // of a\n  added,\n  // of b\n  b\n}'],
])('in %j an item goes before number %i', (text, index, expected) => expect(withItem(text, index)).toBe(expected));

test.each([
  ['x = { a }', 'x = { a, one, two }'],
  ['x = { a, }', 'x = { a, one, two, }'],
  ['x = { /* none */ }', 'x = { /* none */ one, two }'],
  ['x = {\n  a\n}', 'x = {\n  a,\n  one,\n  two\n}'],
  ['x = {\n  a // why\n}', 'x = {\n  a, // why\n  one,\n  two\n}'],
  ['x = {\n  a, // why\n}', 'x = {\n  a, // why\n  one,\n  two,\n}'],
  ['x = {\n  // none\n}', 'x = {\n  // none\n  one,\n  two\n}'],
  ['let x: { a: A; }', 'let x: { a: A; one; two }'],
  ['let x: {\n  a: A; // why\n}', 'let x: {\n  a: A; // why\n  one;\n  two;\n}'],
])('two changes each add an item to %j', (text, expected) =>
  expect(withItem(text, undefined, ['one', 'two'])).toBe(expected),
);
