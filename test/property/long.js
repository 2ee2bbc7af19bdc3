// The long mode of the property tests. See README.md.
const { parseArgs } = require('node:util');
const { search } = require('./check');

async function main() {
  const { values } = parseArgs({
    options: {
      programs: { type: 'string', default: '10000' },
      seed: { type: 'string', default: String(Date.now()) },
      shape: { type: 'string', default: 'classes' },
      command: { type: 'string', multiple: true },
    },
  });
  const seed = Number(values.seed);
  const { tally, fault } = await search({
    seed,
    shape: values.shape,
    numRuns: Number(values.programs),
    commands: values.command,
  });
  console.log(fault ?? JSON.stringify({ seed, ...tally }, null, 2));
  process.exitCode = fault ? 1 : 0;
}

main();
