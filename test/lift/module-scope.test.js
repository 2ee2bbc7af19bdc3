const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { analyse, plan } = require('../../dist');
const { makeProject, runCli, runProgram, runScript, unnew } = require('../support');
const { rewrite } = require('../support/engine');

const SHOP = {
  'db.js': `const fs = require('fs');
class Database {
  insert(row) {
    fs.writeSync(1, row + '\\n');
  }
}
module.exports = new Database();
`,
  'index.js': "module.exports = { store: require('./db') };\n",
  'orders.js': `const db = require('./db');
class Orders {
  place() {
    db.insert('order');
  }
}
module.exports = { Orders };
`,
  'refunds.js': `const { store } = require('./index');
class Refunds {
  grant() {
    store.insert('refund');
  }
}
module.exports = { Refunds };
`,
  'admin.js': `const db = require('./db');
class Admin {
  static purge() {
    db.insert('purge');
  }
}
module.exports = Admin;
`,
  'main.js': `const Admin = require('./admin');
const { Orders } = require('./orders');
const { Refunds } = require('./refunds');
new Orders().place();
new Refunds().grant();
Admin.purge();
`,
};
const PRINTED = 'order\nrefund\npurge\n';

const planned = (project, options) => plan(analyse({ cwd: project.root, cache: false, workers: 0 }), 'lift', options);
const textOf = ({ files }, path) => files.find((it) => it.path === path)?.after;

test('one override reaches every user, also through a barrel', async () => {
  const project = makeProject(SHOP);
  await rewrite(project.root, 'migrate', { imports: true });
  const script = `const fake = { insert: (row) => console.log('fake', row) };
    const container = require('./container').createContainer({ db: () => fake });
    container.orders().place();
    container.refunds().grant();`;
  expect(runScript(project, script)).toBe('fake order\nfake refund\n');
  expect(project.read('orders.js')).not.toContain('require');
  expect(runProgram(project)).toBe(PRINTED);
});

test('a run says what each flag that it lacks would lift', async () => {
  const project = makeProject(SHOP);
  expect((await planned(project, {})).notes).toEqual([
    '--imports would lift 2 more dependencies; --statics would open 1 static class. --all does all that.',
  ]);
  expect((await planned(project, { classes: ['Orders'] })).notes).toEqual(['--imports would lift 1 more dependency.']);
  expect((await planned(project, { all: true })).notes).toEqual([]);
});

test('--class converts one static class with its users, and nothing else', async () => {
  const { files } = await planned(makeProject(SHOP), { all: true, classes: ['Admin'] });
  expect(files.map(({ path }) => path)).toEqual(['admin.js', 'main.js']);
});

test('the config names modules, and a name that nothing imports is pointed out', async () => {
  const project = makeProject({ ...SHOP, 'unnew.config.json': '{ "import": ["node:fs"] }' });
  const result = await planned(project, { import: ['axois'] });
  expect(result.files.map(({ path }) => path)).toEqual(['db.js']);
  expect(textOf(result, 'db.js')).toContain('this.fs.writeSync(');
  expect(result.notes.join()).toContain('Nothing imports "axois"');
});

test('each patch of --all leaves a working program', () => {
  const project = makeProject(SHOP);
  const folder = `${project.root}-patches`;
  unnew(project, 'migrate', '--all', '--patches', folder);
  for (const patch of fs.readdirSync(folder).filter((name) => name.endsWith('.patch'))) {
    execFileSync('git', ['apply', `${folder}/${patch}`], { cwd: project.root });
    expect(runProgram(project)).toBe(PRINTED);
  }
  expect(project.read('main.js')).toContain('admin.purge()');
});

describe('what tests do', () => {
  const JEST = { 'package.json': '{ "private": true, "main": "main.js", "devDependencies": { "jest": "30" } }' };
  const withTest = (text) => makeProject({ ...SHOP, ...JEST, 'admin.test.js': text });

  test('a spy on a static method follows it to the instance', async () => {
    const result = await planned(withTest("const Admin = require('./admin');\njest.spyOn(Admin, 'purge');\n"), {
      all: true,
    });
    expect(textOf(result, 'admin.test.js')).toBe(
      "const { admin } = require('./admin');\njest.spyOn(admin, 'purge');\n",
    );
  });

  test('a class whose module is mocked stays static', async () => {
    const result = await planned(withTest("jest.mock('./admin', () => ({ purge() {} }));\n"), { all: true });
    expect(textOf(result, 'admin.js')).toBeUndefined();
    expect(result.notes.join()).toContain('Admin stays static');
  });

  test('a class that would gain nothing from an instance stays static, with the reason for that', async () => {
    const project = makeProject({
      ...SHOP,
      'totals.js': `const db = require('./db');
class Totals {
  static save(rows) {
    return { toString: function () { return db.insert(rows); } };
  }
}
console.log(String(Totals.save(1)));
`,
    });
    const result = await planned(project, { all: true });
    expect(textOf(result, 'totals.js')).toBeUndefined();
    expect(result.notes.join()).toMatch(/Totals stays static \(totals.js\): .* would stay too: .*`this`/);
  });

  test('a variable that a test can set by name keeps its name, and is read at each use', async () => {
    const result = await planned(withTest("require('rewire')('./orders').__set__('db', {});\n"), { imports: true });
    expect(textOf(result, 'orders.js')).toContain('getDb = () => db');
  });
});

test('check counts the later rules only once a baseline or the config adopts them', () => {
  const project = makeProject({ ...SHOP, 'unnew.baseline.json': '{ "version": 1, "findings": [] }' });
  const fresh = () =>
    JSON.parse(runCli(project, ['check', '--format', 'json']).stdout).findings.map((it) => `${it.rule} ${it.owner}`);
  expect(fresh()).toEqual([]);

  project.write({ 'unnew.config.json': '{ "rules": { "static-service": { "enabled": true } } }' });
  expect(fresh()).toEqual(['static-service Admin']);

  unnew(project, 'check', '--update-baseline');
  project.write({ 'returns.js': SHOP['orders.js'].replaceAll('Orders', 'Returns') });
  expect(fresh()).toEqual(['shared-import Returns']);
});
