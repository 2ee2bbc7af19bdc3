const fc = require('fast-check');
const { diffOf, makeProject } = require('../support');
const { rewrite } = require('../support/engine');
const { program } = require('./arbitraries');
const { renderProgram } = require('./render');
const { createSandbox } = require('./sandbox');

function firstDifference(expected, actual) {
  const index = expected.findIndex((line, i) => line !== actual[i]);
  const at = index < 0 ? expected.length : index;
  return at < Math.max(expected.length, actual.length) && `line ${at + 1} was ${expected[at]}, is ${actual[at]}`;
}

function checkProgram(model, commands, tally) {
  const generated = renderProgram(model);
  const traceOf = createSandbox(generated);
  const expected = traceOf(generated.files);
  for (const command of commands) {
    const project = makeProject(generated.files, generated.options);
    try {
      const original = project.snapshot();
      const sites = rewrite(project.root, command);
      const rewritten = project.snapshot();
      const fail = (problem) => {
        const sources = Object.entries(generated.files).map(([name, text]) => `==> ${name} <==\n${text}`);
        throw new Error(`${command}: ${problem}\n\n${sources.join('\n')}\n${diffOf(original, rewritten)}`);
      };

      let actual;
      try {
        actual = traceOf(rewritten);
      } catch (error) {
        actual = [String(error)];
      }
      const difference = firstDifference(expected, actual);
      if (difference) fail(`the trace changed: ${difference}`);

      rewrite(project.root, command);
      const more = diffOf(rewritten, project.snapshot());
      if (more) fail(`a second run changed more\n${more}`);

      if (command === 'lift') for (const { verdict } of sites) tally[verdict] += 1;
      else if (Object.keys(rewritten).length > Object.keys(original).length) tally.containers += 1;
    } finally {
      project.remove();
    }
  }
  tally.programs += 1;
}

/** Rewrites generated programs until one goes wrong. Returns counts of what was tried, and that fault if any. */
function search({ commands = ['lift', 'migrate'], ...parameters }) {
  const tally = { programs: 0, containers: 0, inject: 0, factory: 0, keep: 0, blocked: 0 };
  const { failed, errorInstance, seed } = fc.check(
    fc.property(program, (model) => checkProgram(model, commands, tally)),
    parameters,
  );
  return { tally, fault: failed ? `With seed ${seed}, ${errorInstance.stack}` : undefined };
}

module.exports = { search };
