const fs = require('node:fs');
const path = require('node:path');
const { REASONS } = require('../dist/lift/reasons');
const { REFUSALS } = require('../dist/wire/refusals');

const rows = fs.readFileSync(path.join(__dirname, '../docs/safety.md'), 'utf8').split('\n');

test.each(Object.entries(REASONS))('the page on safety explains %s', (code, { message, remedy = '' }) => {
  const row = rows.find((line) => line.includes(`| \`${code}\` `));
  expect(row).toContain(message.slice(1));
  expect(row).toContain(remedy);
});

const refusalRows = fs.readFileSync(path.join(__dirname, '../docs/containers.md'), 'utf8').split('\n');

test.each(Object.entries(REFUSALS))('the page on containers explains %s', (code, { message, remedy }) => {
  const row = refusalRows.find((line) => line.includes(`| \`${code}\` `));
  expect(row).toContain(message.slice(1));
  expect(row).toContain(remedy);
});
