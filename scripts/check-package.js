'use strict';

// Installs the packed tarball and a git URL outside the checkout, and uses each as a user would.
// The git URL serves the last commit, not the working tree.
const assert = require('node:assert/strict');
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const { isBuiltin } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { dependencies, devDependencies } = require('../package.json');

const root = path.join(__dirname, '..');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'unnew-package-'));
const env = { ...process.env, UNNEW_CACHE_DIR: path.join(scratch, 'cache') };

const run = (cwd, command) => execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });

function checkContents(files) {
  const strays = files.filter(
    (file) => !/^((bin|dist|schemas|transforms)\/[^.]|package\.json|README\.md|LICENSE)/.test(file),
  );
  assert.deepEqual(strays, [], 'the tarball holds files that users do not need');

  const code = files
    .filter((file) => file.endsWith('.js'))
    .map((file) => fs.readFileSync(path.join(root, file), 'utf8'));
  const unused = Object.keys(dependencies).filter((name) => !isMentioned(name, files));
  assert.deepEqual(unused, [], 'dependencies that the package never loads');

  const loaded = code.flatMap((text) => [
    ...text.matchAll(/^(?:const|var) [^`\n]*\brequire\("((?:@[\w-]+\/)?\w[\w.:-]*)/gm),
  ]);
  const undeclared = loaded.map((match) => match[1]).filter((name) => !isBuiltin(name) && !(name in dependencies));
  assert.deepEqual(undeclared, [], 'packages that are loaded but are not dependencies');
}

/** Declarations count too: a package whose types ours import must be installed. */
function isMentioned(name, files) {
  const mention = new RegExp(`["']${name.replaceAll('.', '\\.')}["'/]`);
  return files.some((file) => file.startsWith('dist/') && mention.test(fs.readFileSync(path.join(root, file), 'utf8')));
}

function checkInstall(label, source) {
  const app = path.join(scratch, label);
  fs.cpSync(path.join(root, 'examples/bookshop'), app, { recursive: true });
  run(
    app,
    `npm install --no-save --prefer-offline --no-audit --no-fund "${source}" "jscodeshift@${devDependencies.jscodeshift}"`,
  );
  const unnew = (args) => run(app, `npx --no-install unnew ${args}`);
  const behaviour = () => run(app, 'npm start --silent');
  const expected = behaviour();

  const diff = unnew('migrate');
  assert.match(diff, /^\+.*createContainer/m);
  assert.equal(unnew('migrate --workers 2 --no-cache'), diff);
  unnew('report --format html --out report.html');
  assert.match(fs.readFileSync(path.join(app, 'report.html'), 'utf8'), /cytoscape/);
  fs.rmSync(path.join(app, 'report.html'));
  assert.match(run(app, `node -p "Object.keys(require('unnew'))"`), /analyse/);

  assert.notEqual(unnew('lift'), '');
  run(app, 'npx --no-install jscodeshift --fail-on-error -t node_modules/unnew/transforms/lift.js src');
  assert.equal(unnew('lift'), '');
  unnew('migrate --write');
  assert.equal(behaviour(), expected);
  console.log(`The ${label} installs and works.`);
}

try {
  const [{ filename, files }] = JSON.parse(run(root, `npm pack --json --pack-destination "${scratch}"`));
  checkContents(files.map((file) => file.path));
  checkInstall('tarball', path.join(scratch, filename));
  checkInstall('git-url', `git+${pathToFileURL(root)}#${run(root, 'git rev-parse HEAD').trim()}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
