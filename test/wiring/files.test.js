const { APP, service, user } = require('./app');
const { migrated, wiringProject } = require('./support');

test('two entry points get a container each where one would load the modules of the other', () => {
  const app = migrated({
    'package.json': { private: true, scripts: { start: 'node main.js', work: 'node src/a-worker.js' } },
    'src/Mailer.js': service('Mailer', "console.log('mail loaded');\n"),
    'src/QueueClient.js': service('QueueClient', "console.log('queue loaded');\n"),
    'src/App.js': user('App', 'Mailer'),
    'src/Job.js': user('Job', 'QueueClient'),
    'src/log.js': 'export const level = 1;\n',
    'src/a-worker.js': "import { level } from './log.js';\nimport { Job } from './Job.js';\n\nnew Job().run(level);\n",
    'main.js': "import { App } from './src/App.js';\n\nnew App().run();\n",
  });
  expect(app.run({}, 'src/a-worker.js')).toBe('queue loaded\nQueueClient undefined');
  expect(Object.keys(app.snapshot()).filter((name) => name.includes('container'))).toEqual([
    'src/container.js',
    'src/main-container.js',
  ]);
});

test('JSDoc stays true: required parameters, no unused one, and a typedef for the import that goes', () => {
  const documented = user('App', 'Mailer', 'config.url').replace(
    '  constructor() {',
    '  /**\n   * @param {object} config settings,\n   *   on two lines\n   * @param {string} name\n   */\n  constructor(config, name) {\n    this.name = name;',
  );
  const main = "import { App } from './App.js';\n\nconst config = { url: 'u' };\nnew App(config, 'shop').run();\n";
  const text = migrated({ ...APP, 'App.js': documented, 'main.js': main }).read('App.js');
  expect(text).toContain("/** @typedef {import('./Mailer').Mailer} Mailer */\n\nclass App");
  expect(text).toMatch(
    /\/\*\*\n {3}\* @param \{string\} name\n {3}\* @param \{Mailer\} client.*\n {3}\*\/\n {2}constructor\(name, client\)/,
  );
});

test('a constant that only the default used is exported for the container', () => {
  const app = migrated({
    ...APP,
    'App.js': user('App', 'Mailer', 'HOST').replace('\n\n', "\n\nconst HOST = 'smtp';\n\n"),
  });
  expect(app.read('container.js')).toContain('new Mailer(HOST)');
});

test('an import goes from a list of declarators, in a file without semicolons', () => {
  const main =
    "var path = require('path'),\n\tApp = require('./App').App,\n\tfs = require('fs')\n\n;[1].forEach(function () {})\nnew App().run(path, fs)\n";
  const text = migrated({ ...APP, 'main.js': main }).read('main.js');
  expect(text).toBe(
    "var path = require('path'),\n\tfs = require('fs')\nvar container = require('./container').container\n\n;[1].forEach(function () {})\ncontainer.app().run(path, fs)\n",
  );
});

test('a file that has a `container` of its own keeps it', () => {
  const app = migrated({ ...APP, 'main.js': `${APP['main.js']}const container = 'box';\nconsole.log(container);\n` });
  expect(app.read('main.js')).toContain('appContainer.app().run();');
});

test('text from a Latin-1 file does not move into a UTF-8 container', () => {
  const text =
    "const { Mailer } = require('./Mailer');\n" + user('App', 'Mailer', "'caf\xe9'").replace(/^.*\n|export /g, '');
  const app = wiringProject({ ...APP, 'App.js': Buffer.from(`${text}module.exports = { App };\n`, 'latin1') });
  expect(app.preview().notes.join()).toContain('its text would change in a file with another encoding');
});

test('the environment is still read when it was', () => {
  const reader = user('App', 'Mailer', 'process.env.SMTP').replace(
    'this.client.send();',
    'this.client.send();\n    console.log(process.env.LATE);',
  );
  const main =
    "import { App } from './App.js';\n\nprocess.env.SMTP = 's';\nconst app = new App();\nprocess.env.LATE = 'l';\napp.run();\n";
  const app = migrated({ ...APP, 'App.js': reader, 'main.js': main }, { type: 'module' }, { env: true });
  expect(app.run()).toBe('Mailer s\nl');
  expect(app.read('App.js')).not.toContain('process.env');
});

