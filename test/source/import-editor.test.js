const { EditBuffer } = require('../../dist/source/edit-buffer');
const { ImportEditor } = require('../../dist/source/imports/import-editor');
const { readModule } = require('../../dist/source/source-module');
const { styleOf } = require('../../dist/source/style');

function edited(text, { add = [], drop = [], keepsLoad = false, inlineTypeImports = true }) {
  const module = readModule('a.ts', text);
  const editor = new ImportEditor(module, { ...styleOf(text), syntax: 'esm', typescript: true, inlineTypeImports });
  for (const reference of add) editor.nameOf({ local: reference.exported, ...reference });
  const bindings = [...module.bindings.values()];
  const unused = bindings.filter(({ name }) => drop.includes(name));
  const released = drop.length > 0 ? [{ bindings, unused, types: [], isNeeded: true, keepsLoad }] : [];
  return new EditBuffer('a.ts', text).add(editor.edits(module, { released })).toString();
}

const TYPE_B = { specifier: './a', exported: 'B', typeOnly: true };

test.each([
  ["import { A } from './a';\n", { add: [TYPE_B] }, "import { A, type B } from './a';\n"],
  ["import type { A } from './a';\n", { add: [TYPE_B] }, "import type { A, B } from './a';\n"],
  [
    "import { A } from './a';\n",
    { add: [TYPE_B], inlineTypeImports: false },
    "import { A } from './a';\nimport type { B } from './a';\n",
  ],
  [
    "// Licence\nrun('a');\n",
    { add: [{ specifier: "./it's", exported: 'B' }] },
    "// Licence\nimport { B } from './it\\'s';\n\nrun('a');\n",
  ],
  ["import A, { B, C } from './a';\n", { drop: ['A', 'C'] }, "import { B } from './a';\n"],
  ["import A, { B /* } */ } from './a';\n", { drop: ['B'] }, "import A from './a';\n"],
  ["import { A } from './a'\n;[1].map(f)\n", { drop: ['A'] }, ';[1].map(f)\n'],
  ["import { A } from './a';\n", { drop: ['A'], keepsLoad: true }, "import './a';\n"],
])('%j with %j', (before, change, after) => {
  expect(edited(before, change)).toBe(after);
});
