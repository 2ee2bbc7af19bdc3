const { makeProject, runCli, runProgram, unnew } = require('../support');

const COMPILER_OPTIONS = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  isolatedModules: true,
  lib: ['es2022'],
};

/** Numbers its instances as they are first used, so that the output shows which are shared. */
const MAILER = `let made = 0;

export class Mailer {
  private id?: number;

  constructor(private readonly host = 'local') {}

  send(to: string): string {
    this.id ??= ++made;
    return \`\${this.host}#\${this.id} to \${to}\`;
  }
}
`;

function nestProject(files, type = 'commonjs') {
  const manifest = {
    private: true,
    type,
    scripts: { start: 'node dist/main.js' },
    dependencies: { '@nestjs/core': '^11' },
  };
  return makeProject(
    { 'package.json': manifest, 'src/mailer.ts': MAILER, ...files },
    { compilerOptions: COMPILER_OPTIONS },
  );
}

/** A main.ts that boots AppModule on loopback and prints the answer to each path. */
function serving(...paths) {
  return `import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';

async function main() {
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  await app.listen(0, '127.0.0.1');
  for (const path of ${JSON.stringify(paths)}) console.log(await (await fetch((await app.getUrl()) + path)).text());
  await app.close();
}
void main();
`;
}

/** Migrates without the type check, and expects the same output, and nothing left for a second run. */
function migrated(files, { type, args = [] } = {}) {
  const project = nestProject(files, type);
  const output = runProgram(project);
  const { status, stderr } = runCli(project, ['migrate', '--write', '--no-verify', ...args]);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  if (process.env.SHOW) console.info(stderr, Object.values(project.snapshot()).slice(1).join('\n'), output);
  expect(runProgram(project)).toBe(output);
  expect(unnew(project, 'migrate', '--no-verify', ...args)).toBe('');
  return { project, stderr, output };
}

module.exports = { COMPILER_OPTIONS, migrated, nestProject, serving };
