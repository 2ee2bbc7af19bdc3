const fs = require('node:fs');
const { APP } = require('./app');
const { wiringProject } = require('./support');

const ENTRY = 'packages/server/main.js';

function monorepo(type, exported) {
  const index =
    type === 'module'
      ? exported.map((name) => `export { ${name} } from './${name}.js';\n`).join('')
      : exported.map((name) => `exports.${name} = require('./${name}').${name};\n`).join('');
  const app = wiringProject(
    {
      'package.json': { private: true, workspaces: ['packages/*'] },
      'packages/core/package.json': { name: '@shop/core', version: '1.0.0', private: true, type, main: 'index.js' },
      'packages/core/index.js': index,
      'packages/core/Mailer.js': APP['Mailer.js'],
      'packages/core/App.js': APP['App.js'],
      'packages/server/package.json': {
        name: '@shop/server',
        private: true,
        type,
        scripts: { start: 'node main.js' },
        dependencies: { '@shop/core': '*' },
      },
      [ENTRY]: APP['main.js'].replace('./App.js', '@shop/core'),
    },
    { type },
  );
  fs.mkdirSync(app.path('node_modules/@shop'), { recursive: true });
  fs.symlinkSync(app.path('packages/core'), app.path('node_modules/@shop/core'), 'junction');
  return app;
}

test.each(['commonjs', 'module'])('a dependency in another workspace is imported from that package (%s)', (type) => {
  const app = monorepo(type, ['App', 'Mailer']);
  app.migrate();
  expect(app.read('packages/server/container.js')).toMatch(/\{ App, Mailer \}.*'@shop\/core'/);
  expect(app.run({}, ENTRY)).toBe('Mailer undefined');
});

test('one that the package does not export stays a default', () => {
  const app = monorepo('module', ['App']);
  expect(app.migrate()).toContain("it uses `Mailer`, which the container's package has no way to import");
  expect(app.run({}, ENTRY)).toBe('Mailer undefined');
});
