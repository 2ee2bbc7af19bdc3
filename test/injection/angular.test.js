const { testCases } = require('./support');

/** A root injector without a browser, as TestBed makes one for each test. */
const BED = `import 'reflect-metadata';
import '@angular/compiler';
import { ErrorHandler, NgModule, createPlatformFactory, platformCore, provideZonelessChangeDetection } from '@angular/core';
import { TestBed, TestComponentRenderer } from '@angular/core/testing';
import { ɵINJECTOR_SCOPE } from '@angular/core';

@NgModule({ providers: [ErrorHandler, TestComponentRenderer, provideZonelessChangeDetection(), { provide: ɵINJECTOR_SCOPE, useValue: 'root' }] })
class Root {}

TestBed.initTestEnvironment(Root, createPlatformFactory(platformCore, 'test')());
export { TestBed };
`;
const app = (signup, body, names = '') => ({
  'src/bed.ts': BED,
  'src/signup.ts': signup,
  'src/main.ts': `import './bed.js';\nimport './signup.spec.js';\n`,
  'src/signup.spec.ts': `${names && `import { ${names} } from '@angular/core';\n`}import { TestBed } from '@angular/core/testing';
import { Signup } from './signup.js';

${body}
`,
});
const signup = ({
  options = "{ providedIn: 'root' }",
  asks = '',
  names = '',
}) => `import { Injectable${names} } from '@angular/core';
import { Mailer } from './mailer.js';

@Injectable({ providedIn: 'root' })
export class Clock {
  today = 'mon';
}

@Injectable(${options})
export class Signup {
  ${asks}
  private readonly mailer = new Mailer('smtp');

  run(to: string): void {
    this.mailer.send(to);
  }

  alert(host: string): void {
    new Mailer(host).send('ops');
  }
}
`;
const INJECTS = { asks: 'readonly clock = inject(Clock);', names: ', inject' };
const TAKES = { asks: 'constructor(readonly clock: Clock) {}' };
const TWO_TESTS = `TestBed.configureTestingModule({ providers: [Signup] });
TestBed.inject(Signup).run('ada');
TestBed.inject(Signup).alert('a');
TestBed.resetTestingModule();
TestBed.inject(Signup).run('bob');`;
const TWO_INJECTORS = `for (const to of ['ada', 'bob'])
  createEnvironmentInjector([Signup], TestBed.inject(EnvironmentInjector)).get(Signup).run(to);`;
const APART = ['smtp 1 ada', 'smtp 1 bob'];

testCases(
  { type: 'module', dependencies: { '@angular/core': '^20.0.0' } },
  {
    'a class that calls inject() asks where the new was': {
      files: app(signup(INJECTS), TWO_TESTS),
      prints: ['smtp 1 ada', 'a 1 ops', 'smtp 1 bob'],
      has: [
        "new InjectionToken('SIGNUP_MAILER', { providedIn: 'root', factory: () => new Mailer('smtp'), });",
        `readonly clock = inject(Clock);
        private readonly createMailer = inject(SIGNUP_MAILER_FACTORY);
        private readonly mailer = inject(SIGNUP_MAILER);`,
      ],
      probe: [
        `import('./dist/bed.js').then(async ({ TestBed }) => {
          const { Signup, SIGNUP_MAILER } = await import('./dist/signup.js');
          TestBed.overrideProvider(SIGNUP_MAILER, { useValue: { send: (to) => console.log('fake', to) } });
          TestBed.inject(Signup).run('x');
        })`,
        'fake x',
      ],
    },
    'one with parameters gains more, and keeps the defaults for a test that uses new': {
      files: app(signup(TAKES), `TestBed.inject(Signup).run('ada');\nnew Signup({ today: 'tue' }).run('bob');`),
      prints: APART,
      has: [
        '@Inject(SIGNUP_MAILER_FACTORY) private readonly createMailer = (host?: string): Mailer => new Mailer(host)',
      ],
    },
    'where several injectors build it, each still has its own instance': {
      files: app(signup(INJECTS), TWO_INJECTORS, 'createEnvironmentInjector, EnvironmentInjector'),
      prints: APART,
      has: ["private readonly mailer = inject(SIGNUP_MAILER_FACTORY)('smtp');"],
    },
    'an instance with ngOnDestroy is not handed to the injector': {
      files: {
        ...app(signup(INJECTS), "TestBed.inject(Signup).run('ada');\nTestBed.resetTestingModule();"),
        'src/mailer.ts': `export class Mailer {
          constructor(readonly host: string) {}
          send(to: string): void { console.log(this.host, to); }
          ngOnDestroy(): void { console.log('destroyed'); }
        }`,
      },
      prints: ['smtp ada'],
      has: ["inject(SIGNUP_MAILER_FACTORY)('smtp')"],
    },
    'a subclass needs no change, and shares nothing': {
      files: app(
        `${signup(INJECTS)}\n@Injectable({ providedIn: 'root' })\nexport class Trial extends Signup {}`,
        "import { Trial } from './signup.js';\nTestBed.inject(Signup).run('ada');\nTestBed.inject(Trial).run('bob');",
      ),
      prints: APART,
      has: ["inject(SIGNUP_MAILER_FACTORY)('smtp')"],
    },
    'an injector without a root knows no root token': {
      files: app(
        signup({ options: '' }),
        "Injector.create({ providers: [Signup] }).get(Signup).run('ada');\nvoid TestBed;",
        'Injector',
      ),
      prints: ['smtp 1 ada'],
      note: 'puts it in an injector that has no root',
    },
    'a provider in a constant is followed under each of its keys': {
      files: {
        ...app(signup({}), 'TestBed.inject(Signup);'),
        'src/main.ts': `import './bed.js';
import { Signup } from './signup.js';

const provider = { provide: Signup, useClass: Signup };
(Object.values(provider).map((it) => Reflect.construct(it, []))[1] as Signup).run('ada');
`,
      },
      prints: ['smtp 1 ada'],
      note: 'src/main.ts:4',
    },
    'a provider with deps would leave the new parameter out': {
      files: app(
        signup({}),
        "TestBed.configureTestingModule({ providers: [{ provide: Signup, deps: [] }] }).inject(Signup).run('ada');",
      ),
      prints: ['smtp 1 ada'],
      note: 'lists the arguments to build it with',
    },
    'nor does the platform': {
      files: app(signup({ options: "{ providedIn: 'platform' }" }), "TestBed.inject(Signup).run('ada');"),
      prints: ['smtp 1 ada'],
      note: 'puts it in an injector that has no root',
    },
  },
);
