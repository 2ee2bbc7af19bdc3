// Rewrites the `recorded` section of the scenarios whose names contain an argument. See README.md.
// With --check it only prints the differences, and fails if there are any.
const { diffOf } = require('../support');
const { readScenario, saveRecord, scenarioNames } = require('./harness/read');
const { recordScenario } = require('./harness/record');

async function main() {
  const onlyChecks = process.argv.includes('--check');
  const names = scenarioNames(process.argv.slice(2).filter((argument) => argument !== '--check'));
  let changed = 0;
  for (const name of names) {
    const scenario = readScenario(name);
    const { recorded } = await recordScenario(scenario);
    if (recorded === scenario.recorded) continue;
    changed += 1;
    console.log(diffOf({ [name]: scenario.recorded }, { [name]: recorded }));
    if (onlyChecks) process.exitCode = 1;
    else saveRecord(name, recorded);
  }
  console.log(`${changed} of ${names.length} records ${onlyChecks ? 'differ' : 'changed'}`);
}

main();
