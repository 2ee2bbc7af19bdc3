const { createTwoFilesPatch } = require('diff');

/** A readable diff between two snapshots; empty if they are the same. */
function diffOf(before, after) {
  return Object.keys({ ...before, ...after })
    .filter((name) => before[name] !== after[name])
    .map((name) => createTwoFilesPatch(name, name, before[name] ?? '', after[name] ?? ''))
    .map((patch) => patch.slice(patch.indexOf('--- ')))
    .join('');
}

module.exports = { diffOf };
