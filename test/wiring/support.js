const { analyse } = require('../../dist');
const { codemodFor } = require('../../dist/pipeline/codemods');
const { makeProject, runProgram } = require('../support');

const TARGETS = ['plain', 'awilix', 'tsyringe', 'inversify', 'typedi'];

/** Every target with each module format, as rows for `describe.each`. */
const MATRIX = TARGETS.flatMap((target) => ['commonjs', 'module'].map((type) => [target, type]));

function toCommonJs(text) {
  const exported = Array.from(text.matchAll(/^export (?:class|const|function) (\w+)/gm), ([, name]) => name);
  const body = text
    .replace(/^import (\{.*\}) from '(.*?)(?:\.js)?';/gm, "const $1 = require('$2');")
    .replace(/^import '(.*?)(?:\.js)?';/gm, "require('$1');")
    .replace(/^export /gm, '');
  return exported.length > 0 ? `${body}\nmodule.exports = { ${exported.join(', ')} };\n` : body;
}

/** Takes off the indentation that a template literal has in a test. */
function dedent(text) {
  const [margin] = /(?<=^\n) */.exec(text) ?? [];
  return margin === undefined ? text : `${text.replaceAll(`\n${margin}`, '\n').trim()}\n`;
}

function inFormat(files, type) {
  const convert = (name, text) => (name.endsWith('.js') && type === 'commonjs' ? toCommonJs(text) : text);
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, typeof text === 'string' ? convert(name, dedent(text)) : text]),
  );
}

/** How a test's own script asks each kind of container for a service, a factory's result and a parameter. */
function helpersFor(target) {
  const lookUp = { plain: 'from[id]', inversify: 'from.get(id)', typedi: 'from.get(id)' }[target] ?? 'from.resolve(id)';
  return `const value = (from, id) => ${lookUp};
const get = (from, id) => value(from, id)${target === 'plain' ? '()' : ''};`;
}

/**
 * A miniature project whose JavaScript is written as ES modules and saved in the format `type`. `config` is the
 * `container` section. The type check is off, so the wiring has to be right by itself.
 */
function wiringProject(files, { target, type = 'commonjs', config, compilerOptions } = {}) {
  const project = makeProject(inFormat(files, type), { type, compilerOptions });
  const configure = (container) => project.write({ 'unnew.config.json': { container } });
  if (config) configure(config);
  const change = (command, options) =>
    codemodFor(analyse({ cwd: project.root, cache: false, workers: 0 }), command, { container: target, ...options })(
      new Set(),
    );
  return {
    ...project,
    configure,
    preview: (options) => change('migrate', options),
    add: (more) => project.write(inFormat(more, type)),
    edit(name, from, to) {
      expect(project.read(name)).toContain(from);
      project.write({ [name]: project.read(name).replace(from, to) });
    },
    /** Writes the result, checks that a second run changes nothing, and returns the notes. */
    migrate(options) {
      const { files: changed, notes } = change('migrate', options);
      project.write(Object.fromEntries(changed.map(({ path, after }) => [path, after])));
      expect(change('migrate', options).files.map(({ after }) => after)).toEqual([]);
      return notes.join('\n');
    },
    run: (env, entry) => runProgram(project, entry, { env }).trim(),
    /** Runs a script that has `container`, `createContainer`, `get(from, id)` and `value(from, id)`. */
    probe(script, env) {
      const text = `import * as all from './container.js';\nconst { container, createContainer } = all;\n${helpersFor(target ?? 'plain')}\n${script}`;
      project.write({ 'probe.mjs': type === 'module' ? text : text.replace('* as all', 'all') });
      const output = runProgram(project, 'probe.mjs', { env }).trim();
      project.write({ 'probe.mjs': '' });
      return output;
    },
  };
}

/** Migrates, and checks that the program prints the same. `flags` go to the codemod. */
function migrated(files, options, flags) {
  const app = wiringProject(files, options);
  const before = app.run();
  const notes = app.migrate(flags);
  expect(app.run()).toBe(before);
  return { ...app, notes };
}

module.exports = { MATRIX, TARGETS, migrated, wiringProject };
