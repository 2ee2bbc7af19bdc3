const shop = require('./shop');
const { wiringProject } = require('./support');

const inTest = (services) => ({ environments: { test: { services } } });
const outputInTest = (app) => app.run({ NODE_ENV: 'test' });

const fake = (head, body) => `export class ${head} {\n  ${body}\n}\n`;

test('a stand-in gets the run-time arguments in order, whatever it calls them', () => {
  const writer = fake('FakeWriter', "constructor(name) {\n    this.write = () => console.log('fake', name);\n  }");
  const app = wiringProject({ ...shop, 'fake.js': writer }, { config: inTest({ ReportWriter: 'FakeWriter' }) });
  app.migrate();
  expect(outputInTest(app)).toMatch(/fake tea$/);
});

const SUBCLASS = `import { Database } from './database.js';\n\n${fake('FakeDatabase extends Database', "query() {\n    console.log('fake', this.url);\n  }")}`;
const LOGGED = fake('LoggedDatabase', 'constructor(prefix, inner) {\n    this.query = () => inner.query(prefix);\n  }');

test.each([
  ['first', {}],
  ['second', {}],
  ['first', { LoggedDatabase: { decorates: 'Database', arguments: { prefix: 'logged' } } }],
  ['second', { LoggedDatabase: { decorates: 'Database', arguments: { prefix: 'logged' } } }],
])('a stand-in that inherits its constructor gets the same arguments on the %s run, with %j', (run, services) => {
  const app = wiringProject({ ...shop, 'fake.js': SUBCLASS, 'logged.js': LOGGED }, { config: { services } });
  if (run === 'second') app.migrate();
  app.configure({ services, ...inTest({ Database: 'FakeDatabase' }) });
  app.migrate();
  expect(outputInTest(app)).toMatch(/^fake db:\/\/shop\nfake db:\/\/shop\n/);
});

test('two stand-ins of one name are both loaded', () => {
  const files = {
    ...shop,
    'mail/fake.js': fake('Fake', "send() {\n    console.log('no mail');\n  }"),
    'data/fake.js': fake('Fake', "query() {\n    console.log('no query');\n  }"),
  };
  const app = wiringProject(files, { config: inTest({ Mailer: 'mail/fake.js#Fake', Database: 'data/fake.js#Fake' }) });
  app.migrate();
  expect(outputInTest(app)).toBe('no query\nno query\nno mail\nwrite tea 1');
});
