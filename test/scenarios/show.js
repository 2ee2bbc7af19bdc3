// Prints the verdicts, diffs and faults of the scenarios whose names contain an argument. See README.md.
const { parseArgs } = require('node:util');
const { checkScenario } = require('./harness/check');
const { readScenario, scenarioNames } = require('./harness/read');
const { describeSite } = require('./harness/record');

async function show(name, onlyFaults) {
  const { sites, ...steps } = await checkScenario(readScenario(name));
  const faults = Object.entries(steps).flatMap(([command, step]) => step.faults.map((fault) => `${command}: ${fault}`));
  if (onlyFaults) {
    for (const fault of faults) console.log(`FAIL ${name}: ${fault.split('\n')[0]}`);
  } else {
    console.log(`\n######## ${name}`);
    for (const site of sites) console.log(describeSite(site));
    for (const [command, { diff }] of Object.entries(steps)) if (diff) console.log(`#### ${command}\n${diff}`);
    for (const fault of faults) console.log(`FAIL ${fault}`);
  }
  return faults.length === 0;
}

async function main() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { faults: { type: 'boolean' } } });
  const names = scenarioNames(positionals);
  let passed = 0;
  for (const name of names) {
    try {
      if (await show(name, values.faults)) passed += 1;
    } catch (error) {
      console.log(`FAIL ${name}: ${error.stack}`);
    }
  }
  console.log(`${passed} of ${names.length} passed`);
  process.exitCode = passed === names.length ? 0 : 1;
}

main();
