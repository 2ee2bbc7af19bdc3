'use strict';

// A layered TypeScript server: each feature has routes, a controller, a service, a repository and a test.
const path = require('node:path');

const SHARED = {
  'src/database.ts': `export class Database {
  constructor(private readonly url: string) {}

  async query<Row>(text: string, values: unknown[] = []): Promise<Row[]> {
    const response = await fetch(this.url, { method: 'POST', body: JSON.stringify({ text, values }) });
    return (await response.json()) as Row[];
  }
}
`,
  'src/pool.ts': `import { Database } from './database';

export const database = new Database(process.env.DATABASE_URL ?? '');
`,
  'src/logger.ts': `export class Logger {
  info(line: string): void {
    console.log(line);
  }
}
`,
  'src/mailer.ts': `import { Logger } from './logger';

export class Mailer {
  private readonly logger = new Logger();

  async send(to: string, text: string): Promise<void> {
    await fetch(\`\${process.env.MAIL_URL}/\${to}\`, { method: 'POST', body: text });
    this.logger.info(\`sent to \${to}\`);
  }
}
`,
};

const model = (name) => `export interface ${name} {
  id: number;
  owner: string;
  state: 'draft' | 'open' | 'closed';
  lines: { price: number; count: number }[];
}

export type ${name}Draft = Omit<${name}, 'id' | 'state'>;

export const totalOf = ({ lines }: ${name}Draft): number => lines.reduce((sum, it) => sum + it.price * it.count, 0);
`;

const repository = (name) => `import { database } from '../pool';
import type { ${name}, ${name}Draft } from './model';

export class ${name}Repository {
  async find(id: number): Promise<${name} | undefined> {
    return (await database.query<${name}>('select * from ${name} where id = $1', [id]))[0];
  }

  async add({ owner, lines }: ${name}Draft): Promise<void> {
    await database.query('insert into ${name} values ($1, $2)', [owner, lines]);
  }
}
`;

const service = (name, parent) => `import { Mailer } from '../mailer';
${parent ? `import { ${parent}Service } from '../${parent}/service';\n` : ''}import { totalOf, type ${name}Draft } from './model';
import { ${name}Repository } from './repository';

export class ${name}Service {
  private readonly repository = new ${name}Repository();
  private readonly mailer = new Mailer();
${parent ? `  private readonly parent = new ${parent}Service();\n` : ''}
  async total(id: number): Promise<number> {
    const found = await this.repository.find(id);
    return found ? totalOf(found) : ${parent ? 'this.parent.total(id)' : '0'};
  }

  async create(draft: ${name}Draft): Promise<void> {
    if (draft.lines.length === 0) throw new RangeError('no lines');
    await this.repository.add(draft);
    await this.mailer.send(draft.owner, \`total: \${totalOf(draft)}\`);
  }
}
`;

const controller = (name) => `import { Logger } from '../logger';
import { ${name}Service } from './service';

export class ${name}Controller {
  private readonly service: ${name}Service;
  private readonly logger: Logger;

  constructor() {
    this.service = new ${name}Service();
    this.logger = new Logger();
  }

  async show(id: number): Promise<string> {
    this.logger.info(\`${name} \${id}\`);
    return JSON.stringify({ total: await this.service.total(id) });
  }
}
`;

const routes = (name) => `import { ${name}Controller } from './controller';

const controller = new ${name}Controller();

export const show${name} = (id: number): Promise<string> => controller.show(id);
`;

const test = (name) => `import assert from 'node:assert';
import test from 'node:test';
import { ${name}Service } from './service';

test('an empty draft is refused', () => assert.rejects(new ${name}Service().create({ owner: 'ada', lines: [] })));
`;

const main = (names) => `import http from 'node:http';
${names.map((name) => `import { show${name} } from './${name}/routes';`).join('\n')}

const routes = [
${names.map((name) => `  show${name},`).join('\n')}
];

http.createServer(async (request, response) => response.end(await routes[Number(request.url?.slice(1))](1))).listen(80);
`;

function application(features) {
  const names = Array.from({ length: features }, (_, index) => `Order${index}`);
  const files = names.flatMap((name, index) =>
    Object.entries({ model, repository, service, controller, routes, 'service.test': test }).map(([file, textOf]) => [
      `src/${name}/${file}.ts`,
      textOf(name, index > 0 ? names[index >> 2] : undefined),
    ]),
  );
  const typeRoots = [path.join(require.resolve('@types/node/package.json'), '../..')];
  const options = { strict: true, target: 'es2022', module: 'node16', skipLibCheck: true, types: ['node'], typeRoots };
  return {
    'package.json': JSON.stringify({ private: true, scripts: { start: 'node dist/main.js' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...options, rootDir: 'src', outDir: 'dist' } }),
    'src/main.ts': main(names),
    ...SHARED,
    ...Object.fromEntries(files),
  };
}

module.exports = { application };
