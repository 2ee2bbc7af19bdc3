const { makeProject } = require('../../support');
const { rewrite, sitesIn } = require('../../support/engine');

const describeSite = ({ owner, target, verdict, reason }) => `${owner} -> ${target}: ${verdict} (${reason})`;

const isContainer = (file) => /container[^/]*$/i.test(file);

function describeContainer(file, text) {
  const built = new Set([...text.matchAll(/\bnew ([\w$.]+)/g)].map(([, name]) => name));
  return `${file} builds ${[...built].sort().join(', ') || 'nothing'}`;
}

function describeWiring(original, migrated) {
  const changed = Object.keys(migrated).filter((file) => migrated[file] !== original[file]);
  const importsContainer = (text = '') => /(from |require\()['"][^'"]*container[^'"/]*['"]/i.test(text);
  return changed.flatMap((file) => {
    if (isContainer(file)) return [describeContainer(file, migrated[file])];
    return importsContainer(migrated[file]) && !importsContainer(original[file]) ? [`${file} asks the container`] : [];
  });
}

/**
 * What `migrate` decided, as the text of a scenario's `recorded` section. Running before and after cannot show a lost
 * lift, since a program that is left alone also behaves the same.
 */
function recordOf(sites, original, migrated) {
  const keptDefaults = sitesIn(migrated.root).filter(({ reason }) => reason === 'already-default');
  const lines = [
    ...sites.map(describeSite),
    ...describeWiring(original, migrated.snapshot()),
    ...keptDefaults.map(({ owner, target }) => `${owner} -> ${target}: the default stays`),
  ];
  return `${lines.join('\n') || 'no sites'}\n`;
}

/** Migrates a copy of the scenario without running it. */
async function recordScenario(scenario) {
  const project = makeProject(scenario.files, scenario.options);
  const original = project.snapshot();
  const sites = await rewrite(project.root, 'migrate', scenario.flags);
  const result = { recorded: recordOf(sites, original, project), migrated: project.snapshot() };
  project.remove();
  return result;
}

module.exports = { describeSite, recordOf, recordScenario };
