// Usage: node hand-made-codemod.js '{"classes": ..., "faults": ...}' [flags of a codemod command | --undo]
const fs = require('node:fs');
const { Command } = require('commander');
const { withApplyFlags } = require('../../dist/cli/codemod/flags');
const { runCodemod } = require('../../dist/cli/codemod/run-codemod');
const { main } = require('../../dist/cli/main');
const { planOf } = require('../../dist/pipeline/plan');
const { openProject } = require('../../dist/project/open-project');

/** Edits under the name `*` are made whichever classes are left out. */
function codemodOf(project, classes) {
  return (leftOut) => {
    const kept = Object.entries(classes).filter(([name]) => !leftOut.has(name));
    const files = new Map();
    for (const [path, from, to] of kept.flatMap(([, edits]) => edits)) {
      const before = from === null ? undefined : project.read(path);
      const text = files.get(path)?.after ?? before?.text ?? '';
      files.set(path, { path, before, after: from === null ? text + to : text.replace(from, () => to) });
    }
    return {
      files: [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1)),
      classes: kept
        .filter(([name]) => name !== '*')
        .map(([name, edits]) => ({ id: name, name, file: edits[0][0], files: edits.map(([f]) => f), liftedSites: 1 })),
      notes: [],
    };
  };
}

/** From call number `at` of the `fs` functions in `calls`: get a signal, fail with `code` `times` times, or edit a file. */
function inject({ calls, at, kill, code, times = 1, edit }) {
  let count = 0;
  for (const name of calls) {
    const original = fs[name];
    fs[name] = (...args) => {
      count += 1;
      if (count === at && kill) process.kill(process.pid, kill === true ? 'SIGKILL' : kill);
      if (count === at && edit) fs.writeFileSync(...edit);
      if (count >= at && count < at + times && code) throw Object.assign(new Error(code), { code });
      return original(...args);
    };
  }
}

const [spec, ...args] = process.argv.slice(2);
const { classes, faults = [] } = JSON.parse(spec);
const flags = withApplyFlags(new Command()).option('--undo').parse(args, { from: 'user' }).opts();
const root = fs.realpathSync('.');
const plan = (options) => {
  const project = openProject({ cwd: root });
  return planOf(project, codemodOf(project, classes), options);
};
faults.forEach(inject);
(flags.undo ? main(['undo']) : runCodemod({ name: 'lift', root, args: ['lift', ...args], plan }, flags)).catch(
  (error) => {
    console.error(error.name === 'UserError' ? error.message : error);
    process.exitCode = error.name === 'UserError' ? 2 : 99;
  },
);
