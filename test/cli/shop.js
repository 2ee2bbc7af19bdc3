const { makeProject } = require('../support');

const MAILER = `class Mailer {
  send(text) {
    console.log('mail:', text);
  }
}

module.exports = { Mailer };
`;

const sender = (name) => `const { Mailer } = require('./mailer');

class ${name} {
  constructor() {
    this.mailer = new Mailer();
  }

  run() {
    this.mailer.send('${name} at the café');
  }
}

module.exports = { ${name} };
`;

const SENDERS = ['Billing', 'Orders', 'Returns'];
const fileOf = (name) => `${name.toLowerCase()}.js`;

const SHOP = {
  'mailer.js': MAILER,
  ...Object.fromEntries(SENDERS.map((name) => [fileOf(name), sender(name)])),
  'main.js': [
    ...SENDERS.map((name) => `const { ${name} } = require('./${name.toLowerCase()}');\n`),
    '\n',
    ...SENDERS.map((name) => `new ${name}().run();\n`),
  ].join(''),
};

/** Three classes that each build a mailer, and an entry point that builds the three. */
const shop = (more) => makeProject({ ...SHOP, ...more });

/** Those of the three that no longer build their mailer in the constructor's body. */
const lifted = (project) => SENDERS.filter((name) => !project.read(fileOf(name)).includes('this.mailer = new'));

module.exports = { SENDERS, SHOP, lifted, shop };
