const { wiringProject } = require('./support');

const files = (dependencies) => ({
  'package.json': { private: true, scripts: { start: 'node dist/main.js' }, dependencies },
  'src/shop.ts': `
    export class Mailer {
      send(): void {
        console.log('mail');
      }
    }

    export class Shop {
      readonly mailer = new Mailer();
    }`,
  'src/main.ts': "import { Shop } from './shop.js';\nnew Shop().mailer.send();",
});

test.each([
  ['^4.3.4', 'container.cradle.shop.mailer'],
  ['^5.0.0', "container.resolve('shop').mailer"],
])('awilix %s is asked in a way that has types', (awilix, expected) => {
  const app = wiringProject(files({ awilix }));
  app.migrate();
  expect(app.read('src/main.ts')).toContain(expected);
  expect(app.run()).toBe('mail');
});

test('the hint to install inversify names its peer', () => {
  expect(wiringProject(files({}), { target: 'inversify' }).migrate()).toContain(
    'npm install inversify reflect-metadata',
  );
});
