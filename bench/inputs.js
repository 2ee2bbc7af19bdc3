'use strict';

const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const HOME = path.join(os.tmpdir(), 'unnew-bench');
const PACKAGES = { 'monaco-editor': '0.52.2', '@xterm/xterm': '5.5.0', madge: '8', 'dependency-cruiser': '17' };

const installed = (...parts) => path.join(HOME, 'node_modules', ...parts);

function install() {
  if (Object.keys(PACKAGES).every((name) => fs.existsSync(installed(name)))) return;
  fs.mkdirSync(HOME, { recursive: true });
  fs.writeFileSync(path.join(HOME, 'package.json'), JSON.stringify({ private: true, dependencies: PACKAGES }));
  execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund', { cwd: HOME, stdio: ['ignore', 2, 2] });
}

function writeProject(name, files) {
  const root = path.join(HOME, 'inputs', name);
  fs.rmSync(root, { recursive: true, force: true });
  fs.mkdirSync(root, { recursive: true });
  for (const [file, text] of Object.entries({ 'package.json': '{ "private": true, "type": "module" }', ...files })) {
    fs.writeFileSync(path.join(root, file), text);
  }
  return root;
}

function monaco(copies) {
  const root = writeProject(`monaco-${copies}`, {});
  for (let copy = 0; copy < copies; copy++) {
    fs.cpSync(installed('monaco-editor/esm/vs'), path.join(root, `vs${copy || ''}`), { recursive: true });
  }
  return root;
}

function xterm() {
  const compilerOptions = {
    strict: true,
    target: 'es2021',
    module: 'preserve',
    types: [],
    experimentalDecorators: true,
    paths: { 'common/*': ['./src/common/*'], 'browser/*': ['./src/browser/*'] },
  };
  const root = writeProject('xterm', { 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  for (const folder of ['src', 'typings']) {
    fs.cpSync(installed('@xterm/xterm', folder), path.join(root, folder), { recursive: true });
  }
  return root;
}

module.exports = { HOME, install, installed, monaco, writeProject, xterm };
