const { analyse, apply, plan } = require('../../dist');
const { makeProject, runCli, runProgram, unnew } = require('../support');

const FILES = {
  'src/console.d.ts': 'declare var console: { log(...values: unknown[]): void };\n',
  'src/template-store.ts': `export class TemplateStore {
  private readonly greeting = 'hello';

  load(): string {
    return this.greeting;
  }
}
`,
  'src/mailer.ts': `import { TemplateStore } from './template-store';

/** Sends mail. */
export class Mailer {
  private sent = 0;

  send(templates: TemplateStore): void {
    console.log(templates.load(), ++this.sent);
  }

  reset(): void {
    this.sent = 0;
  }
}
`,
  'src/audit-service.ts': `export class AuditService {
  record(): void {
    console.log('audit');
  }
}
`,
  'src/report-writer.ts': `/** Writes reports. */
export class ReportWriter {
  constructor(private readonly name: string) {}

  write(): void {
    console.log(this.name);
  }
}
`,
  'src/shop.ts': `import { AuditService } from './audit-service';
import { Mailer } from './mailer';
import { ReportWriter } from './report-writer';
import { TemplateStore } from './template-store';

export class Shop {
  private readonly mailer = new Mailer();
  private readonly templates = new TemplateStore();
  private readonly audit = new AuditService();

  order(name: string): void {
    this.mailer.send(this.templates);
    this.audit.record();
    new ReportWriter(name).write();
  }
}
`,
  'src/main.ts': "import { Shop } from './shop';\n\nconst shop = new Shop();\nshop.order('ann');\n",
};
const SERVICES = { services: ['Mailer', 'TemplateStore', 'AuditService', 'ReportWriter'] };
const shop = (files) =>
  makeProject(
    { ...FILES, 'unnew.config.json': SERVICES, ...files },
    { compilerOptions: { lib: ['es2022'], types: [] } },
  );
const planned = (project, options) => plan(analyse({ cwd: project.root, cache: false }), 'migrate', options);
const interfacesIn = (project) =>
  Object.values(project.snapshot())
    .join('')
    .match(/(?<=interface )\w+Interface/g);

test('every dependency with a private member takes a plain object, in the class and in the container', () => {
  const project = shop();
  const before = runProgram(project);
  const { status, stderr } = runCli(project, ['migrate', '--interfaces', '--write']);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('would not compile')]);
  expect(runProgram(project)).toBe(before);
  expect(interfacesIn(project)).toEqual(['MailerInterface', 'ReportWriterInterface', 'TemplateStoreInterface']);
  expect(project.read('src/report-writer.ts')).toContain('/** Writes reports. */\nexport class ReportWriter');
  expect(unnew(project, 'migrate', '--interfaces')).toBe('');

  project.write({
    'src/main.ts': `import { createContainer } from './container';
import { Shop } from './shop';
const mailer = { send: (templates: { load(): string }) => console.log('fake', templates.load()) };
new Shop(mailer, { load: () => 'text' }, { record() {} }, () => ({ write() {} })).order('bob');
createContainer({ mailer: () => mailer }).shop().order('cy');
`,
  });
  expect(runProgram(project)).toBe('fake text\nfake hello\naudit\ncy\n');
});

test('the library can add them to a project that was migrated earlier', async () => {
  const project = shop();
  await apply(await planned(project, { verify: false }));
  expect(interfacesIn(project)).toBeNull();
  await apply(await planned(project, { interfaces: true }));
  expect(interfacesIn(project)).toHaveLength(3);
  expect(runProgram(project)).toBe('hello 1\naudit\nann\n');
  await expect(plan(analyse({ cwd: project.root }), 'lift', { interfaces: true })).rejects.toThrow('option of migrate');
});

test('a class that can have none is named, and is lifted all the same', async () => {
  const project = shop({ 'src/mailer.ts': `${FILES['src/mailer.ts']}export type MailerInterface = string;\n` });
  const { notes } = await apply(await planned(project, { interfaces: true }));
  expect(notes).toContainEqual(expect.stringMatching(/^Mailer gets no interface.*already means something else/));
  expect(project.read('src/shop.ts')).not.toContain('this.mailer = new');
  expect(project.read('src/shop.ts')).toContain('ReportWriterInterface');
  expect(runProgram(project)).toBe('hello 1\naudit\nann\n');
});

test("an interface gives out another's where the class's member will", async () => {
  const project = shop({
    'src/mailer.ts': `import { TemplateStore } from './template-store';

export class Mailer {
  constructor(private readonly store: TemplateStore = new TemplateStore()) {}

  get templates() {
    return this.store;
  }

  send(other: TemplateStore): void {
    console.log(other.load(), 1);
  }
}
`,
    'src/shop.ts': FILES['src/shop.ts'].replace(
      'send(this.templates)',
      'send(this.mailer.templates ?? this.templates)',
    ),
  });
  await apply(await planned(project, { interfaces: true, verify: false }));
  expect(project.read('src/mailer.ts')).toContain('readonly templates: TemplateStoreInterface;');
  expect(runProgram(project)).toBe('hello 1\naudit\nann\n');
});
