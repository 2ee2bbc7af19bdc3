const { JS_MAILER, testCases } = require('./support');

const signup = (parameters = '{ greeting }', greeting = 'greeting') => `const { Mailer } = require('./mailer');

class Signup {
  constructor(${parameters}) {
    this.greeting = ${greeting};
    this.mailer = new Mailer('smtp');
  }

  run(to) {
    this.mailer.send(this.greeting + ' ' + to);
  }
}
module.exports = Signup;
`;
const main = ({
  options = '',
  signup: resolver = 'asClass(Signup)',
  more = '',
} = {}) => `const { asClass, asValue, createContainer } = require('awilix');
const Signup = require('./signup');

const container = createContainer(${options});
container.register({
  greeting: asValue('hi'),
  signup: ${resolver},
});
${more}
container.resolve('signup').run('ada');
container.createScope().resolve('signup').run('bob');
`;
const APART = ['smtp 1 hi ada', 'smtp 1 hi bob'];
const LOADING = `const awilix = require('awilix');

console.log('start');
const container = awilix.createContainer().loadModules(['services/*.js'], { cwd: __dirname });
container.register('greeting', awilix.asValue('hi'));
container.resolve('signup').run('ada');
`;
const loaded = signup()
  .replace('./mailer', '../mailer')
  .replace('class Signup', 'module.exports = class Signup')
  .replace('\nmodule.exports = Signup;', ';');

/** Its dependencies are not exported, so each default stays in this file, in a function that needs an export. */
const withLocalClasses = (above, below) => ({
  'signup.js': `${above}
class Mailer {
  send(text) {
    console.log(text);
  }
}
class Store {
  save() {
    console.log('saved');
  }
}
class Signup {
  constructor() {
    this.mailer = new Mailer();
    this.store = new Store();
  }
  run(to) {
    this.mailer.send(to);
    this.store.save();
  }
}
${below}
`,
  'main.js': main().replace('const Signup', 'const { Signup }'),
});
const SAVED = ['ada', 'saved', 'bob', 'saved'];

