const fc = require('fast-check');
const { diffOf, makeProject } = require('../support');
const { rewrite } = require('../support/engine');
const { application } = require('./applications/arbitraries');
const { renderApplication } = require('./applications/render');
const { program } = require('./arbitraries');
const { renderProgram } = require('./render');
const { createSandbox } = require('./sandbox');

const SHAPES = {
  classes: { arbitrary: program, render: renderProgram },
  applications: { arbitrary: application, render: renderApplication },
};

/** Any other error is a crash, and is shown with its stack. */
class Fault extends Error {}

function firstDifference(expected, actual) {
  const index = expected.findIndex((line, i) => line !== actual[i]);
  const at = index < 0 ? expected.length : index;
  return at < Math.max(expected.length, actual.length) && `line ${at + 1} was ${expected[at]}, is ${actual[at]}`;
}

/** Rewrites the program and throws if that shows. Returns the files and the sites. */
async function checkCommand(generated, command, differenceOf) {
  const project = makeProject(generated.files, generated.options);
  const before = project.snapshot();
  let after = before;
  try {
    const sites = await rewrite(project.root, command, generated.flags);
    after = project.snapshot();
    const changed = diffOf(before, after) !== '';
    if (changed) {
      const difference = await differenceOf(after);
      if (difference) throw new Fault(`the trace changed: ${difference}`);
      await rewrite(project.root, command, generated.flags);
      const more = diffOf(after, project.snapshot());
      if (more) throw new Fault(`a second run changed more\n${more}`);
    }
    return { sites, changed, addedFiles: Object.keys(after).length > Object.keys(before).length };
  } catch (cause) {
    const sources = Object.entries(generated.files).map(([name, text]) => `==> ${name} <==\n${text}`);
    throw new Error(
      `${command} ${JSON.stringify(generated.flags ?? {})}: ${cause instanceof Fault ? cause.message : cause.stack}\n\n${sources.join('\n')}\n${diffOf(before, after)}`,
      { cause },
    );
  } finally {
    project.remove();
  }
}

async function checkProgram(generated, commands, tally) {
  const traceOf = createSandbox(generated);
  const expected = await traceOf(generated.files);
  const differenceOf = async (files) => firstDifference(expected, await traceOf(files));
  for (const command of commands) {
    const { sites, changed, addedFiles } = await checkCommand(generated, command, differenceOf);
    if (command === 'lift') for (const { verdict } of sites) tally.sites[verdict] += 1;
    if (command === 'lift' && changed) tally.lifted += 1;
    if (addedFiles) tally.wired += 1;
  }
  tally.programs += 1;
}

/**
 * Rewrites generated programs until one goes wrong. Returns counts of what was tried, and that fault if any.
 * `fixed` sets parts of every program, and `parameters` go to fast-check.
 */
async function search({ shape = 'classes', fixed = {}, commands = ['lift', 'migrate'], ...parameters }) {
  const { arbitrary, render } = SHAPES[shape];
  const tally = { programs: 0, lifted: 0, wired: 0, sites: { inject: 0, factory: 0, keep: 0, blocked: 0 } };
  const { failed, errorInstance, seed } = await fc.check(
    fc.asyncProperty(arbitrary, (model) => checkProgram(render({ ...model, ...fixed }), commands, tally)),
    parameters,
  );
  return { tally, fault: failed ? `With seed ${seed}, ${errorInstance.message}` : undefined };
}

module.exports = { search };
