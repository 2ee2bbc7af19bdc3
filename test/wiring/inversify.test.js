const fs = require('node:fs');
const path = require('node:path');
const { APP, service, user } = require('./app');
const { migrated, wiringProject } = require('./support');

const THEN = '  then() {}\n  send()';

test.each([
  ['has a `then` method', { 'Mailer.js': service('Mailer').replace('  send()', THEN) }],
  [
    'is given one as it is built',
    { 'Mailer.js': service('Mailer').replace('this.url = url;', 'this.then = () => {};') },
  ],
  [
    'comes from a package that defines one',
    {
      'node_modules/mail/package.json': { name: 'mail', version: '1.0.0' },
      'node_modules/mail/index.js': service('Mailer').replace('  send()', THEN),
      'App.js': APP['App.js'].replace('./Mailer.js', 'mail'),
    },
  ],
])('a service that %s is registered as a function, and so not taken for a promise', (_, files) => {
  const app = migrated({ ...APP, ...files }, { target: 'inversify' });
  expect(app.read('container.js')).toContain("new App(context.get('createMailer')())");
});

const TYPED = {
  'src/Mailer.ts': "export class Mailer {\n  send() {\n    console.log('sent');\n  }\n}\n",
  'src/App.ts': user('App', 'Mailer').replace('  constructor', '  client: Mailer;\n  constructor'),
  'src/main.ts': APP['main.js'],
};

test.each([
  ['JavaScript', APP, 'main.js'],
  ['TypeScript', TYPED, 'dist/main.js'],
])('writes %s for version 6 where the project has that', (_, files, entry) => {
  const manifest = { private: true, scripts: { start: `node ${entry}` }, dependencies: { inversify: '^6.0.1' } };
  const app = wiringProject({ ...files, 'package.json': manifest });
  fs.mkdirSync(app.path('node_modules'));
  fs.symlinkSync(
    path.resolve(__dirname, '../../node_modules/inversify6'),
    app.path('node_modules/inversify'),
    'junction',
  );
  const before = app.run();
  expect(app.migrate()).toContain('npm install reflect-metadata');
  expect(app.run()).toBe(before);
});
