const { makeProject, runCli, unnew } = require('../support');

const mailer = (name) => `module.exports = class Mailer { send() { console.log('${name}'); } };\n`;
const FILES = {
  'a/mailer.js': mailer('a'),
  'b/mailer.js': mailer('b'),
  'orders.js': `const Mailer = require('./a/mailer');
module.exports = class Orders {
  constructor() { this.mailer = new Mailer(); }
  place() { this.mailer.send(); }
};
`,
};

test('report writes the format that --out names, narrowed by --focus', () => {
  const project = makeProject(FILES);
  unnew(project, 'report', '--focus', 'Orders', '--out', 'out/report.json');
  expect(JSON.parse(project.read('out/report.json')).classes.map(({ id }) => id)).toEqual([
    'a/mailer.js#Mailer',
    'orders.js#Orders',
  ]);
});

test('the next command keeps to the paths that were reported', () => {
  expect(unnew(makeProject(FILES), 'report', 'orders.js')).toMatch(/ {2}unnew migrate orders.js +#.*\n$/);
});

test('explain gives the verdicts, a suggestion on a typo, and a choice between namesakes', () => {
  const project = makeProject(FILES);
  expect(unnew(project, 'explain', 'Orders')).toMatch(/inject.*Mailer/);
  expect(runCli(project, ['explain', 'Ordres'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Orders'),
  });
  expect(runCli(project, ['explain', 'Mailer'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\/mailer.js#Mailer[^]*b\/mailer.js#Mailer/),
  });
});

test('check fails only on what is new since the baseline', () => {
  const project = makeProject(FILES);
  expect(runCli(project, ['check']).status).toBe(1);
  unnew(project, 'check', '--update-baseline');
  project.write({ 'orders.js': `\n\n${FILES['orders.js']}` });
  expect(unnew(project, 'check')).toBe('No new findings, 1 in the baseline.\n');
  project.write({ 'orders.js': FILES['orders.js'].replace('send()', 'send(process.env.TO)') });
  const { status, stdout } = runCli(project, ['check', '--format', 'json']);
  expect([status, JSON.parse(stdout).findings]).toMatchObject([1, [{ rule: 'env-read', subject: 'TO', line: 4 }]]);
});
