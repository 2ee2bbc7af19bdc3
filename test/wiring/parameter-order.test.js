const { APP, service } = require('./app');
const { migrated } = require('./support');

const withParameters = (parameters, doc = '') =>
  APP['App.js'].replace('  constructor() {', `${doc}  constructor(${parameters}) {\n    console.log(options);`);

test('a dependency goes in front of an optional parameter, with its tag, so that no `undefined` is passed', () => {
  const doc = '  /**\n   * @param {object} [options] what to change,\n   *   on two lines\n   */\n';
  const app = migrated({ ...APP, 'App.js': withParameters('options = {}', doc) });
  expect(app.read('App.js')).toMatch(
    /@param \{Mailer\} client.*\n.*@param \{object\} \[options\] what.*\n.*on two lines\n/,
  );
  expect(app.read('App.js')).toContain('constructor(client, options = {}) {');
  expect(app.read('container.js')).toContain('new App(services.mailer())');
});

test('an argument that only the caller has follows its parameter', () => {
  const main = APP['main.js'].replace('new App()', 'new App({ size: [1].length })');
  const app = migrated({ ...APP, 'App.js': withParameters('options = {}'), 'main.js': main });
  expect(app.read('container.js')).toContain('(options) => new App(services.mailer(), options)');
});

test('the order stays where a test builds the class too', () => {
  const test = "import { App } from '../App.js';\n\nnew App(1).run();\n";
  const app = migrated(
    { ...APP, 'App.js': withParameters('options = {}'), 'test/app.test.js': test },
    {},
    { require: true },
  );
  expect(app.read('App.js')).toContain('constructor(options = {}, client) {');
  expect(app.run({}, 'test/app.test.js')).toBe('1\nMailer undefined');
});

test('an object of dependencies does not pass a parameter that one of its defaults still uses', () => {
  const parameters = 'options = { size: 1 }, { client = new Mailer(), size = options.size } = {}';
  const text = withParameters(parameters).replace('client = new Mailer();', 'client = client;');
  expect(migrated({ ...APP, 'App.js': text }).read('App.js')).toContain(`constructor(${parameters})`);
});

const typed = (body) => ({
  'src/Mailer.ts': service('Mailer').replace(/constructor[^]*?\}/, "url = 'smtp';"),
  'src/App.ts': `
    import { Mailer } from './Mailer.js';

    export class App {
      private readonly mailer: Mailer;
      constructor(readonly name?: string) {
        this.mailer = new Mailer();
      }
      run() {
        this.mailer.send();
        ${body}
      }
    }`,
  'src/main.ts': APP['main.js'].replace('new App()', "new App('shop')"),
});

test('TypeScript drops a default that follows a parameter with `?`', () => {
  const app = migrated(typed('console.log(this.name);'));
  expect(app.read('src/App.ts')).toMatch(/mailer: Mailer,\s+readonly name\?: string/);
});

test('parameter properties keep their order where the keys are listed', () => {
  const files = typed('console.log(Object.keys(this));');
  const parameters = 'readonly name?: string, private readonly mailer = new Mailer()';
  files['src/App.ts'] = files['src/App.ts'].replace(/private readonly[^]*?\}/, `constructor(${parameters}) {}`);
  expect(migrated(files).read('src/App.ts')).toContain(parameters);
});
