const { wiringProject } = require('./support');

const MAILER = 'export class Mailer { send(to) { console.log(to); } }';
const service = (name, top = '') => `import { Mailer } from './mailer.js';
${top}
export class ${name} { mailer = new Mailer(); run() { this.mailer.send('${name}'); } }`;
const notesOf = (project) => project.preview().notes.join('\n');

test('a third kind of handler is wired once its service no longer works as it loads', () => {
  const route = (name) => `import { ${name}Service } from '../../${name}.js';
export const GET = () => new ${name}Service().run();`;
  const files = ['A', 'B', 'C'].flatMap((name) => [
    [`${name}.js`, service(`${name}Service`, `console.log('${name}');`)],
    [`app/${name}/route.js`, route(name)],
  ]);
  const project = wiringProject({
    'package.json': { private: true, dependencies: { next: '*' } },
    'mailer.js': MAILER,
    ...Object.fromEntries(files),
  });
  expect(notesOf(project)).toMatch(/app\/C\/route\.js is not wired.*\[load-order\]/);
  for (const name of ['A', 'B', 'C'])
    project.edit(`${name}.js`, `console.log('${name}');`, `function greet() { console.log('${name}'); }`);
  expect(project.migrate()).not.toContain('not wired');
  expect(project.read('container.js')).toMatch(/new AService[^]*new BService[^]*new CService/);
});

test('a module that loads on demand shares the container once the program imports its service', () => {
  const project = wiringProject({
    'mailer.js': MAILER,
    'shop.js': service('ShopService'),
    'pdf.js': service('PdfService'),
    'export.js': "import { PdfService } from './pdf.js';\nexport const handle = () => new PdfService().run();",
    'main.js': `import { ShopService } from './shop.js';
new ShopService().run();
setImmediate(() => require('./export').handle());`,
  });
  expect(notesOf(project)).toMatch(/export\.js is not wired.*main\.js would start loading pdf\.js\. \[extra-module\]/);
  project.edit('main.js', 'new ShopService', "require('./pdf');\nnew ShopService");
  expect(project.migrate()).not.toContain('not wired');
  expect(project.run()).toBe('ShopService\nPdfService');
});

test('a later run adds JSON to a container that makes its own require', () => {
  const reader = (name) => `import { createRequire } from 'node:module';
import { SmtpClient } from './smtp.js';
const require = createRequire(import.meta.url);
const ${name}Settings = require('./${name}.json');
export class ${name}Service { client = new SmtpClient(${name}Settings.host); run() { this.client.send(); } }`;
  const start = (name) => `import { ${name}Service } from './${name}.js';\nnew ${name}Service().run();\n`;
  const project = wiringProject(
    {
      'smtp.js':
        'export class SmtpClient { constructor(host) { this.host = host; } send() { console.log(this.host); } }',
      'A.json': { host: 'a' },
      'A.js': reader('A'),
      'main.js': start('A'),
    },
    { type: 'module' },
  );
  project.migrate();
  project.add({ 'B.json': { host: 'b' }, 'B.js': reader('B'), 'main.js': project.read('main.js') + start('B') });
  project.migrate();
  expect(project.read('container.js')).toContain('new SmtpClient(BSettings.host)');
  expect(project.run()).toBe('a\nb');
});
