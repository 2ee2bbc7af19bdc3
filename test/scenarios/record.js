// Rewrites the `recorded` section of the scenarios whose names contain an argument. See README.md.
const { diffOf } = require('../support');
const { readScenario, saveRecord, scenarioNames } = require('./harness/read');
const { recordScenario } = require('./harness/record');

async function main() {
  const names = scenarioNames(process.argv.slice(2));
  let changed = 0;
  for (const name of names) {
    const scenario = readScenario(name);
    const { recorded } = await recordScenario(scenario);
    if (recorded === scenario.recorded) continue;
    changed += 1;
    console.log(diffOf({ [name]: scenario.recorded }, { [name]: recorded }));
    saveRecord(name, recorded);
  }
  console.log(`${changed} of ${names.length} records changed`);
}

main();
