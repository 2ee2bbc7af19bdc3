const fs = require('node:fs');
const path = require('node:path');
const { analyse } = require('../../dist');
const { planLift } = require('../../dist/plan/plan-lift');
const { codemodFor } = require('../../dist/pipeline/codemods');

/** Writes a codemod's result, in this process and without the type check. Returns the sites as they were before. */
async function rewrite(root, command) {
  const analysis = analyse({ cwd: root, cache: false, workers: 0 });
  const lift = planLift(analysis.graph, {});
  const { files } = codemodFor(analysis, command)(new Set());
  for (const file of files) fs.writeFileSync(path.join(root, file.path), file.after);
  return lift.sites.map(({ owner, targetName, verdict, reason }) => ({
    owner: owner.name,
    target: targetName,
    verdict,
    reason,
  }));
}

module.exports = { rewrite };
