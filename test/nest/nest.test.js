const { INJECTION_REFUSALS } = require('../../dist/containers/injection/refusals');
const { makeProject, runCli, runProgram, unnew } = require('../support');
const { migrated, nestProject, serving } = require('./support');

const USERS = `import { Injectable } from '@nestjs/common';
import { Mailer } from './mailer.js';

@Injectable()
export class UsersService {
  private readonly mailer = new Mailer();

  greet(): string {
    return this.mailer.send('ann');
  }
}
`;

const SHOP = {
  'src/users.service.ts': USERS,
  'src/app.controller.ts': `import { Controller, Get, Logger } from '@nestjs/common';
import { Mailer } from './mailer.js';
import { UsersService } from './users.service.js';

@Controller()
export class AppController {
  private readonly logger = new Logger(AppController.name);
  private readonly mailer = new Mailer();

  constructor(private readonly users: UsersService) {}

  @Get()
  index(): string {
    this.logger.log('index');
    return \`\${this.users.greet()}, \${this.mailer.send('bob')}\`;
  }
}
`,
  'src/app.module.ts': `import { Module } from '@nestjs/common';
import { AppController } from './app.controller.js';
import { UsersService } from './users.service.js';

@Module({
  controllers: [AppController],
  providers: [UsersService],
})
export class AppModule {}
`,
  'src/main.ts': serving('/'),
};

const replacing = (file, from, to) => ({ ...SHOP, [file]: SHOP[file].replace(from, to) });

test.each(['commonjs', 'module'])('each consumer gets its own instance from the module (%s)', (type) => {
  const { project, output } = migrated(SHOP, { type });
  expect(output).toBe('local#1 to ann, local#2 to bob\n');
  expect(project.read('src/users.service.ts')).toContain('  constructor(private readonly mailer: Mailer) {}\n');
  expect(project.read('src/app.controller.ts')).toContain('private readonly logger = new Logger(AppController.name);');
  expect(project.read('src/app.module.ts')).toContain(
    'providers: [UsersService, { provide: Mailer, useClass: Mailer, scope: Scope.TRANSIENT }],',
  );
  expect(project.read('src/mailer.ts')).not.toContain('@');
});

test('lift alone leaves the classes, and wire after it equals migrate', () => {
  const [stepwise, atOnce] = [nestProject(SHOP), nestProject(SHOP)];
  expect(unnew(stepwise, 'lift', '--no-verify')).toBe('');
  const diff = unnew(stepwise, 'wire', '--no-verify');
  expect(diff).toContain('Scope.TRANSIENT');
  expect(unnew(atOnce, 'migrate')).toBe(diff);
});

test('a sole user needs no scope, a later run keeps instances apart, and a lifetime can be chosen', () => {
  const { project } = migrated(SHOP, { args: ['--class', 'UsersService'] });
  expect(project.read('src/app.controller.ts')).toContain('new Mailer()');
  expect(project.read('src/app.module.ts')).toContain('providers: [UsersService, Mailer],');
  unnew(project, 'migrate', '--write', '--no-verify');
  expect(project.read('src/app.controller.ts')).toContain('@Inject(');
  expect(runProgram(project)).toBe('local#1 to ann, local#2 to bob\n');

  const config = { container: { services: { Mailer: { lifetime: 'singleton' } }, dotenv: true } };
  const shared = nestProject({ ...SHOP, 'unnew.config.json': config });
  expect(runCli(shared, ['migrate', '--write', '--no-verify']).stderr).toContain('cannot express container.dotenv');
  expect(shared.read('src/app.module.ts')).toContain('providers: [UsersService, Mailer],');
  expect(runProgram(shared)).toBe('local#1 to ann, local#1 to bob\n');
});

