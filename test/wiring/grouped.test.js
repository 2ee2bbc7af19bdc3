const { makeProject, runProgram, unnew } = require('../support');

const service = (name) =>
  `class ${name}Client { run() { console.log('${name}'); } }\nexports.${name}Client = ${name}Client;\n`;
const NAMES = ['Alpha', 'Beta', 'Gamma', 'Delta', 'Omega'];

test('a later run registers a member that was added to an object of dependencies', () => {
  const project = makeProject({
    'package.json': { private: true, scripts: { start: 'node main.js' } },
    'clients.js': [...NAMES, 'Late'].map(service).join(''),
    'shop.js': `const clients = require('./clients');

class Shop {
  constructor() {
${NAMES.map((name) => `    this.${name.toLowerCase()} = new clients.${name}Client();`).join('\n')}
  }

  run() {
    for (const client of Object.values(this)) client.run();
  }
}

module.exports = { Shop };
`,
    'main.js': "const { Shop } = require('./shop');\n\nnew Shop().run();\n",
  });
  unnew(project, 'migrate', '--write');
  const edited = project
    .read('shop.js')
    .replace('constructor({', 'constructor({ late = new LateClient(),')
    .replace('class Shop', "const { LateClient } = require('./clients');\n\nclass Shop")
    .replace('this.omega = omega;', 'this.omega = omega;\n    this.late = late;');
  project.write({ 'shop.js': edited });

  unnew(project, 'migrate', '--write');
  expect(project.read('container.js')).toContain('late: services.lateClient()');
  expect(runProgram(project)).toBe([...NAMES, 'Late', ''].join('\n'));
});
