const { testCases } = require('./support');

const main = (body, names = 'Signup') => `import 'reflect-metadata';
import { container } from 'tsyringe';
import { ${names} } from './signup.js';

${body}
`;
const TWICE = "container.resolve(Signup).run('ada');\ncontainer.resolve(Signup).run('bob');";
const signup = (
  members = "private readonly mailer = new Mailer('smtp');",
  head = '@injectable()',
) => `import { injectable } from 'tsyringe';
import { Mailer } from './mailer.js';

${head}
export class Signup {
  ${members}

  run(to: string): void {
    this.mailer.send(to);
  }
}
`;
const APART = ['smtp 1 ada', 'smtp 1 bob'];
const plainMailer = (more = '') => `export class Mailer {
  private sent = 0;
  send(to: string): void { console.log(++this.sent, to); }
  ${more}
}`;

testCases(
  { dependencies: { tsyringe: '^4.10.0', 'reflect-metadata': '0.2' } },
  {
    'a token and a factory keep the instances apart, and a test can replace them': {
      files: { 'src/signup.ts': signup(), 'src/main.ts': main(TWICE) },
      prints: APART,
      has: [
        "container.register(SIGNUP_MAILER, { useFactory: () => new Mailer('smtp') });",
        'constructor(@inject(SIGNUP_MAILER) private readonly mailer: Mailer) {}',
      ],
      probe: [
        `require('reflect-metadata');
        const { Signup, SIGNUP_MAILER } = require('./dist/signup');
        const child = require('tsyringe').container.createChildContainer();
        child.register(SIGNUP_MAILER, { useValue: { send: (to) => console.log('fake', to) } }).resolve(Signup).run('x');`,
        'fake x',
      ],
    },
    'a parameter that its decorator makes too long gets a line of its own': {
      files: {
        'src/signup.ts': signup().replaceAll(/(?<=readonly |this\.)mailer/g, 'mailerForWelcomeMessages'),
        'src/main.ts': main(TWICE),
      },
      prints: APART,
      has: ['constructor(\n@inject(SIGNUP_MAILER_FOR_WELCOME_MESSAGES) private readonly'],
    },
    'the class is its own token where that will do': {
      type: 'module',
      files: {
        'src/mailer.ts': plainMailer(),
        'src/signup.ts': signup('private mailer = new Mailer();'),
        'src/main.ts': main(TWICE),
      },
      prints: ['1 ada', '1 bob'],
      has: ['constructor(@inject(Mailer) private mailer: Mailer) {}'],
      lacks: ['register'],
    },
    'but not once it is registered as a singleton': {
      files: {
        'src/mailer.ts': plainMailer(),
        'src/signup.ts': signup('private mailer = new Mailer();'),
        'src/main.ts': `import { Mailer } from './mailer.js';\n${main(`container.registerSingleton(Mailer);\n${TWICE}`)}`,
      },
      prints: ['1 ada', '1 bob'],
      has: ['@inject(SIGNUP_MAILER)'],
    },
    'nor if the container would dispose of it': {
      files: {
        'src/mailer.ts': plainMailer("dispose(): void { console.log('disposed'); }"),
        'src/signup.ts': signup('private mailer = new Mailer();'),
        'src/main.ts': main(`${TWICE}\nvoid container.dispose();`),
      },
      prints: ['1 ada', '1 bob'],
      has: ['@inject(SIGNUP_MAILER)'],
    },
    'a class that is also built with new keeps its defaults, and one built per call is a function': {
      files: {
        'src/signup.ts': signup(
          "private readonly mailer = new Mailer('smtp');\n  alert(host: string): void { new Mailer(host).send('ops'); }",
        ),
        'src/main.ts': main("container.clearInstances();\ncontainer.resolve(Signup).alert('a');"),
        'src/signup.test.ts': "import { Signup } from './signup.js';\nnew Signup().run('ada');",
      },
      prints: ['a 1 ops'],
      has: ["private readonly mailer: Mailer = new Mailer('smtp')", "this.createMailer(host).send('ops')"],
      probe: ["require('reflect-metadata'); require('./dist/signup.test');", 'smtp 1 ada'],
    },
    'what is built from an injected transient gets that very instance': {
      files: {
        'src/signup.ts': `
          import { injectable } from 'tsyringe';
          import { Mailer } from './mailer.js';

          let made = 0;
          export class Config { host = 'host' + ++made; }

          @injectable()
          export class Signup {
            readonly mailer: Mailer;
            constructor(readonly config: Config) {
              this.mailer = new Mailer(config.host);
            }
            run(to: string): void { this.mailer.send(to + ' ' + this.config.host); }
          }`,
        'src/main.ts': main(TWICE),
      },
      prints: ['host1 1 ada host1', 'host2 1 bob host2'],
      has: ['this.mailer = createMailer(config.host)'],
    },
    'after reset() the default stands in': {
      files: { 'src/signup.ts': signup(), 'src/main.ts': main(`container.reset();\n${TWICE}`) },
      prints: APART,
      has: ["@inject(SIGNUP_MAILER, { isOptional: true }) private readonly mailer: Mailer = new Mailer('smtp')"],
    },
    'which an older version cannot do': {
      dependencies: { tsyringe: '^4.4.0' },
      files: { 'src/signup.ts': signup(), 'src/main.ts': main(`container.reset();\n${TWICE}`) },
      prints: APART,
      note: 'src/main.ts:5 clears the container',
    },
    'a registered class without a decorator gains one, also through a helper': {
      files: {
        'src/signup.ts': signup(undefined, '').replace(/^import.*\n/, ''),
        'src/other.ts': "import { injectable } from 'tsyringe';\n@injectable()\nexport class Other {}",
        'src/main.ts': main(`function add(type: new () => Signup): void { container.register('signup', type); }
for (const type of [Signup]) add(type);
container.resolve<Signup>('signup').run('ada');`),
      },
      prints: ['smtp 1 ada'],
      has: ['@injectable() export class Signup', '@inject(SIGNUP_MAILER)'],
      probe: ["console.log(typeof require('./dist/signup').Signup)", 'function'],
    },
    'a dependency that is declared below its user is not named by the metadata': {
      files: {
        'src/signup.ts': `${signup('private mailer = new Mailer();').replace(/^import { Mailer.*\n/m, '')}\n${plainMailer()}`,
        'src/main.ts': main(TWICE),
      },
      prints: ['1 ada', '1 bob'],
      has: ['createMailer: () => Mailer'],
    },
    'a class with a subclass is left': {
      files: {
        'src/signup.ts': `${signup()}@injectable()\nexport class Trial extends Signup {}`,
        'src/main.ts': main("container.resolve(Trial).run('ada');", 'Trial'),
      },
      prints: ['smtp 1 ada'],
      note: 'Trial extends it',
    },
    'so is one that is registered as a value, for other code to build': {
      files: {
        'src/signup.ts': signup(),
        'src/main.ts': main(`container.register('type', { useValue: Signup });
Reflect.construct(container.resolve<typeof Signup>('type'), [{}]).run('ada');`),
      },
      prints: ['smtp 1 ada'],
      note: 'src/main.ts:5 hands it to code',
    },
    'a private static member is read inside the class': {
      files: {
        'src/signup.ts': signup(
          "private static HOST = 'smtp';\n  private mailer = new Mailer(Signup.HOST);",
        ).replaceAll('\n', '\r\n'),
        'src/main.ts': main(TWICE),
      },
      prints: APART,
      has: ['this.mailer = createMailer(Signup.HOST);'],
    },
    'a copy that is built from the constructor of an instance needs the default': {
      files: {
        'src/signup.ts': signup(),
        'src/main.ts': main(
          "const copy = (it: any) => new it.constructor();\ncopy(container.resolve(Signup)).run('ada');",
        ),
      },
      prints: ['smtp 1 ada'],
      has: ["mailer: Mailer = new Mailer('smtp')"],
    },
    'so does a class that the container knows only as the type of a parameter': {
      files: {
        'src/signup.ts': `${signup(undefined, '')}@injectable()\nexport class Shop { constructor(readonly signup: Signup) {} }`,
        'src/main.ts': main("container.resolve(Shop).signup.run('ada');\nnew Signup().run('bob');", 'Shop, Signup'),
      },
      prints: APART,
      has: ["mailer = new Mailer('smtp')"],
    },
    'an imported instance is registered as it is': {
      options: { imports: true },
      files: {
        'src/shared.ts': "import { Mailer } from './mailer.js';\nexport const mailer = new Mailer('smtp');",
        'src/signup.ts': signup('')
          .replace(/import { Mailer.*/, "import { mailer } from './shared.js';")
          .replace('this.mailer', 'mailer'),
        'src/main.ts': main(TWICE),
      },
      prints: ['smtp 1 ada', 'smtp 2 bob'],
      has: ['@inject(SIGNUP_MAILER) private readonly mailer: Mailer)'],
    },
  },
);
