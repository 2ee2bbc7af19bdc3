const { wiringProject } = require('./support');

/** Two users of one `Logger`. `use` is what each does with it. */
function program({ atBuild = '', argument = "'app'", use = 'this.logger.info();', beside = '', isPerCall = false }) {
  const construction = `this.logger = new Logger(${argument});`;
  return {
    'logger.js': `
      export class Logger {
        constructor(channel) {
          this.channel = channel;
          ${atBuild}
        }
        info() {
          console.log(String(this.channel));
        }
        accepts() {
          console.log(this.channel.test('a'));
        }
      }`,
    'job.js': `
      import { Logger } from './logger.js';
      ${beside}

      export class Job {
        constructor() {
          ${isPerCall ? '' : construction}
        }
        run(isFirst) {
          ${isPerCall ? construction : ''}
          ${use}
        }
      }`,
    'main.js': `
      import { Job } from './job.js';

      new Job().run(true);
      new Job().run(false);`,
  };
}

const FIRST = "{ channel: 'first' }";

test.each([
  ['is stateless', {}, true],
  ['acts as it is built', { atBuild: "console.log('open');" }, false],
  ['is given a list', { argument: '[]', use: 'this.logger.channel.push(1); this.logger.info();' }, false],
  ['is changed by its user', { use: "if (isFirst) this.logger.channel = 'first'; this.logger.info();" }, false],
  ['is given a pattern that keeps its place', { argument: '/a/g', use: 'this.logger.accepts();' }, false],
  ['is handed to a function', { use: `if (isFirst) Object.assign(this.logger, ${FIRST}); this.logger.info();` }, false],
  [
    'is handed on in a list',
    { use: `if (isFirst) Object.assign(...[this.logger, ${FIRST}]); this.logger.info();` },
    false,
  ],
  [
    'is handed on under another name',
    { use: `const { logger } = this; if (isFirst) Object.assign(logger, ${FIRST}); logger.info();` },
    false,
  ],
  [
    'is taken from its user',
    {
      use: 'if (isFirst) retune(this); this.logger.info();',
      beside: `const retune = (job) => Object.assign(job.logger, ${FIRST});`,
    },
    false,
  ],
  [
    'is taken from its user by a quoted name',
    {
      use: 'if (isFirst) retune(this); this.logger.info();',
      beside: `const retune = (job) => Reflect.set(job['logger'], 'channel', 'first');`,
    },
    false,
  ],
  ['is only tested for', { use: 'if (this.logger) this.logger.info();' }, true],
  ['is made on demand', { isPerCall: true }, false],
])('--share and a service that %s', (_, variation, isShared) => {
  const app = wiringProject(program(variation));
  const before = app.run();
  app.migrate({ share: true });
  expect(app.run()).toBe(before);
  expect(/logger: .*/.exec(app.read('container.js'))[0].includes('singleton(')).toBe(isShared);
});

test('--share leaves a root that a function gives a new member', () => {
  const app = wiringProject({
    ...program({ use: 'this.logger.info(); console.log(this.user);' }),
    'main.js': `
      import { Job } from './job.js';

      function runFor(job, user) {
        if (user) job.user = user;
        job.run();
      }
      const start = (user) => runFor(new Job(), user);
      start('ann');
      start();`,
  });
  const before = app.run();
  app.migrate({ share: true });
  expect(app.run()).toBe(before);
  expect(app.read('container.js')).toContain('job: () =>');
});

test.each([
  ['stubs objects that cannot be traced', 'for (const part of Object.values(globalThis.app)) sinon.stub(part);', false],
  ['only fills its own data', 'export const fill = (row, key) => (row[key] = sinon.stub());', true],
])('--share and a test that %s', (_, text, isShared) => {
  const app = wiringProject({ ...program({}), 'test/app.test.js': `import sinon from 'sinon';\n${text}` });
  app.migrate({ share: true });
  expect(app.read('container.js').includes('logger: singleton(')).toBe(isShared);
});
