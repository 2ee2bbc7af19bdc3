const { analyse, plan } = require('../../dist');
const wiring = require('../../dist/containers/wire-change');
const { makeProject } = require('../support');

afterEach(() => jest.restoreAllMocks());

test('a class whose wiring does not compile is still lifted', async () => {
  const compilerOptions = { strict: true, target: 'es2022', module: 'node16', lib: ['es5'], types: [] };
  const project = makeProject({
    'tsconfig.json': { compilerOptions },
    'shop.ts': `export class Mailer {
  send(): void {}
}

export class Shop {
  readonly mailer = new Mailer();
}
`,
    'main.ts': "import { Shop } from './shop';\n\nnew Shop().mailer.send();\n",
  });
  const { wireChange } = wiring;
  jest.spyOn(wiring, 'wireChange').mockImplementation((...given) => {
    const change = wireChange(...given);
    const broken = (file) => (file.before ? file : { ...file, after: `${file.after}new Shop(1);\n` });
    return { ...change, files: change.files.map(broken) };
  });

  const { files, leftOut, notes } = await plan(analyse({ cwd: project.root, entries: ['main.ts'] }), 'migrate');
  expect(files.map(({ path }) => path)).toEqual(['shop.ts']);
  expect(files[0].after).toContain('constructor(readonly mailer = new Mailer())');
  expect(leftOut).toEqual([]);
  expect(notes.join()).toMatch(/Shop is not wired, because that would not compile: container\.ts:\d+: TS\d+/);
});

test('with nothing to wire, the lifted text is not analysed', async () => {
  const text = 'export class Mailer {\n  send() {}\n}\nexport class Shop {\n  mailer = new Mailer();\n}\n';
  const analysis = analyse({ cwd: makeProject({ 'shop.js': text }).root });
  const editing = jest.spyOn(require('../../dist/pipeline/analyse'), 'analyseEdited');
  const { classes, notes } = await plan(analysis, 'migrate');
  expect(classes.map(({ name }) => name)).toEqual(['Shop']);
  expect(notes).toContain('No container was written, because no entry point was found. Name one with --entry.');
  expect(editing).not.toHaveBeenCalled();
});
