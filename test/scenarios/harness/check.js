const { diffOf, makeProject, outputOf, runNode, whileBuilt } = require('../../support');
const { rewrite } = require('../../support/engine');
const { recordOf } = require('./record');

const PROBE_PRELUDE = `const assert = require('node:assert');
const calls = [];
const fake = (label) => new Proxy({}, { get: (_, method) => () => calls.push(label + '.' + String(method)) });
`;

/** What the program prints, and why its probe failed if it did. */
function observe(scenario, project) {
  const usesFlow = Object.values(scenario.files).some((text) => text.includes('@flow'));
  const hooks = usesFlow ? ['--require', require.resolve('./strip-flow')] : [];
  return whileBuilt(project, () => {
    const outputs = scenario.entries.map((entry) => outputOf(entry, runNode(project, [...hooks, ...entry.split(' ')])));
    const probe = scenario.probe && runNode(project, [...hooks, '-e', PROBE_PRELUDE + scenario.probe]);
    return { output: outputs.join(''), probeError: probe?.status ? probe.stderr : undefined };
  });
}

function observeOriginal(scenario, project) {
  const { output, probeError } = observe(scenario, project);
  if (output === '') throw new Error('The scenario prints nothing');
  if (scenario.probe && !probeError) throw new Error('The probe passes before the rewrite, so it shows nothing');
  return output;
}

function behaviourFaults(scenario, project, expected) {
  try {
    const { output, probeError } = observe(scenario, project);
    if (output !== expected) return [`behaviour changed\n${diffOf({ output: expected }, { output })}`];
    return probeError ? [`the probe failed\n${probeError}`] : [];
  } catch (error) {
    return [`the program broke: ${error.message}`];
  }
}

function verdictFaults(scenario, sites) {
  return scenario.verdicts.flatMap(({ owner, target, allowed }) => {
    const found = sites.filter((site) => site.owner === owner && site.target === target);
    if (found.length === 0) return [`verdict: no site ${owner} -> ${target}`];
    return found
      .filter((site) => !allowed.includes(site.verdict))
      .map((site) => `verdict: ${owner} -> ${target} is ${site.verdict} (${site.reason}), not ${allowed.join(' or ')}`);
  });
}

function textFaults(scenario, files) {
  const text = Object.values(files).join('\n');
  return [
    ...scenario.contains.filter((part) => !text.includes(part)).map((part) => `text: should contain ${part}`),
    ...scenario.lacks.filter((part) => text.includes(part)).map((part) => `text: should not contain ${part}`),
  ];
}

function wiringFaults(scenario, files) {
  return scenario.wired.flatMap((name) => {
    const builders = Object.keys(files).filter((file) => files[file].includes(`new ${name}(`));
    const isWired = builders.length > 0 && builders.every((file) => file.includes('container'));
    return isWired ? [] : [`wiring: ${name} is built in ${builders.join(', ')}`];
  });
}

function recordFaults(scenario, recorded) {
  const diff = diffOf({ recorded: scenario.recorded }, { recorded });
  return diff ? [`the record differs; if that is meant, run npm run record\n${diff}`] : [];
}

async function secondRunFaults(scenario, project, command) {
  const once = project.snapshot();
  await rewrite(project.root, command, scenario.flags);
  const diff = diffOf(once, project.snapshot());
  return diff ? [`a second run changed more\n${diff}`] : [];
}

/** Runs a scenario through `lift`, `migrate` and `lift` then `wire`. Returns each step's diff and faults. */
async function checkScenario(scenario) {
  const lifted = makeProject(scenario.files, scenario.options);
  const migrated = makeProject(scenario.files, scenario.options);
  const original = lifted.snapshot();
  const expected = observeOriginal(scenario, lifted);

  const sites = await rewrite(lifted.root, 'lift', scenario.flags);
  const afterLift = lifted.snapshot();
  const lift = { diff: diffOf(original, afterLift), faults: [] };
  if (lift.diff || scenario.probe) lift.faults.push(...behaviourFaults(scenario, lifted, expected));
  lift.faults.push(...verdictFaults(scenario, sites), ...textFaults(scenario, afterLift));
  lift.faults.push(...(await secondRunFaults(scenario, lifted, 'lift')));

  await rewrite(migrated.root, 'migrate', scenario.flags);
  const afterMigrate = migrated.snapshot();
  const migrate = { diff: diffOf(afterLift, afterMigrate), faults: [] };
  if (migrate.diff) migrate.faults.push(...behaviourFaults(scenario, migrated, expected));
  migrate.faults.push(...recordFaults(scenario, recordOf(sites, original, migrated)));
  migrate.faults.push(
    ...wiringFaults(scenario, afterMigrate),
    ...(await secondRunFaults(scenario, migrated, 'migrate')),
  );

  await rewrite(lifted.root, 'wire', scenario.flags);
  const gap = diffOf(afterMigrate, lifted.snapshot());
  if (gap) migrate.faults.push(`lift then wire differs from migrate\n${gap}`);
  return { sites, lift, migrate };
}

module.exports = { checkScenario, observeOriginal };
