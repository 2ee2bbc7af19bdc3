const { testCases } = require('./support');

const main = (body) => `import 'reflect-metadata';
import { Container } from 'typedi';
import { Signup } from './signup.js';

${body}
`;
const signup = (options = '{ transient: true }') => `import { Service } from 'typedi';
import { Mailer } from './mailer.js';

@Service(${options})
export class Signup {
  private readonly mailer = new Mailer('smtp');

  run(to: string): void {
    this.mailer.send(to);
  }

  alert(host: string): void {
    new Mailer(host).send('ops');
  }
}
`;
const TWICE = "Container.get(Signup).run('ada');\nContainer.get(Signup).run('bob');";

testCases(
  { dependencies: { typedi: '^0.10.0', 'reflect-metadata': '0.2' } },
  {
    'each service gets its own instance, also after a reset': {
      files: {
        'src/signup.ts': signup(),
        'src/main.ts': main(`${TWICE}\nContainer.reset();\nContainer.get(Signup).alert('a');`),
      },
      prints: ['smtp 1 ada', 'smtp 1 bob', 'a 1 ops'],
      has: [
        "Container.set({ id: SIGNUP_MAILER, factory: () => new Mailer('smtp'), transient: true });",
        '@Inject(SIGNUP_MAILER) private readonly mailer: Mailer,',
      ],
      probe: [
        `require('reflect-metadata');
        const { Container } = require('typedi');
        const { Signup, SIGNUP_MAILER } = require('./dist/signup');
        Container.set(SIGNUP_MAILER, { send: (to) => console.log('fake', to) });
        Container.get(Signup).run('x');`,
        'fake x',
      ],
    },
    'and in a scope, which would keep a transient': {
      files: {
        'src/signup.ts': signup(''),
        'src/main.ts': main(`const scope = Container.of('request');
scope.get(Signup).run('ada');
scope.remove(Signup);
scope.get(Signup).run('bob');`),
      },
      prints: ['smtp 1 ada', 'smtp 1 bob'],
      has: ['global: true'],
    },
    'without emitted types the container would pass itself': {
      compilerOptions: { emitDecoratorMetadata: false },
      files: { 'src/signup.ts': signup(), 'src/main.ts': main(TWICE) },
      prints: ['smtp 1 ada', 'smtp 1 bob'],
      note: 'its tsconfig may not emit them',
    },
    "a base class's tokens would apply to the new parameters": {
      files: {
        'src/signup.ts': `
          import { Container, Inject, Service } from 'typedi';
          import { Mailer } from './mailer.js';

          Container.set('greeting', 'hi');
          class Base { constructor(@Inject('greeting') readonly greeting: string) {} }

          @Service()
          export class Signup extends Base {
            private readonly mailer = new Mailer();
            constructor() { super('hello'); }
            run(to: string): void { this.mailer.send(this.greeting + ' ' + to); }
          }`,
        'src/main.ts': main("Container.get(Signup).run('ada');"),
      },
      prints: ['local 1 hello ada'],
      note: '`@inject`s of Base',
    },
    "the program's other roots go into the same container, and not into a service's file": {
      files: {
        'src/signup.ts': signup(),
        'src/shop.ts': `
          import { Mailer } from './mailer.js';

          export class Shop {
            private readonly mailer = new Mailer('shop');
            sell(): void { this.mailer.send('tea'); }
          }`,
        'src/main.ts': main(`${TWICE}\nnew Shop().sell();`).replace('\n\n', "\nimport { Shop } from './shop.js';\n\n"),
      },
      prints: ['smtp 1 ada', 'smtp 1 bob', 'shop 1 tea'],
      has: ['container.get(TOKENS.shop).sell()', "shop: new Token('shop')"],
      probe: [
        "require('reflect-metadata'); require('typedi').Container.get(require('./dist/container').TOKENS.shop).sell()",
        'shop 1 tea',
      ],
    },
  },
);
