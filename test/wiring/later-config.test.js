const shop = require('./shop');
const { MATRIX, wiringProject } = require('./support');

const files = {
  ...shop,
  'logging.js': `
    export class LoggedMailer {
      constructor(prefix, inner) {
        this.send = (text) => inner.send(\`\${prefix} \${text}\`);
      }
    }

    export class LoggedWriter {
      constructor(inner) {
        this.write = () => [inner.write(), inner.write()];
      }
    }

    export class Health {
      constructor(probes) {
        this.names = probes.map((probe) => probe.constructor.name).join();
      }
    }`,
};

const services = {
  Database: { lifetime: 'singleton', tags: ['probe'] },
  LoggedMailer: { decorates: 'Mailer', arguments: { prefix: 'logged' } },
  LoggedWriter: { decorates: 'ReportWriter' },
  Health: { public: true, arguments: { probes: '!tagged probe' } },
};

const OUTPUT = 'query db://shop 1\nquery db://shop 2\nmail logged tea\nwrite tea 1\nwrite tea 2';

describe.each(MATRIX)('%s, %s', (target, type) => {
  test.each(['first', 'second'])('a lifetime, decorators and a tag that the %s run finds in the config', (run) => {
    const app = wiringProject(files, { target, type });
    if (run === 'second') app.migrate();
    app.configure({ services });
    app.migrate();
    expect(app.run()).toBe(OUTPUT);

    const pinger = { class: 'OrderRepository', tags: ['probe'], arguments: { database: '@Database' } };
    app.configure({ services: { ...services, pinger } });
    app.migrate();
    expect(app.probe("console.log(get(container, 'health').names);")).toBe('Database,OrderRepository');
  });
});
