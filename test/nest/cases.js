const { runProgram, strictTsconfig, unnew } = require('../support');
const { COMPILER_OPTIONS, nestProject } = require('./support');

/** What every case starts with. Its `Mailer` is a class of its own, so that the cases do not share a token. */
const HEAD = `import * as Nest from '@nestjs/common';
import { Controller, Get, Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';
import { boot, request, Test } from '../boot.js';

let made = 0;
`;
const MAILER = `export class Mailer {
  private readonly id = ++made;
  constructor(private readonly host = 'local') { console.log('made', host); }
  send(): string { return \`\${this.host}#\${this.id}\`; }
}
`;
const BOOT = `import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
export { Test } from '@nestjs/testing';

const OPTIONS = { logger: false, abortOnError: false } as const;
export const boot = (module: Type) => NestFactory.createApplicationContext(module, OPTIONS);

export async function request(module: Type, ...paths: string[]) {
  const app = await NestFactory.create(module, OPTIONS);
  await app.listen(0, '127.0.0.1');
  for (const path of paths) console.log(await (await fetch((await app.getUrl()) + path)).text());
  await app.close();
}
`;

/**
 * Migrates many small applications as one project, since compiling and loading Nest take most of a test's time.
 * A case has `code` that exports `run`, optionally more `files`, the lines that it `prints` before and after, and
 * text that its code `has` afterwards.
 */
function testCases(all) {
  const cases = Object.entries(all);
  const files = {
    'src/boot.ts': BOOT,
    'tsconfig.json': strictTsconfig({ ...COMPILER_OPTIONS, noUnusedLocals: false }),
  };
  for (const [at, [, { code, files: more = {} }]] of cases.entries()) {
    files[`src/${at}/app.ts`] = HEAD + (/class Mailer|import \{ Mailer/.test(code) ? '' : MAILER) + code;
    for (const [name, text] of Object.entries(more)) files[`src/${at}/${name}`] = text;
  }
  files['src/main.ts'] = `${cases.map((_case, at) => `import { run as run${at} } from './${at}/app.js';\n`).join('')}
async function main() {
  for (const run of [${cases.map((_case, at) => `run${at}`)}]) {
    await run().catch((error: Error) => console.log(error.message));
    console.log('---');
  }
}
void main();
`;
  if (cases.length === 0) return;
  let project, before, after;
  beforeAll(() => {
    project = nestProject(files);
    before = runProgram(project).split('---\n');
    unnew(project, 'migrate', '--write', '--no-verify');
    after = runProgram(project).split('---\n');
  });
  test.each(cases.map(([name, it], at) => [name, it, at]))('%s', (_name, { prints, has }, at) => {
    expect(before[at]).toBe(`${prints.join('\n')}\n`);
    expect(after[at]).toBe(before[at]);
    expect(project.read(`src/${at}/app.ts`).replace(/\s+/g, ' ')).toContain(has);
  });
  test('a second run has nothing to do', () => expect(unnew(project, 'migrate', '--no-verify')).toBe(''));
}

module.exports = { testCases };
