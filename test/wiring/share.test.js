const { wiringProject } = require('./support');

/** Two users of one `Logger`. `use` is what each does with it. */
function program({ atBuild = '', argument = "'app'", use = 'this.logger.info();', isPerCall = false }) {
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
      }`,
    'job.js': `
      import { Logger } from './logger.js';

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

test.each([
  ['is stateless', {}, true],
  ['acts as it is built', { atBuild: "console.log('open');" }, false],
  ['is given a list', { argument: '[]', use: 'this.logger.channel.push(1); this.logger.info();' }, false],
  ['is changed by its user', { use: "if (isFirst) this.logger.channel = 'first'; this.logger.info();" }, false],
  ['is made on demand', { isPerCall: true }, false],
])('--share and a service that %s', (_, variation, isShared) => {
  const app = wiringProject(program(variation));
  const before = app.run();
  app.migrate({ share: true });
  expect(app.run()).toBe(before);
  expect(/logger: .*/.exec(app.read('container.js'))[0].includes('singleton(')).toBe(isShared);
});
