const { testCases } = require('./support');

const TYPES = "export const TYPES = {\n  Clock: Symbol.for('Clock'),\n  Signup: Symbol.for('Signup'),\n};\n";
const SIGNUP = `import { inject, injectable } from 'inversify';
import { Mailer } from './mailer.js';
import { TYPES } from './types.js';

@injectable()
export class Signup {
  private readonly mailer = new Mailer('smtp');

  constructor(@inject(TYPES.Clock) private readonly today: string) {}

  run(to: string): void {
    this.mailer.send(to + ' ' + this.today);
  }
}
`;
const BIND = "container.bind(TYPES.Clock).toConstantValue('mon');\ncontainer.bind(TYPES.Signup).to(Signup);";
const container = (body = BIND, options = '', names = 'Container') => `import { ${names} } from 'inversify';
import { Signup } from './signup.js';
import { TYPES } from './types.js';

export const container = new Container(${options});
${body}
`;
const MAIN = `import 'reflect-metadata';
import { container } from './container.js';
import type { Signup } from './signup.js';
import { TYPES } from './types.js';

container.get<Signup>(TYPES.Signup).run('ada');
container.get<Signup>(TYPES.Signup).run('bob');
`;
const app = (more) => ({
  'src/types.ts': TYPES,
  'src/signup.ts': SIGNUP,
  'src/container.ts': container(),
  'src/main.ts': MAIN,
  ...more,
});
const APART = ['smtp 1 ada mon', 'smtp 1 bob mon'];

/** Another version under the library's own name. */
function installed(alias, type) {
  const [code, types] =
    type === 'module'
      ? Array(2).fill(`export * from '${alias}';`)
      : [`module.exports = require('${alias}');`, `export * from '${alias}';`];
  return {
    'node_modules/inversify/package.json': { name: 'inversify', version: `${alias.at(-1)}.0.0`, type },
    'node_modules/inversify/index.js': code,
    'node_modules/inversify/index.d.ts': types,
  };
}

const BASIC = {
  prints: APART,
  has: [
    "Signup: Symbol.for('Signup'), Mailer: Symbol.for('Mailer'), };",
    '@inject(TYPES.Mailer) private readonly mailer: Mailer',
    "container.bind(TYPES.Signup).to(Signup); container.bind(TYPES.Mailer).toDynamicValue(() => new Mailer('smtp'));",
  ],
};

