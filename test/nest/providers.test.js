const { testCases } = require('./cases');

const USERS = `@Injectable()
export class Users {
  private readonly mailer = new Mailer();
  greet() { return this.mailer.send(); }
}`;
const booting = (providers, body = 'console.log(app.get(Users).greet());') => `@Module({ providers: ${providers} })
class App {}
export async function run() {
  const app = await boot(App);
  ${body}
}
`;

testCases({
  'a consumer that a test overrides builds nothing': {
    code: `${USERS}
@Module({ providers: [Users] })
class App {}
export async function run() {
  const module = await Test.createTestingModule({ imports: [App] }).overrideProvider(Users).useValue({ greet: () => 'fake' }).compile();
  console.log(module.get(Users).greet());
}
`,
    prints: ['fake'],
    has: 'constructor(private readonly mailer: Mailer)',
  },
  'a consumer that a condition leaves out builds nothing, and needs nothing': {
    code: `@Injectable()
class Settings { host = 'set'; }
@Injectable()
class Reports {
  private readonly mailer: Mailer;
  constructor(settings: Settings) { this.mailer = new Mailer(settings.host); }
  send() { return this.mailer.send(); }
}
${booting('[...(process.env.WITH_REPORTS ? [Reports, Settings] : [])]', "console.log('booted');")}`,
    prints: ['booted'],
    has: 'createMailer(settings.host)',
  },
  'a consumer that a later provider replaces builds nothing': {
    code: `${USERS}\n${booting("[Users, { provide: Users, useValue: { greet: () => 'other' } }]")}`,
    prints: ['other'],
    has: 'constructor(private readonly mailer: Mailer)',
  },
  'a consumer whose list is also mapped into another module is left alone': {
    code: `${USERS}
const SERVICES = [Users];
@Module({ providers: SERVICES })
class Plain {}
${booting('SERVICES.map((it) => ({ provide: it, useClass: it }))', 'console.log(app.get(Users).greet(), Plain.name);')}`,
    prints: ['made local', 'local#1 Plain'],
    has: 'private readonly mailer = new Mailer();',
  },
  'a consumer that a helper builds keeps its default': {
    code: `${USERS}
const SERVICES = [Users];
function build(type: typeof Users) { return new type(); }
${booting('SERVICES', 'for (const type of SERVICES) console.log(new type().greet(), build(Users).greet(), !app);')}`,
    prints: ['made local', 'made local', 'made local', 'local#2 local#3 false'],
    has: 'mailer: Mailer = new Mailer()',
  },
  'a provider in a list that cannot be read is not replaced': {
    code: `${USERS}
const common = (...providers: Nest.Provider[]) => providers;
${booting('[...common(Mailer), Users]', 'console.log(app.get(Users).greet() === app.get(Mailer).send());')}`,
    prints: ['made local', 'made local', 'false'],
    has: '@Inject(USERS_MAILER)',
  },
  "a consumer that a parameter's decorator names is migrated": {
    code: `${USERS}
@Injectable()
class Admin {
  constructor(@Inject(Users) users: { greet(): string }) { console.log(users.greet()); }
}
${booting('[Users, Admin]', '')}`,
    prints: ['made local', 'local#1'],
    has: 'constructor(private readonly mailer: Mailer)',
  },
  'a class from a barrel in a cycle is not named while it loads': {
    code: `import { Mailer } from './index.js';
import { Users } from './index.js';
${booting('[Users]')}`,
    files: {
      'index.ts': "export * from './users.js';\nexport * from './mailer.js';\n",
      'mailer.ts': 'export class Mailer {\n  private sent = 0;\n  send() { return ++this.sent; }\n}\n',
      'users.ts': `import { Injectable } from '@nestjs/common';\nimport { Mailer } from './index.js';\n${USERS}\n`,
    },
    prints: ['1'],
    has: 'usersMailerFactoryProvider]',
  },
  'a hook that a constructor assigns is not called': {
    code: `export class Mailer {
  [name: string]: unknown;
  constructor() { this.onModuleInit = () => console.log('hook'); }
  send() { return ++made; }
}
${USERS}\n${booting('[Users]')}`,
    prints: ['1'],
    has: 'useValue: () => new Mailer()',
  },
  'an optional property stays empty': {
    code: `${USERS}
@Injectable()
class Audit {
  @Optional() @Inject(Mailer) readonly mailer?: Mailer;
}
${booting('[Users, Audit]', 'console.log(app.get(Audit).mailer);')}`,
    prints: ['made local', 'undefined'],
    has: '@Inject(USERS_MAILER)',
  },
  'an optional item of a shared inject list stays empty': {
    code: `${USERS}
const NEEDS = [{ token: Mailer, optional: true }];
${booting("[Users, { provide: 'has', useFactory: (it?: Mailer) => !!it, inject: NEEDS }]", "console.log(app.get('has'));")}`,
    prints: ['made local', 'false'],
    has: '@Inject(USERS_MAILER)',
  },
  'a dependency with dependencies of its own is built with new': {
    code: `export class Transport {
  private sent = 0;
  send() { return ++this.sent; }
}
@Injectable()
export class Mailer {
  private readonly transport = new Transport();
  send() { return this.transport.send(); }
}
${USERS}
@Module({ providers: [Mailer] })
class Mail {}
@Module({ imports: [Mail], providers: [Users] })
class App {}
export async function run() {
  console.log((await boot(App)).get(Users).greet());
}
`,
    prints: ['1'],
    has: 'useFactory: () => new Mailer()',
  },
  "a dependency's decorated parameter keeps its default": {
    code: `export class Mailer {
  constructor(@Inject('host') private readonly host = 'default') {}
  send() { return this.host + ++made; }
}
${USERS}\n${booting("[Users, { provide: 'host', useValue: 'injected' }]")}`,
    prints: ['default1'],
    has: 'useFactory: () => new Mailer()',
  },
  "a base class's token does not reach the new parameter": {
    code: `export class Mailer {
  private sent = 0;
  send() { return ++this.sent; }
}
class Base {
  constructor(@Inject('name') readonly name: string) {}
}
@Injectable()
export class Users extends Base {
  private readonly mailer = new Mailer();
  constructor() { super('users'); }
  greet() { return this.mailer.send(); }
}
${booting("[Users, { provide: 'name', useValue: 'given' }]")}`,
    prints: ['1'],
    has: '@Inject(Mailer) private readonly mailer',
  },
  'a private parameter that is read with brackets stays': {
    code: `@Injectable()
class Settings { host = 'set'; }
@Injectable()
export class Users {
  private readonly mailer: Mailer;
  constructor(private readonly settings: Settings) { this.mailer = new Mailer(settings.host); }
  greet() { return this.mailer.send(); }
}
${booting('[Users, Settings]', "console.log(app.get(Users)['settings'].host);")}`,
    prints: ['made set', 'set'],
    has: 'inject: [Settings]',
  },
  "a parameter that the project's own decorator makes transient is not built again": {
    code: `const Fresh = () => Nest.applyDecorators(Injectable({ scope: Scope.TRANSIENT }));
@Fresh()
class Settings { host = 'set'; }
export class Mailer {
  constructor(readonly settings: Settings) {}
  send() { return ++made; }
}
@Injectable()
export class Users {
  private readonly mailer: Mailer;
  constructor(private readonly settings: Settings) { this.mailer = new Mailer(settings); }
  greet() { return [this.mailer.send(), this.mailer.settings === this.settings].join(); }
}
${booting('[Users, Settings]')}`,
    prints: ['1,true'],
    has: 'createMailer(settings)',
  },
  "a dependency's own scope is overruled": {
    code: `@Injectable({ scope: Scope.TRANSIENT })
export class Mailer { send() { return ++made; } }
${USERS}\n${booting('[Users]')}`,
    prints: ['1'],
    has: '{ provide: Mailer, useClass: Mailer, scope: Scope.DEFAULT }',
  },
});
