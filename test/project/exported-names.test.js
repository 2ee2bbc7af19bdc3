const fs = require('node:fs');
const path = require('node:path');

const SRC = path.join(__dirname, '../../src');
const EXPORTED = /^export (?:abstract |async )?(?:function\*?|class|interface|type|const) (\w+)/gm;
/** Each container library's folder exports these, and they are loaded by name. */
const PLUG_INS = ['target', 'createInjector', 'inventories'];

test('an exported name has one meaning in all of src/', () => {
  const filesByName = new Map();
  for (const file of fs.readdirSync(SRC, { recursive: true }).filter((it) => it.endsWith('.ts'))) {
    for (const [, name] of fs.readFileSync(path.join(SRC, file), 'utf8').matchAll(EXPORTED)) {
      filesByName.set(name, new Set(filesByName.get(name)).add(file));
    }
  }
  expect(filesByName.size).toBeGreaterThan(500);
  expect([...filesByName].filter(([name, files]) => files.size > 1 && !PLUG_INS.includes(name))).toEqual([]);
});
