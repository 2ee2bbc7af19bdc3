const { lifted } = require('./support');

test.each([
  "process.env.HOSTS.split(',')",
  "Buffer.from(process.env.HOSTS, 'base64')",
  "decodeURIComponent(process.env.HOSTS || '%')",
])('%s does not throw before the code above it has run', (expression) => {
  const project = lifted(
    {
      'main.js': `class Pool {
  constructor() {
    console.log('starting');
    this.hosts = ${expression};
  }
}
try { new Pool(); } catch (error) { console.log(error.name); }
`,
    },
    '--env',
  );
  expect(project.read('main.js')).toContain(`() => ${expression}`);
});

test('a second read of a variable shares the parameter, unless it may have changed', () => {
  const project = lifted(
    {
      'main.js': `class Twice {
  constructor() {
    this.first = process.env.MODE;
    this.second = process.env.MODE;
    process.env.MODE = 'changed';
    this.third = process.env.MODE;
  }
}
console.log({ ...new Twice() });
`,
    },
    '--env',
    { env: { MODE: 'given' } },
  );
  expect(project.read('main.js')).toMatch(/this\.first = (\w+);\s+this\.second = \1;[^]*this\.third = \w+\(\);/);
});

test('reading a cradle builds the service, so it keeps its place', () => {
  const project = lifted(
    {
      'container.js': `const { asFunction, createContainer } = require('awilix');
module.exports = createContainer().register({ mailer: asFunction(() => console.log('mailer')) });
`,
      'orders.js': `const container = require('./container');
class AuditService {
  constructor() { console.log('audit'); }
  record() {}
}
exports.Orders = class Orders {
  constructor() {
    console.log('orders');
    this.mailer = container.cradle.mailer;
  }
};
exports.Refunds = class Refunds {
  constructor(name) {
    this.mailer = name && container.cradle.mailer;
    this.audit = new AuditService();
  }
};
`,
      'main.js': "const { Orders, Refunds } = require('./orders');\nnew Orders();\nnew Refunds('a');\n",
    },
    '--locators',
  );
  expect(project.read('orders.js')).toContain('() => container.cradle.mailer');
});

test('names in a .env.example that the program loads are comments', () => {
  const project = lifted(
    {
      '.env.example': 'HOST=local\n',
      'main.js': `Object.assign(process.env, require('dotenv').parse(require('fs').readFileSync('.env.example')));
class Server {
  constructor() {
    this.port = process.env.PORT ?? 80;
  }
}
console.log(new Server().port);
`,
    },
    '--env',
    { env: { PORT: undefined } },
  );
  expect(project.read('.env.example')).toBe('HOST=local\n# PORT=\n');
});
