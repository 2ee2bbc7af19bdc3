const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const REPOSITORY = path.resolve(__dirname, '../..');
const NOT_PROJECT_FILES = new Set(['.git', '.unnew', 'node_modules']);

const STRICT_OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  target: 'es2022',
  module: 'node16',
  rootDir: 'src',
  outDir: 'dist',
  types: ['node'],
  skipLibCheck: true,
};

let scratch;

/** Projects live beside a link to our own node_modules, so they can load its libraries and types. */
function scratchFolder() {
  if (!scratch) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'unnew-test-')));
    fs.symlinkSync(path.join(REPOSITORY, 'node_modules'), path.join(scratch, 'node_modules'), 'junction');
  }
  return scratch;
}

function removeProjects() {
  if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}

// Jest never fires the sandbox's exit event, and scripts outside Jest have no afterAll.
if (globalThis.afterAll) globalThis.afterAll(removeProjects);
else process.on('exit', removeProjects);

/** A tsconfig.json that compiles src/ to dist/ in strict mode. */
function strictTsconfig(compilerOptions = {}) {
  return { compilerOptions: { ...STRICT_OPTIONS, ...compilerOptions }, include: ['src'] };
}

function defaultFiles(files, { type = 'commonjs', compilerOptions }) {
  const typed = Object.keys(files).some((name) => /^src\/.*\.[cm]?tsx?$/.test(name));
  const start = `node ${typed ? 'dist/main.js' : 'main.js'}`;
  return {
    'package.json': { private: true, type, scripts: { start } },
    'tsconfig.json': typed ? strictTsconfig(compilerOptions) : null,
  };
}

function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) continue;
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

function listFiles(root, folder = '') {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (NOT_PROJECT_FILES.has(entry.name)) return [];
    if (entry.isDirectory()) return listFiles(root, name);
    return entry.isFile() ? [name] : [];
  });
}

/**
 * Writes a miniature project to a temporary folder, which is removed when the test file ends.
 *
 * `files` maps a path to text, a Buffer, an object to save as JSON, or null for "no such file". Unless given, there is
 * a private package.json that starts main.js; with TypeScript under src/ it starts dist/main.js and there is a strict
 * tsconfig.json.
 *
 * @param {{ type?: 'commonjs' | 'module', compilerOptions?: object }} [options]
 */
function makeProject(files, options = {}) {
  const root = fs.mkdtempSync(path.join(scratchFolder(), 'project-'));
  writeFiles(root, { ...defaultFiles(files, options), ...files });
  const resolve = (name) => path.join(root, name);
  const read = (name, encoding = 'utf8') => fs.readFileSync(resolve(name), encoding);
  return {
    root,
    path: resolve,
    read,
    exists: (name) => fs.existsSync(resolve(name)),
    write: (more) => writeFiles(root, more),
    /** Every file's text by path. Pass 'latin1' to compare bytes. */
    snapshot: (encoding) =>
      Object.fromEntries(
        listFiles(root)
          .sort()
          .map((name) => [name, read(name, encoding)]),
      ),
    remove: () => fs.rmSync(root, { recursive: true, force: true }),
  };
}

module.exports = { REPOSITORY, makeProject, strictTsconfig };
