const { UserError, analyse, apply, plan, render } = require('../..');
const { REPOSITORY, makeProject, runProgram, unnew } = require('../support');
const { lifted, shop } = require('../cli/shop');
const fs = require('node:fs');
const path = require('node:path');

test('gives what the command line gives, and saves it', async () => {
  const project = shop({ 'broken.js': 'class {' });
  const output = runProgram(project);
  const analysis = analyse({ cwd: path.relative('.', project.root) });
  expect(analysis).toMatchObject({ root: project.root, skipped: [{ file: 'broken.js', line: 1 }] });
  expect(render(analysis, 'json')).toBe(unnew(project, 'report', '--format', 'json'));

  const change = await plan(analysis, 'lift', { classes: ['Orders'] });
  expect(JSON.parse(JSON.stringify(change))).toEqual({
    files: [{ path: 'orders.js', before: project.read('orders.js'), after: expect.stringContaining('(mailer = new') }],
    classes: [{ id: 'orders.js#Orders', name: 'Orders', file: 'orders.js' }],
    leftOut: [],
    notes: expect.any(Array),
  });
  expect(Buffer.from(render(change)).toString()).toBe(unnew(project, 'lift', '--class', 'Orders'));

  await apply(change);
  expect(lifted(project)).toEqual(['Orders']);
  expect(runProgram(project)).toBe(output);
});

test('a plan is not saved over an edit made since the analysis', async () => {
  const project = shop();
  const change = await plan(analyse({ cwd: project.root }), 'lift');
  project.write({ 'orders.js': `${project.read('orders.js')}// edited\n` });
  await expect(apply(change)).rejects.toThrow(UserError);
  expect(lifted(project)).toEqual([]);
});

test('a name that does not exist is an error, not another codemod or format', async () => {
  const analysis = analyse({ cwd: shop().root });
  await expect(plan(analysis, 'lfit')).rejects.toThrow('codemod must be one of lift, wire, migrate');
  await expect(plan(analysis, 'wire', { container: 'pimple' })).rejects.toThrow('container must be one of plain,');
  expect(() => render(analysis, 'pdf')).toThrow('format must be one of text,');
});

test('its types compile in a strict project, and hide the engine', () => {
  const main = `import { analyse, plan, render } from 'unnew';
const analysis = analyse();
// @ts-expect-error
analysis.graph;
const report: string = render(analysis, 'text');
void plan(analysis, 'lift').then(({ files }) => console.log(files.length, report.length > 0));
`;
  const project = makeProject({ 'src/main.ts': main }, { compilerOptions: { skipLibCheck: false } });
  fs.mkdirSync(project.path('node_modules'));
  fs.symlinkSync(REPOSITORY, project.path('node_modules/unnew'), 'junction');
  expect(runProgram(project)).toBe('0 true\n');
});
