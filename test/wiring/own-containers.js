/** Containers as people write them. Each registers a `reporter`, which gains a dependency when it is lifted. */
const classes = {
  'clock.js': `
    export class Clock {
      now() {
        return 'noon';
      }
    }`,
  'reporter.js': `
    import { Mailer } from './mailer.js';

    export class Reporter {
      constructor(clock) {
        this.clock = clock;
        this.mailer = new Mailer();
      }
      report() {
        this.mailer.send(this.clock.now());
      }
    }`,
};

const imports = `import { Clock } from './clock.js';
import { Reporter } from './reporter.js';`;

const mainWith = (lookUp) => `import { di } from './di.js';
import { Shop } from './shop.js';

di.${lookUp}('reporter').report();
new Shop().sell('tea');
`;

const containers = {
  awilix: {
    'di.js': `import { asClass, asFunction, createContainer } from 'awilix';
${imports}

export const di = createContainer({ strict: true });

di.register({
  clock: asClass(Clock).singleton(), // one for the whole process
  reporter: asFunction(({ clock }) => new Reporter(clock)).singleton(),
});
`,
    'main.js': mainWith('resolve'),
  },
  tsyringe: {
    'di.js': `import 'reflect-metadata';
import { container } from 'tsyringe';
${imports}

container.register('clock', { useValue: new Clock() }); // one for the whole process
container.register('reporter', { useFactory: (from) => new Reporter(from.resolve('clock')) });

export const di = container;
`,
    'main.js': mainWith('resolve'),
  },
  inversify: {
    'di.js': `import { Container } from 'inversify';
${imports}

export const di = new Container({ defaultScope: 'Singleton' });

di.bind('clock').toConstantValue(new Clock()); // one for the whole process
di.bind('reporter').toDynamicValue(() => new Reporter(di.get('clock')));
`,
    'main.js': mainWith('get'),
  },
};

module.exports = { classes, containers };