testCases(
  { dependencies: { awilix: '^14.0.0' } },
  {
    'a member of the pattern, and a resolver beside the class': {
      files: { 'signup.js': signup(), 'main.js': main() },
      prints: APART,
      has: [
        'constructor({ greeting, mailer }) {',
        "signup: asClass(Signup), mailer: asFunction(() => new Mailer('smtp')),",
      ],
      lacks: ["require('./mailer'); class Signup"],
    },
    'two exports for an object that ends in a comma': {
      files: withLocalClasses('// Signs up.', 'module.exports = { Signup, };'),
      prints: SAVED,
      has: ['module.exports = { Signup, createSignupMailer, createSignupStore, };'],
    },
    'exports are assigned where the object is above the class': {
      files: withLocalClasses('exports = module.exports = { version: 1 };', 'exports.Signup = Signup;'),
      prints: SAVED,
      has: ['{ version: 1 };', 'module.exports.createSignupMailer = createSignupMailer;'],
    },
    'exports are assigned where the object is empty': {
      files: withLocalClasses('// Signs up.', 'module.exports = {};\nmodule.exports.Signup = Signup;'),
      prints: SAVED,
      has: ['module.exports.createSignupStore = createSignupStore;'],
    },
    'a member of the cradle, read where the new was': {
      files: { 'signup.js': signup('opts', 'opts.greeting'), 'main.js': main() },
      prints: APART,
      has: ['constructor(opts) { this.greeting = opts.greeting; this.mailer = opts.mailer; }'],
    },
    'a parameter in the classic mode, under a name that is free': {
      files: {
        'signup.js': signup('greeting'),
        'main.js': main({
          options: "{ injectionMode: 'CLASSIC' }",
          more: "container.register({ mailer: asValue('taken') });",
        }),
      },
      prints: APART,
      has: ['constructor(greeting, signupMailer) {', 'this.mailer = signupMailer;'],
    },
    'the mode of the registration comes before that of the container': {
      files: { 'signup.js': signup('greeting'), 'main.js': main({ signup: 'asClass(Signup).classic()' }) },
      prints: APART,
      has: ['constructor(greeting, mailer) {'],
    },
    'a mode that cannot be read leaves the class': {
      files: {
        'signup.js': signup('greeting'),
        'main.js': main({ options: "{ injectionMode: process.env.MODE || 'CLAS' + 'SIC' }" }),
      },
      prints: APART,
      note: 'its injection mode cannot be read',
    },
    'a strict container lets a singleton hold it': {
      files: {
        'signup.js': signup(),
        'main.js': main({ options: '{ strict: true }', signup: 'asClass(Signup).singleton()' }),
      },
      prints: ['smtp 1 hi ada', 'smtp 2 hi bob'],
      has: ['{ isLeakSafe: true }'],
    },
    "a test's own new keeps working, and its unused fake stays unused": {
      files: {
        'signup.js': signup(),
        'main.js': main(),
        'signup.test.js': "const Signup = require('./signup');\nnew Signup({ greeting: 'yo', mailer: null }).run('x');",
      },
      prints: APART,
      has: ["signupMailer: mailer = new Mailer('smtp')"],
      probe: ["require('./signup.test')", 'smtp 1 yo x'],
    },
    'a class that is given some other cradle is left': {
      files: {
        'signup.js': signup(),
        'main.js': main({
          more: "new Signup(createContainer().register({ greeting: asValue('yo') }).cradle).run('x');",
        }),
      },
      prints: ['smtp 1 yo x', ...APART],
      note: 'main.js:9 may pass something',
    },
    'loadModules, on a container without a variable': {
      files: { 'services/signup.js': loaded, 'main.js': LOADING },
      prints: ['start', 'smtp 1 hi ada'],
      has: ['constructor({ greeting, mailer }) {', "mailer: awilix.asFunction(() => new Mailer('smtp'))"],
    },
    'which loads no module earlier than before': {
      files: {
        'services/signup.js': loaded,
        'main.js': LOADING,
        'mailer.js': `console.log('mailer loads');\n${JS_MAILER}`,
      },
      prints: ['start', 'mailer loads', 'smtp 1 hi ada'],
      has: [
        "const { Mailer } = require('./mailer'); return new Mailer('smtp');",
        "require('../mailer'); module.exports",
      ],
    },
    'and writes ES5 for that in an ES5 file': {
      files: {
        'services/signup.js': loaded,
        'main.js': LOADING.replaceAll('const ', 'var '),
        'mailer.js': `console.log('mailer loads');\n${JS_MAILER}`,
      },
      prints: ['start', 'mailer loads', 'smtp 1 hi ada'],
      has: ["function () { var Mailer = require('./mailer').Mailer; return new Mailer('smtp'); }"],
    },
    'a class without a constructor, registered through a barrel and built by another container': {
      files: {
        'signup.js': signup().replace(
          / {2}constructor[^]*?\n {2}\}/,
          "  greeting = 'hi';\n  mailer = new Mailer('smtp');",
        ),
        'index.js': "module.exports = { Signup: require('./signup') };",
        'main.js': main({ more: "const other = createContainer();\nother.build(Signup).run('x');" }).replace(
          "Signup = require('./signup')",
          "{ Signup } = require('./index')",
        ),
      },
      prints: ['smtp 1 hi x', ...APART],
      has: ['constructor({ mailer }) {', 'other.register({'],
    },
    'in TypeScript the type gains the member, and a typed container takes the name as a string': {
      files: {
        'src/signup.ts': `
          import { Mailer } from './mailer.js';

          export interface Cradle { greeting: string; signup: Signup }

          export class Signup {
            private readonly mailer = new Mailer('smtp');
            private readonly greeting: string;
            constructor({ greeting }: Pick<Cradle, 'greeting'>) { this.greeting = greeting; }
            run(to: string): void { this.mailer.send(this.greeting + ' ' + to); }
            alert(host: string): void { new Mailer(host).send('ops'); }
          }`,
        'src/main.ts': `
          import { asClass, asValue, createContainer } from 'awilix';
          import { Signup, type Cradle } from './signup.js';

          const container = createContainer<Cradle>();
          container.register({ greeting: asValue('hi'), signup: asClass(Signup) });
          container.cradle.signup.run('ada');
          container.cradle.signup.alert('a');`,
      },
      prints: ['smtp 1 hi ada', 'a 1 ops'],
      has: [
        "Pick<Cradle, 'greeting'> & { mailer: Mailer; createMailer: (host?: string) => Mailer; }",
        "container.register('mailer', asFunction(",
      ],
    },
    'a program that resolves every registration would meet the new one': {
      files: {
        'signup.js': signup(),
        'main.js': main({ more: 'console.log(Object.keys(container.registrations).length);' }),
      },
      prints: ['2', ...APART],
      note: 'main.js:9 goes through all the registrations',
    },
    'a helper that is given the resolver may set its mode': {
      files: {
        'signup.js': signup('greeting'),
        'main.js': main({ signup: '((it) => it.classic())(asClass(Signup))' }),
      },
      prints: APART,
      note: 'its injection mode cannot be read',
    },
    'a class that registers itself as this': {
      files: {
        'signup.js': signup().replace(
          '  run(',
          "  static addTo(to) {\n    to.register({ own: require('awilix').asClass(this) });\n  }\n\n  run(",
        ),
        'main.js': main({
          more: "const other = createContainer();\nother.register('greeting', asValue('yo'));\nSignup.addTo(other);\nother.cradle.own.run('x');",
        }),
      },
      prints: ['smtp 1 yo x', ...APART],
      note: 'signup.js:10',
    },
  },
);
