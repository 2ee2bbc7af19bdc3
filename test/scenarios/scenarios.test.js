const { checkScenario } = require('./harness/check');
const { readScenario, scenarioNames } = require('./harness/read');

function describeFaults(command, { diff, faults }) {
  return faults.length > 0 ? `${faults.map((fault) => `${command}: ${fault}`).join('\n')}\n${diff}` : '';
}

test.each(scenarioNames())('%s', async (name) => {
  const { lift, migrate } = await checkScenario(readScenario(name));
  expect(describeFaults('lift', lift) + describeFaults('migrate', migrate)).toBe('');
});
