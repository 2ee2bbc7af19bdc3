// Runs a generated program from memory: starting Node for each would take longer than rewriting it.
const path = require('node:path');
const vm = require('node:vm');
const ts = require('typescript');

function toCommonJs(file, text, { type, compilerOptions }) {
  if (type === 'commonjs' && file.endsWith('.js')) return text;
  const { useDefineForClassFields } = compilerOptions;
  const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, useDefineForClassFields };
  const { outputText, diagnostics } = ts.transpileModule(text, {
    fileName: file,
    compilerOptions: options,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) throw new SyntaxError(`${file}: ${diagnostics[0].messageText}`);
  return outputText;
}

// A method of sloppy code that is called without its object stores its fields here.
const GLOBAL = vm.compileFunction('return this')();

/** Returns a function from the program's files to the lines it prints. It compiles each distinct text once. */
function createSandbox({ entry, options }) {
  const compiled = new Map();
  const compile = (file, text) => {
    const names = ['module', 'exports', 'require', 'console', 'process'];
    if (!compiled.has(text)) compiled.set(text, vm.compileFunction(toCommonJs(file, text, options), names));
    return compiled.get(text);
  };

  return function traceOf(files) {
    const lines = [];
    const globals = [{ log: (line) => lines.push(line) }, { env: { MODE: 'initial' } }];
    const modules = new Map();
    const load = (file) => {
      if (!modules.has(file)) {
        const module = { exports: {} };
        modules.set(file, module);
        compile(file, files[file])(module, module.exports, (specifier) => load(resolve(file, specifier)), ...globals);
      }
      return modules.get(file).exports;
    };
    const resolve = (from, specifier) => {
      const stem = path.posix.join(path.posix.dirname(from), specifier).replace(/\.js$/, '');
      const file = [`${stem}.js`, `${stem}.ts`].find((name) => name in files);
      if (!file) throw new Error(`${from} cannot load ${specifier}`);
      return file;
    };
    const known = new Set(Object.keys(GLOBAL));
    try {
      load(entry);
    } catch (error) {
      // The message of a built-in error quotes the code, which a rewrite may change.
      lines.push(`uncaught ${error.name === 'Error' ? error.message : error.name}`);
    }
    for (const key of Object.keys(GLOBAL)) if (!known.has(key)) delete GLOBAL[key];
    return lines;
  };
}

module.exports = { createSandbox };
