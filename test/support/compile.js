const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

// Parsing the standard library and @types/node takes far longer than checking a miniature project.
const libraryFiles = new Map();

function createHost(root, options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => root;
  host.getSourceFile = (name, ...rest) => {
    if (path.resolve(name).startsWith(root + path.sep)) return getSourceFile(name, ...rest);
    const key = `${options.target} ${options.module} ${name}`;
    if (!libraryFiles.has(key)) libraryFiles.set(key, getSourceFile(name, ...rest));
    return libraryFiles.get(key);
  };
  return host;
}

/** Builds the project as `tsc -p .` would and returns a function that removes the output. Throws on any diagnostic. */
function compile({ root }) {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const host = createHost(root, options);
  const program = ts.createProgram(fileNames, options, host);
  const diagnostics = [...errors, ...ts.getPreEmitDiagnostics(program)];
  if (diagnostics.length > 0) throw new Error(`TypeScript errors\n${ts.formatDiagnostics(diagnostics, host)}`);

  const written = [];
  const firstNewFolders = [];
  program.emit(undefined, (name, text) => {
    firstNewFolders.push(fs.mkdirSync(path.dirname(name), { recursive: true }));
    fs.writeFileSync(name, text);
    written.push(name);
  });
  return () => {
    for (const name of [...written, ...firstNewFolders]) if (name) fs.rmSync(name, { recursive: true, force: true });
  };
}

module.exports = { compile };
