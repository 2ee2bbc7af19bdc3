const { analyse } = require('../../dist');
const { codemodFor } = require('../../dist/pipeline/codemods');
const { diffOf, makeProject, runProgram, runScript, strictTsconfig } = require('../support');

const DECORATORS = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  isolatedModules: true,
  lib: ['es2022', 'dom'],
};

/** Counts what it sends, so that the output shows which instances are shared. */
const MAILER = `import { writeSync } from 'node:fs';

export class Mailer {
  private sent = 0;
  constructor(private readonly host = 'local') {}
  send(to: string): void {
    writeSync(1, \`\${this.host} \${++this.sent} \${to}\\n\`);
  }
}
`;

const JS_MAILER = `const fs = require('node:fs');

class Mailer {
  sent = 0;
  constructor(host = 'local') {
    this.host = host;
  }
  send(to) {
    fs.writeSync(1, \`\${this.host} \${++this.sent} \${to}\\n\`);
  }
}
module.exports = { Mailer };
`;

/** Takes off the indentation that a template literal has in a test. */
function dedent(text) {
  const [margin] = /(?<=^\n) */.exec(text) ?? [];
  return margin === undefined ? text : `${text.replaceAll(`\n${margin}`, '\n').trim()}\n`;
}

const flat = (text) => text.replace(/\s+/g, ' ');

function projectOf(defaults, { files, dependencies, compilerOptions, type = defaults.type }) {
  const isTyped = Object.keys(files).some((name) => name.endsWith('.ts'));
  const manifest = {
    private: true,
    type,
    scripts: { start: `node ${isTyped ? 'dist/' : ''}main.js` },
    dependencies: { ...defaults.dependencies, ...dependencies },
  };
  const shared = isTyped
    ? { 'src/mailer.ts': MAILER, 'tsconfig.json': strictTsconfig({ ...DECORATORS, ...compilerOptions }) }
    : { 'mailer.js': JS_MAILER };
  const own = Object.entries(files).map(([name, text]) => [name, typeof text === 'string' ? dedent(text) : text]);
  return makeProject({ 'package.json': manifest, ...shared, ...Object.fromEntries(own) });
}

/**
 * One test for each case: the program `prints` the same before and after `migrate`, with the real library, and a second
 * run changes nothing. Afterwards the code `has` some texts and `lacks` others; or else it is left, and a `note` says
 * why. A `probe` is a script and what it prints.
 */
function testCases(defaults, cases) {
  test.each(Object.entries(cases))('%s', (_name, { prints, has = [], lacks = [], note, probe, options, ...rest }) => {
    const project = projectOf(defaults, rest);
    const migrate = () =>
      codemodFor(analyse({ cwd: project.root, cache: false, workers: 0 }), 'migrate', options)(new Set());
    const expected = `${prints.join('\n')}\n`;
    expect(runProgram(project)).toBe(expected);
    const before = project.snapshot();
    const { files, notes } = migrate();
    project.write(Object.fromEntries(files.map(({ path, after }) => [path, after])));
    if (process.env.SHOW)
      process.stderr.write(`=== ${_name}\n${diffOf(before, project.snapshot())}${notes.join('\n')}\n`);
    if (note) expect(notes.join('\n')).toContain(note);
    if (has.length === 0) return expect(diffOf(before, project.snapshot())).toBe('');

    expect(runProgram(project)).toBe(expected);
    const code = flat(Object.values(project.snapshot()).join('\n'));
    for (const text of has) expect(code).toContain(flat(text));
    for (const text of lacks) expect(code).not.toContain(flat(text));
    expect(migrate().files.map(({ after }) => after)).toEqual([]);
    if (probe) expect(runScript(project, probe[0]).trim()).toBe(probe[1]);
  });
}

module.exports = { JS_MAILER, MAILER, testCases };