test('keeps arguments, declared interfaces and per-call sites', () => {
  const { project } = migrated({
    ...SHOP,
    'src/app.module.ts': SHOP['src/app.module.ts']
      .replace('[UsersService]', '[UsersService, Settings]')
      .replace('{ UsersService }', '{ Settings, UsersService }'),
    'src/sender.ts': 'export interface Sender {\n  send(to: string): string;\n}\n',
    'src/users.service.ts': `import { Injectable } from '@nestjs/common';
import { Mailer } from './mailer.js';
import { Sender } from './sender.js';

const BACKUP = 'backup';

@Injectable()
export class Settings {
  readonly host = 'configured';
}

/** Greets people. */
@Injectable()
export class UsersService {
  private readonly primary: Mailer;
  private readonly backup: Sender;

  constructor(settings: Settings) {
    this.primary = new Mailer(settings.host + settings.host);
    this.backup = new Mailer(BACKUP);
  }

  greet(host = 'once'): string {
    return [this.primary, this.backup].map((it) => it.send('ann')).join().replace(/#\\d/g, '') + new Mailer(host).send('cy');
  }
}
`,
    'src/main.ts': serving('/', '/'),
  });
  const service = project.read('src/users.service.ts');
  expect(service).toContain(
    'useFactory: (settings: Settings) => new Mailer(settings.host + settings.host),\n  inject: [Settings]',
  );
  expect(service).toContain('@Inject(USERS_BACKUP) private readonly backup: Sender');
  expect(service).toMatch(
    /@Inject\(USERS_MAILER_FACTORY\) private readonly createMailer: \(host\??: string\) => Mailer/,
  );
  expect(service).toContain('/** Greets people. */\n@Injectable()');
  expect(service).not.toMatch(/constructor\(\s*settings/);
});

test('a dependency still waits for what an injected provider sets up', () => {
  const { output } = migrated({
    ...SHOP,
    'src/app.module.ts': SHOP['src/app.module.ts'].replace(
      '[UsersService]',
      "[UsersService, { provide: 'ready', useFactory: async () => { await new Promise((done) => setTimeout(done)); process.env.MAIL = 'loaded'; } }]",
    ),
    'src/users.service.ts': USERS.replace('{ Injectable }', '{ Inject, Injectable }').replace(
      'new Mailer();',
      "new Mailer(process.env.MAIL);\n\n  constructor(@Inject('ready') _ready: unknown) {}",
    ),
  });
  expect(output).toMatch(/^loaded#/);
});

test('the report gives the verdicts that migrate acts on', () => {
  const { sites } = JSON.parse(unnew(nestProject(SHOP), 'report', '--format', 'json'));
  expect(sites.map(({ owner, target, verdict }) => `${owner} ${target} ${verdict}`)).toEqual([
    'AppController Logger keep',
    'AppController Mailer inject',
    'UsersService Mailer inject',
  ]);
});

test('services lists the providers of each module', () => {
  const project = nestProject(SHOP);
  unnew(project, 'migrate', '--write', '--no-verify');
  expect(JSON.parse(unnew(project, 'services', '--format', 'json')).containers).toMatchObject([
    {
      file: 'src/app.module.ts',
      library: 'nest',
      services: [
        { id: 'AppController', arguments: ['@UsersService', '@Mailer'] },
        { id: 'Mailer', lifetime: 'transient', users: ['UsersService', 'AppController'] },
        { id: 'UsersService', lifetime: 'singleton', classFile: 'src/users.service.ts' },
      ],
    },
  ]);
});

test('callers with new and testing modules still work, and a test can swap the dependency', () => {
  const spec = (override) => `import { Test } from '@nestjs/testing';
import { UsersService } from './users.service.js';
${override && "import { Mailer } from './mailer.js';"}

void Test.createTestingModule({ providers: [UsersService] })${override}
  .compile()
  .then((module) => console.log(module.get(UsersService).greet(), new UsersService().greet()));
`;
  const { project } = migrated({ ...SHOP, 'src/users.spec.ts': spec('') });
  expect(runProgram(project, 'dist/users.spec.js')).toBe('local#1 to ann local#2 to ann\n');
  project.write({
    'src/users.spec.ts': spec(".overrideProvider(Mailer).useValue({ send: () => 'fake' })").replace(
      '[UsersService]',
      '[UsersService, Mailer]',
    ),
  });
  expect(runProgram(project, 'dist/users.spec.js')).toBe('fake local#1 to ann\n');
});

test.each([
  ['request-scoped', 'REQUEST'],
  ['transient', 'TRANSIENT'],
])('a %s consumer still builds one for each of its instances', (_name, scope) => {
  const { project } = migrated({
    ...SHOP,
    'src/users.service.ts': USERS.replace('{ Injectable }', '{ Injectable, Scope }').replace(
      'Injectable()',
      `Injectable({ scope: Scope.${scope} })`,
    ),
    'src/app.module.ts': `import { Controller, Get, Module } from '@nestjs/common';
import { UsersService } from './users.service.js';
@Controller('a')
class A {
  constructor(private users: UsersService) {}
  @Get() index() { return this.users.greet(); }
}
@Controller('b')
class B {
  constructor(private users: UsersService) {}
  @Get() index() { return this.users.greet(); }
}
@Module({ controllers: [A, B], providers: [UsersService] })
export class AppModule {}
`,
    'src/app.controller.ts': null,
    'src/main.ts': serving('/a', '/b', '/a'),
  });
  expect(project.read('src/users.service.ts')).toContain('constructor(');
});

test('a class that is a provider already is not shared, and its hooks do not run again', () => {
  const { project, output } = migrated({
    ...SHOP,
    'src/outbox-client.ts': `import { Injectable } from '@nestjs/common';
@Injectable()
export class OutboxClient {
  onModuleInit() { console.log('hook'); }
  flush() { console.log('flush'); }
}
`,
    'src/users.service.ts': USERS.replace(
      '\n\n  greet(): string {',
      '\n  private readonly outbox = new OutboxClient();\n\n  greet(): string {\n    this.outbox.flush();',
    ).replace('\n', "\nimport { OutboxClient } from './outbox-client.js';\n"),
    'src/app.controller.ts': SHOP['src/app.controller.ts']
      .replace('  private readonly mailer = new Mailer();\n', '')
      .replace('UsersService) {}', 'UsersService, private readonly mailer: Mailer) {}'),
    'src/app.module.ts': SHOP['src/app.module.ts']
      .replace('[UsersService]', '[Mailer, UsersService]')
      .replace('\n', "\nimport { Mailer } from './mailer.js';\n"),
  });
  expect(output).toBe('flush\nlocal#1 to ann, local#2 to bob\n');
  expect(project.read('src/users.service.ts')).not.toMatch(/= new \w+\(\);/);
});

test('reaches guards, middleware, shared lists and dynamic modules', () => {
  const holder = (name, member) => `@Injectable()
export class ${name} {
  private readonly mailer = new Mailer('${name}');
  ${member}
}`;
  const say = "console.log(this.mailer.send('x').replace(/#\\d/, ''));";
  const { project } = migrated({
    'src/parts.ts': `import { Injectable } from '@nestjs/common';
import { Mailer } from './mailer.js';
${holder('Guard', `canActivate() { ${say} return true; }`)}
${holder('Middleware', `use(_request: unknown, _response: unknown, next: () => void) { ${say} next(); }`)}
${holder('Handler', `onModuleInit() { ${say} }`)}
${holder('Dynamic', `onApplicationBootstrap() { ${say} }`)}
export const HANDLERS = [Handler];
`,
    'src/index.ts': "export * from './parts.js';\n",
    'src/app.module.ts': `import { Controller, Get, Module, UseGuards, type MiddlewareConsumer } from '@nestjs/common';
import { Dynamic, Guard, HANDLERS, Middleware } from './index.js';
@Controller()
class Home {
  @UseGuards(Guard) @Get() index() { return 'home'; }
}
@Module({ controllers: [Home] })
class HomeModule {}
@Module({})
class JobsModule {
  static register() {
    return { module: JobsModule, providers: [{ provide: 'job', useClass: Dynamic }] };
  }
}
@Module({ imports: [HomeModule, JobsModule.register()], providers: HANDLERS })
export class AppModule {
  configure(consumer: MiddlewareConsumer) { consumer.apply(Middleware).forRoutes(Home); }
}
`,
    'src/main.ts': serving('/'),
  });
  expect(project.read('src/parts.ts').match(/constructor\(/g)).toHaveLength(4);
});

test.each([
  [
    'is handed to unknown code',
    {
      'src/other.ts':
        "import { UsersService } from './users.service.js';\nexport const later = (make: (it: unknown) => void) => make(UsersService);\n",
    },
    'src/other.ts:2 hands it to code',
  ],
  [
    'is in a namespace that is listed whole',
    { 'src/other.ts': "import * as all from './users.service.js';\nexport const list = Object.values(all);\n" },
    'src/other.ts:2 hands it to code',
  ],
  [
    'is loaded later',
    {
      'src/other.ts':
        "export const load = async () => [(await import('./users.service.js')).UsersService];\nvoid load().then(console.log);\n",
    },
    'src/other.ts:1 hands it to code',
  ],
  [
    'has a subclass',
    {
      'src/other.ts':
        "import { UsersService } from './users.service.js';\nexport class Admins extends UsersService {}\n",
    },
    'Admins extends it',
  ],
  [
    'is in no module',
    replacing('src/app.module.ts', '[UsersService]', '[{ provide: UsersService, useValue: {} }]'),
    'no module lists it',
  ],
])('a class that %s is left, with the reason', (_name, files, reason) => {
  const { stdout, stderr } = runCli(nestProject({ ...SHOP, ...files }), ['wire', '--no-verify']);
  expect(stderr).toContain(`UsersService (src/users.service.ts) is left as it is, because ${reason}`);
  const [, code] = /is left as it is, because .*\. \[([a-z-]+)\]/.exec(stderr);
  expect(stderr).toContain(`For [${code}]: ${INJECTION_REFUSALS[code].remedy}`);
  expect(stdout).not.toContain('a/src/users.service.ts');
  expect(stdout).toContain('a/src/app.controller.ts');
});

test('without modules, --container nest says so', () => {
  const { status, stderr } = runCli(makeProject({ 'main.js': 'class A {}\nnew A();\n' }), [
    'wire',
    '--container',
    'nest',
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^unnew: .*no `@Module`.*--container plain\n$/)]);
});
