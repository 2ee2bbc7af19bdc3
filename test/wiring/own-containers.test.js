const { classes, containers } = require('./own-containers');
const shop = require('./shop');
const { MATRIX, wiringProject } = require('./support');

test.each(MATRIX.filter(([target]) => containers[target]))(
  'adds to a hand-written %s container (%s)',
  (target, type) => {
    const app = wiringProject({ ...shop, ...classes, ...containers[target] }, { type });
    const before = app.run();
    app.migrate();
    expect(app.run()).toBe(before);
    expect(app.exists('container.js')).toBe(false);
    expect(app.read('di.js')).toContain('// one for the whole process');
    expect(app.read('main.js')).toMatch(/di\.\w+\('shop'\)\.sell/);
    expect(app.read('reporter.js')).toContain('constructor(clock, mailer) {');
  },
);

const typed = {
  'src/mailer.ts': `
    export class Mailer {
      send(): void {
        console.log('sent');
      }
    }`,
  'src/shop.ts': `
    import { Mailer } from './mailer';

    export class Shop {
      private mailer = new Mailer();
      sell(): void {
        this.mailer.send();
      }
    }`,
  'src/main.ts': `
    import di from './di';
    import { Shop } from './shop';

    console.log(di.resolve('year'));
    new Shop().sell();`,
};

test.each([
  ['a chain', 'interface Cradle {\n  year: number;\n}\n\nconst di = createContainer<Cradle>().register(own);'],
  ['a type alias', 'type Cradle = { year: number };\n\nconst di = createContainer<Cradle>();\ndi.register(own);'],
  ['no type', 'const di = createContainer();\ndi.register(own);'],
])('keeps an awilix container with %s well typed', (_, body) => {
  const text = `import { asValue, createContainer } from 'awilix';\n\n${body}\n\nexport default di;\n`;
  const app = wiringProject({ ...typed, 'src/di.ts': text.replace('(own)', '({ year: asValue(1999) })') });
  app.migrate();
  expect(app.read('src/di.ts')).toContain('new Shop(cradle.mailer)');
  expect(app.run()).toBe('1999\nsent');
});

test('does not share a singleton with a class that built its own', () => {
  const app = wiringProject(shop);
  app.migrate();
  app.configure({ services: { database: { lifetime: 'singleton' } } });
  app.migrate();
  app.configure({});
  app.add({
    'stock.js': `
      import { Database } from './database.js';

      export class Stock {
        constructor() {
          this.database = new Database('db://shop');
        }
        count() {
          this.database.query();
        }
      }`,
  });
  app.write({ 'main.js': `const { Stock } = require('./stock');\n${app.read('main.js')}new Stock().count();\n` });
  expect(app.migrate()).toContain(
    '"database" is singleton, so a class that built its own gets a separate registration',
  );
  expect(app.run().match(/query.*/g)).toEqual(['query db://shop 1', 'query db://shop 2', 'query db://shop 1']);
});

test.each([
  ['hidden', (main) => `${main}((container) => new Reporter(container))('cake');\n`, 'hides the container'],
  ['not loaded yet', (main) => `new Reporter();\n${main}`, 'imported only further down'],
])('leaves a `new` where the imported container is %s', (_, extended, reason) => {
  const app = wiringProject(shop);
  app.migrate();
  app.add(classes);
  app.write({ 'main.js': `const { Reporter } = require('./reporter');\n${extended(app.read('main.js'))}` });
  expect(app.preview().notes.join()).toContain(reason);
});
