/** The smallest program that has something to wire, and the parts to make others like it. */
const service = (name, atLoad = '') => `${atLoad}export class ${name} {
  constructor(url) {
    this.url = url;
  }
  send() {
    console.log('${name}', this.url);
  }
}
`;

const user = (name, dependency, argument = '') => `import { ${dependency} } from './${dependency}.js';

export class ${name} {
  constructor() {
    this.client = new ${dependency}(${argument});
  }
  run() {
    this.client.send();
  }
}
`;

const APP = {
  'Mailer.js': service('Mailer'),
  'App.js': user('App', 'Mailer'),
  'main.js': "import { App } from './App.js';\n\nnew App().run();\n",
};

module.exports = { APP, service, user };
