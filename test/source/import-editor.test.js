const { analyse } = require('../../dist');
const { dialectOfFile } = require('../../dist/source/dialect');
const { EditBuffer } = require('../../dist/source/edit-buffer');
const { ImportEditor } = require('../../dist/source/imports/import-editor');
const { readModule } = require('../../dist/source/source-module');
const { makeProject } = require('../support');

function edited(text, { add = [], drop = [], keepsLoad = false, inlineTypeImports = true }) {
  const module = readModule('a.ts', text);
  const { project } = analyse({ cwd: makeProject({ 'a.ts': text }).root, cache: false, workers: 0 }).graph;
  const editor = new ImportEditor(module, { ...dialectOfFile(project, module), inlineTypeImports });
  for (const reference of add) editor.nameOf({ local: reference.exported, ...reference });
  const bindings = [...module.bindings.values()];
  const unused = bindings.filter(({ name }) => drop.includes(name));
  const released = drop.length > 0 ? [{ bindings, unused, types: [], isNeeded: true, keepsLoad }] : [];
  return new EditBuffer('a.ts', text).add(editor.edits(module, { released })).toString();
}

const TYPE_B = { specifier: './a', exported: 'B', typeOnly: true };

const from = (...specifiers) => specifiers.map((it, index) => it && `import v${index} from '${it}';`).join('\n') + '\n';
const SORTED = from('ajv', 'koa', 'zod', '', '../b', '../d', '../f');
const addedTo = (text, specifier, before) => [
  text,
  { add: [{ ...TYPE_B, specifier }] },
  text.replace(before, `import type { B } from '${specifier}';\n$&`),
];

test.each([
  addedTo(SORTED, 'pino', 'import v2'),
  addedTo(SORTED, 'abc', 'import v0'),
  addedTo(SORTED, '../a', 'import v4'),
  addedTo(SORTED, '../c', 'import v5'),
  addedTo(`// @ts-expect-error\n${SORTED}`, 'abc', '// @ts'),
  addedTo(from('zod', 'ajv', './b', './a'), 'koa', 'import v2'),
  ["import { A, C, D } from './a';\n", { add: [TYPE_B] }, "import { A, type B, C, D } from './a';\n"],
  ["import { D, A, C } from './a';\n", { add: [TYPE_B] }, "import { D, A, C, type B } from './a';\n"],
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