testCases(
  { dependencies: { inversify: '7', 'reflect-metadata': '0.2' } },
  {
    "a key in the project's table, and a binding beside the class's": { ...BASIC, files: app() },
    'a key in a table that has groups': {
      prints: APART,
      has: ['@inject(TYPES.Mailer) private readonly mailer: Mailer'],
      files: app({
        'src/types.ts':
          "export const TYPES = {\n  Db: Symbol('Db'),\n  App: { Clock: Symbol('Clock'), Signup: Symbol('Signup') },\n};\n",
        'src/signup.ts': SIGNUP.replaceAll('TYPES.', 'TYPES.App.'),
        'src/container.ts': container(BIND.replaceAll('TYPES.', 'TYPES.App.')),
        'src/main.ts': MAIN.replaceAll('TYPES.', 'TYPES.App.'),
      }),
    },
    'with version 6': { ...BASIC, dependencies: { inversify: '6' }, files: app(installed('inversify6')) },
    'with version 8': {
      ...BASIC,
      type: 'module',
      dependencies: { inversify: '8' },
      files: app(installed('inversify8', 'module')),
    },
    'a default scope is overruled, in a module that two containers load': {
      files: app({
        'src/container.ts': container(
          `const module = new ContainerModule(({ bind }) => {
  bind(TYPES.Clock).toConstantValue('mon');
  bind(TYPES.Signup).to(Signup).inTransientScope();
  bind('again').to(Signup);
});
container.loadSync(module);
new Container().loadSync(module);`,
          "{ defaultScope: 'Singleton' }",
          'Container, ContainerModule',
        ).replaceAll(/\bmodule\b/g, 'parts'),
      }),
      prints: APART,
      has: ["  bind(TYPES.Mailer).toDynamicValue(() => new Mailer('smtp')).inTransientScope();"],
    },
    "a test's own container gets the binding too, but not one that rebinds": {
      files: app({
        'src/signup.test.ts': `import 'reflect-metadata';\n${container(`${BIND}\ncontainer.get<Signup>(TYPES.Signup).run('own');`)}`,
        'src/app.test.ts': `
          import { container } from './container.js';
          import { Signup } from './signup.js';
          import { TYPES } from './types.js';

          container.rebindSync(TYPES.Signup).to(Signup);
          container.get<Signup>(TYPES.Signup).run('app');`,
      }),
      prints: APART,
      has: ['@inject(TYPES.Mailer)'],
      probe: ["require('./dist/signup.test'); require('./dist/app.test');", 'smtp 1 own mon\nsmtp 1 app mon'],
    },
    'a class that is bound in a loop has its dependency bound once': {
      files: app({
        'src/container.ts': container(
          "container.bind(TYPES.Clock).toConstantValue('mon');\nfor (const id of [TYPES.Signup, 'other']) {\n  container.bind(id).to(Signup);\n}",
        ),
      }),
      prints: APART,
      has: ['new Container(); container.bind(TYPES.Mailer)'],
    },
    'what only its own file can name stays there, in a function': {
      files: app({
        'src/signup.ts': SIGNUP.replace("'smtp'", 'HOST').replace('@injectable', "const HOST = 'smtp';\n\n@injectable"),
      }),
      prints: APART,
      has: ['export const createSignupMailer = () => new Mailer(HOST);', '.toDynamicValue(createSignupMailer)'],
    },
    'a module with effects loads when it did': {
      files: app({
        'src/mailer.ts':
          "console.log('mailer loads');\nexport class Mailer { constructor(readonly host: string) {} send(to: string): void { console.log(this.host, to); } }",
        'src/signup.ts': `${SIGNUP.replace("private readonly mailer = new Mailer('smtp');", '').replace('this.mailer', 'new Mailer(to)')}console.log('signup loads');`,
      }),
      prints: ['mailer loads', 'signup loads', 'ada ada mon', 'bob bob mon'],
      has: ['.toConstantValue(signupCreateMailer)'],
    },
    'an instance with a then method is not awaited': {
      files: app({
        'src/mailer.ts':
          'export class Mailer { constructor(readonly host: string) {} then(): void {} send(to: string): void { console.log(this.host, to); } }',
      }),
      prints: ['smtp ada mon', 'smtp bob mon'],
      has: ['@inject(TYPES.MailerFactory)'],
    },
    'an enum is a table too, and a symbol that is taken is not reused': {
      files: app({
        'src/types.ts': "export enum TYPES {\n  Clock = 'Mailer',\n  Signup = 'Signup',\n}\n",
      }),
      prints: APART,
      has: ["SignupMailer = 'SignupMailer',"],
    },
    'without a table the token is a string, and an automatic binding has it too': {
      files: {
        'src/signup.ts': SIGNUP.replace(/.*(TYPES|today:).*\n/g, '')
          .replace('inject, ', '')
          .replace('this.today', "'mon'"),
        'src/main.ts': `
          import 'reflect-metadata';
          import { Container } from 'inversify';
          import { Signup } from './signup.js';

          const container = new Container({ autobind: true });
          container.get(Signup).run('ada');
          container.get(Signup).run('bob');`,
      },
      prints: APART,
      has: ["@inject('Mailer')"],
    },
    'a dependency with its own dependencies brings no second table': {
      files: app({
        'src/mailer.ts': `
          import { writeSync } from 'node:fs';

          export class Transport { write(line: string): void { writeSync(1, line + '\\n'); } }

          export class Mailer {
            private readonly transport = new Transport();
            constructor(private readonly host: string) {}
            send(to: string): void { this.transport.write(this.host + ' 1 ' + to); }
          }`,
      }),
      prints: APART,
      has: ['@inject(TYPES.Mailer)', "transport: Symbol.for('transport'),"],
      lacks: ['SERVICES'],
    },
    'nor does a root that the entry point builds': {
      files: app({
        'src/shop.ts': `
          import { Mailer } from './mailer.js';

          export class Shop {
            private readonly mailer = new Mailer('shop');
            sell(host: string): void { this.mailer.send('tea'); new Mailer(host).send('cake'); }
          }`,
        'src/main.ts': `${MAIN.replace('\n\n', "\nimport { Shop } from './shop.js';\n\n")}new Shop().sell('a');`,
      }),
      prints: [...APART, 'shop 1 tea', 'a 1 cake'],
      has: ["container.get<ContainerServices['shop']>(TYPES.shop).sell('a');"],
      lacks: ['SERVICES'],
    },
    'a parameter with a default and no decorator might be filled': {
      files: app({
        'src/signup.ts': SIGNUP.replace('today: string', 'today: string, readonly retries = 3'),
        ...installed('inversify6'),
      }),
      dependencies: { inversify: '6' },
      prints: APART,
      note: 'parameters that the container leaves alone now',
    },
    'a function that binds it twice in one container does not bind its dependency twice': {
      files: app({
        'src/container.ts': container(`${BIND}
function addPlugin(): void {
  container.bind('plugin').to(Signup);
}
addPlugin();
addPlugin();
console.log(container.getAll('plugin').length);`).replace(
          'container.bind(TYPES.Signup).to(Signup);',
          "container.bind(TYPES.Signup).toDynamicValue(() => container.getAll('plugin')[0]);",
        ),
      }),
      prints: ['2', ...APART],
      has: ['new Container(); container.bind('],
    },
    'a class that is also loaded by import() is left': {
      type: 'module',
      files: app({ 'src/main.ts': `${MAIN}console.log(Object.values(await import('./signup.js')).length);` }),
      prints: [...APART, '1'],
      note: 'src/main.ts:8 hands it to code',
    },
    "a function keeps its parameters' types where an older compiler has them on the annotation": {
      compilerOptions: { declaration: true },
      dependencies: { typescript: '4.7.4' },
      files: app({
        'src/signup.ts': SIGNUP.replace("private readonly mailer = new Mailer('smtp');", '').replace(
          'this.mailer',
          "new Mailer(...(['smtp'] as const))",
        ),
      }),
      prints: APART,
      has: ['(...args: ConstructorParameters<typeof Mailer>) => new Mailer(...args)'],
    },
  },
);
