'use strict';

const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { openProject } = require('../dist/project/open-project');

const HOME = path.join(os.tmpdir(), 'unnew-bench');
const PACKAGES = { 'monaco-editor': '0.52.2', madge: '8', 'dependency-cruiser': '17' };

/** The inputs and the cache of this run alone, so that two runs do not disturb each other. */
const SCRATCH = path.join(HOME, `run-${process.pid}`);
process.on('exit', () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

function installed(file) {
  const modules = path.join(HOME, 'node_modules');
  if (!Object.keys(PACKAGES).every((name) => fs.existsSync(path.join(modules, name)))) {
    fs.mkdirSync(HOME, { recursive: true });
    fs.writeFileSync(path.join(HOME, 'package.json'), JSON.stringify({ private: true, dependencies: PACKAGES }));
    execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund', { cwd: HOME, stdio: ['ignore', 2, 2] });
  }
  return path.join(modules, file);
}

function writeProject(name, files) {
  const root = path.join(SCRATCH, name);
  for (const [file, text] of Object.entries({ 'package.json': '{ "private": true, "type": "module" }', ...files })) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
  return root;
}

/** A copy that may be written to. What is installed is linked rather than copied. */
function copyOf(folder) {
  const root = path.join(SCRATCH, 'copy');
  fs.mkdirSync(root, { recursive: true });
  const filter = (source, target) => {
    const name = path.basename(source);
    if (name === 'node_modules') fs.symlinkSync(source, target, 'junction');
    return name !== 'node_modules' && name !== '.git';
  };
  fs.cpSync(folder, root, { recursive: true, dereference: true, filter });
  return root;
}

/** Holds no script that unnew would pass over, so that every tool reads the same bytes. */
function monaco(copies) {
  const root = writeProject(`monaco-${copies}`, {});
  const source = installed('monaco-editor/esm/vs');
  const filter = (file) => !['language', 'basic-languages'].includes(path.relative(source, file));
  for (let copy = 0; copy < copies; copy++) {
    fs.cpSync(source, path.join(root, `vs${copy || ''}`), { recursive: true, filter });
  }
  const files = openProject({ cwd: root }).files.map((file) => path.normalize(file.path));
  const analysed = new Set(files);
  for (const file of fs.readdirSync(root, { recursive: true })) {
    if (file.endsWith('.js') && !analysed.has(file)) fs.rmSync(path.join(root, file));
  }
  return { root, files };
}

module.exports = { SCRATCH, copyOf, installed, monaco, writeProject };
