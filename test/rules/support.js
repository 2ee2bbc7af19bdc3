const { analyse } = require('../../dist');
const { reportOf } = require('../../dist/pipeline/report');
const { makeProject, runProgram, unnew } = require('../support');

function reportFor(files, paths) {
  return reportOf(analyse({ cwd: makeProject(files).root, paths, cache: false, workers: 0 }));
}

/** Checks that the findings of these rules are exactly on the lines that end in `// expect <rule>`. */
function expectMarked(rules, files) {
  const wanted = Object.entries(files).flatMap(([file, text]) =>
    String(text)
      .split('\n')
      .flatMap((line, at) => [...line.matchAll(/expect ([a-z-]+)/g)].map(([, rule]) => `${rule} ${file}:${at + 1}`)),
  );
  const report = reportFor(files);
  const found = report.findings.filter(({ rule }) => rules.includes(rule));
  expect(report.skipped).toEqual([]);
  expect(found.map(({ rule, file, line }) => `${rule} ${file}:${line}`).sort()).toEqual(wanted.sort());
  return report;
}

const nameIn = (id) => id.split('#')[1];
const edgesOf = ({ edges }) => edges.map(({ from, to, kind }) => `${nameIn(from)} ${kind} ${nameIn(to)}`).sort();

/** Lifts without the type check, and expects a program that compiles and prints the same, and nothing left to do. */
function lifted(files, flag, options) {
  const project = makeProject(files);
  const before = runProgram(project, undefined, options);
  unnew(project, 'lift', flag, '--write', '--no-verify');
  expect(runProgram(project, undefined, options)).toBe(before);
  expect(unnew(project, 'lift', flag, '--no-verify')).toBe('');
  return project;
}

module.exports = { edgesOf, expectMarked, lifted, reportFor };
