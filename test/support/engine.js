const fs = require('node:fs');
const path = require('node:path');
const { analyse } = require('../../dist');
const { planLift } = require('../../dist/lift/plan-lift');
const { codemodFor } = require('../../dist/pipeline/codemods');

const analyseAfresh = (root) => analyse({ cwd: root, cache: false, workers: 0 });

function sitesOf({ graph }, options) {
  return planLift(graph, options).sites.map(({ owner, targetName, verdict, reason }) => ({
    owner: owner.name,
    target: targetName,
    verdict,
    reason,
  }));
}

/** The verdict of each site in the project. */
function sitesIn(root, options = {}) {
  return sitesOf(analyseAfresh(root), options);
}

/** Writes a codemod's result, in this process and without the type check. Returns the sites as they were before. */
async function rewrite(root, command, options = {}) {
  const analysis = analyseAfresh(root);
  const sites = sitesOf(analysis, options);
  const { files } = codemodFor(analysis, command, options)(new Set());
  for (const file of files) fs.writeFileSync(path.join(root, file.path), file.after);
  return sites;
}

module.exports = { rewrite, sitesIn };