test('TypeScript keeps the types that the defaults gave, and imports them as types', () => {
  const names = ['A', 'B', 'C', 'D'].map((letter) => `${letter}Client`);
  const app = migrated(
    {
      'src/clients.ts': names
        .map((name) => `export class ${name} {\n  go() {\n    console.log('${name}');\n  }\n}\n`)
        .join(''),
      'src/app.ts': `import { ${names.join(', ')} } from './clients.js';

export class App<Key> {
${names.map((name, index) => `  private client${index} = new ${name}();`).join('\n')}
  private port = Number(process.env.PORT ?? '80');
  constructor(readonly key: Key) {}
  run() {
    ${names.map((_, index) => `this.client${index}.go();`).join(' ')}
    console.log(this.port.toFixed());
  }
}
`,
      'src/main.ts':
        "import { App } from './app.js';\n\ninterface Id {\n  at: number;\n}\nnew App<Id>({ at: Date.now() }).run();\n",
    },
    { type: 'module', compilerOptions: { verbatimModuleSyntax: true, noUnusedParameters: true } },
    { env: true },
  );
  expect(app.read('src/app.ts')).toMatch(/^import type \{/);
  expect(app.read('src/app.ts')).not.toMatch(/new |process/);
  expect(app.read('src/main.ts')).toContain('container.app<Id>({ at: Date.now() })');
});

test('a TypeScript entry point is wired to JavaScript classes', () => {
  const files = { 'src/Mailer.js': APP['Mailer.js'], 'src/App.js': APP['App.js'], 'src/main.ts': APP['main.js'] };
  expect(migrated(files, { compilerOptions: { allowJs: true } }).read('src/container.ts')).toContain(
    'new App(services.mailer())',
  );
});

test('an import stays, without its names, where its module has to load between two others', () => {
  const app = migrated({
    'Mailer.js': service('Mailer', "console.log('mailer');\n"),
    'setup.js': "console.log('setup');\n",
    'App.js': `import './setup.js';\n${user('App', 'Mailer')}console.log('app');\n`,
    'Job.js': `${user('Job', 'Mailer')}console.log('job');\n`,
    'main.js': `import { App } from './App.js';\nconsole.log('between');\nimport { Job } from './Job.js';\n\nnew App().run();\nconsole.log(Job.name);\n`,
  });
  expect(app.read('App.js')).toMatch(/^require\('.\/setup'\);\nrequire\('.\/Mailer'\);\n/);
  expect(app.notes).toContain('1 import stays without its names');
});

test('the same holds for the import of a root in the entry point', () => {
  const app = migrated({
    ...APP,
    'setup.js': "console.log('setup');\n",
    'App.js': `${user('App', 'Mailer')}console.log('app');\n`,
    'Job.js': `${user('Job', 'Mailer')}console.log('job');\n`,
    'main.js':
      "import { App } from './App.js';\nimport './setup.js';\nimport { Job } from './Job.js';\n\nnew App().run();\nnew Job().run();\n",
  });
  expect(app.read('main.js')).toMatch(/^require\('.\/App'\);\nrequire\('.\/setup'\);\nconst \{ container \}/);
});

test('classes of one name are told apart by where they live', () => {
  const app = migrated(
    {
      'mail/Client.js': service('Client'),
      'mail/App.js': user('App', 'Client', '1 + 1'),
      'queue/Client.js': service('Client'),
      'queue/Job.js': user('Job', 'Client'),
      'main.js':
        "import { App } from './mail/App.js';\nimport { Job } from './queue/Job.js';\n\nnew App().run();\nnew Job().run();\n",
    },
    { config: { file: 'container.js' } },
  );
  expect(app.read('container.js')).toContain("const { Client: QueueClient } = require('./queue/Client');");
  expect(app.read('container.js')).toContain('new App(services.mailClient())');
});

test('an argument that a type argument is inferred from stays at the call', () => {
  const app = migrated({
    'src/Mailer.ts': "export class Mailer {\n  send() {\n    console.log('sent');\n  }\n}\n",
    'src/App.ts': user('App<T>', 'Mailer').replace(
      'constructor()',
      'client: Mailer;\n  constructor(readonly first: T, readonly size: number)',
    ),
    'src/main.ts': "import { App } from './App.js';\n\nconsole.log(new App('a', 5).first.toUpperCase());\n",
  });
  expect(app.read('src/main.ts')).toContain("container.app('a').first");
});

test('a container follows the `standard` style, and parentheses that the `new` needed go', () => {
  const standard = (text) => text.replace(/;$/gm, '').replace(/(?<=^ {2}\w+)\(/gm, ' (');
  const files = { 'Mailer.js': standard(APP['Mailer.js']), 'App.js': standard(APP['App.js']) };
  const main = "import { App } from './App.js'\n\nconst app = (new App)\napp.run()\n";
  const app = migrated({ ...files, 'main.js': main }, { type: 'module' });
  expect(app.read('main.js')).toContain('const app = container.app()\n');
  expect(app.read('container.js')).toContain('function createContainer (overrides = {}) {');
  expect(app.read('container.js')).not.toMatch(/;|,\n\s*\}/);
});

test.each([
  ['a word that each is given', ["'billing'", "'search'"]],
  ['the file that builds each', ['1', '2']],
])('two ways to build a root are named after %s', (what, [first, second]) => {
  const [a, b] = what.includes('file') ? ['billing', 'search'] : ['a/index', 'a/main'];
  const route = (args) =>
    `import { App } from '${what.includes('file') ? '.' : '..'}/App.js';\n\nnew App(${args}).run();\n`;
  const app = migrated({
    ...APP,
    'App.js': APP['App.js'].replace('constructor() {', 'constructor(name) {\n    this.name = name;'),
    [`${a}.js`]: route(first),
    [`${b}.js`]: route(second),
    'main.js': `import './${a}.js';\nimport './${b}.js';\n`,
  });
  expect(app.read(`${a}.js`) + app.read(`${b}.js`)).toMatch(/billingApp[^]*searchApp/);
});

test('a literal stays at its call where another call passes a variable', () => {
  const app = migrated({
    ...APP,
    'App.js': APP['App.js'].replace('constructor() {', 'constructor(name) {\n    this.name = name;'),
    'main.js': `${APP['main.js'].replace('App()', "App('')")}for (const name of ['a', 'b']) new App(name).run();\n`,
  });
  expect(app.read('main.js')).toMatch(/container\.app\(''\)[^]*container\.app\(name\)/);
});

test('a file of routes shares the container beside its entry point', () => {
  const app = migrated({
    'package.json': { private: true, scripts: { start: 'node server/main.js' } },
    'server/api/Mailer.js': APP['Mailer.js'],
    'server/api/App.js': APP['App.js'],
    'server/api/routes.js': APP['main.js'],
    'server/main.js': "import './api/routes.js';\n",
    'main.js': "import './server/main.js';\n",
  });
  expect(app.read('server/api/routes.js')).toContain("require('../container')");
});

test('a file that exports an instance of its own class asks the container for its arguments', () => {
  const app = migrated({
    ...APP,
    'App.js': `${APP['App.js'].replace('export class', 'class')}\nmodule.exports = new App();\n`,
    'main.js': "require('./App').run();\n",
  });
  expect(app.read('App.js')).toContain('module.exports = new App(container.mailer());');
});

test('a `var` that a loop declares is not read later than it was', () => {
  const app = migrated({
    ...APP,
    'main.js': `
      import { Mailer } from './Mailer.js';

      class Job {
        constructor(url, createMailer = () => new Mailer(url)) {
          this.createMailer = createMailer;
        }
      }

      const jobs = [];
      for (const host of ['a', 'b']) {
        var url = host;
        jobs.push(new Job(url));
      }
      jobs.forEach((job) => job.createMailer().send());`,
  });
  expect(app.run()).toBe('Mailer a\nMailer b');
});

test('a configured file must be the kind of module that start-up code can import', () => {
  const app = wiringProject(APP, { config: { file: 'container.mjs' } });
  expect(() => app.migrate()).toThrow('container.mjs would be another kind of module than main.js');
});

test('says so where a singleton ends up in two containers of one program', () => {
  const app = migrated(
    {
      ...APP,
      'jobs/Job.js': `${user('Job', 'Mailer').replace('./', '../')}console.log('job');\n`,
      'jobs/index.js': "import { Job } from './Job.js';\n\nnew Job().run();\n",
      'main.js': `${APP['main.js']}import './jobs/index.js';\n`,
    },
    { config: { services: { Mailer: { lifetime: 'singleton' } } } },
  );
  expect(app.notes).toContain(
    '"mailer" is a singleton in each of container.js and jobs/container.js, so main.js gets 2',
  );
});
