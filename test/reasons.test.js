const fs = require('node:fs');
const path = require('node:path');
const { REASONS } = require('../dist/lift/reasons');
const { REFUSALS } = require('../dist/wire/refusals');
const { INJECTION_REFUSALS } = require('../dist/containers/injection/refusals');

describe.each([
  ['safety.md', REASONS],
  ['containers.md', REFUSALS],
])('docs/%s', (page, reasons) => {
  const rows = fs.readFileSync(path.join(__dirname, '../docs', page), 'utf8').split('\n');

  test.each(Object.entries(reasons))('explains %s', (code, { message }) => {
    const row = rows.find((line) => line.startsWith(`| \`${code}\` `));
    // The page starts each message with a capital.
    expect(row).toContain(message.slice(1));
  });
});

test('docs/injection.md lists every code for a class that a container builds', () => {
  const page = fs.readFileSync(path.join(__dirname, '../docs/injection.md'), 'utf8');
  expect(Object.keys(INJECTION_REFUSALS).filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
