// Runs a generated program from memory: starting Node for each would take longer than rewriting it.
const path = require('node:path');
const { setImmediate } = require('node:timers/promises');
const vm = require('node:vm');
const ts = require('typescript');

function toCommonJs(file, text, { type, compilerOptions }) {
  if (type === 'commonjs' && !file.endsWith('.ts')) return text;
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

/** The package that generated programs hand their objects to. */
function vendorKit(files, run) {
  return {
    describe: (object) => Object.keys(object).join(),
    later: (handler, input) => handler(input),
    render: (page) => run(page, /<%(.*)%>/s.exec(files[path.posix.normalize(page)])[1]),
  };
}

/** Returns a function from the program's files to the lines it prints. It compiles each distinct text once. */
function createSandbox({ entries, options }) {
  const compiled = new Map();
  const compile = (file, text) => {
    const names = ['module', 'exports', 'require', 'jest', 'console', 'process', 'fetch'];
    if (!compiled.has(text)) compiled.set(text, vm.compileFunction(toCommonJs(file, text, options), names));
    return compiled.get(text);
  };

  async function traceOf(files, entry) {
    const lines = [];
    const globals = [{ log: (...values) => void lines.push(values.join(' ')) }, { env: { MODE: 'initial' } }, () => {}];
    const [modules, mocks] = [new Map(), new Map()];
    const run = (file, text, module = { exports: {} }) => {
      const jest = {
        mock: (specifier, factory) => mocks.set(resolve(file, specifier), factory),
        spyOn: (object, name) => ({ mockImplementation: (fake) => (object[name] = fake) }),
      };
      const require = (specifier) =>
        specifier === '@vendor/kit' ? vendorKit(files, run) : load(resolve(file, specifier));
      compile(file, text)(module, module.exports, require, jest, ...globals);
    };
    const load = (file) => {
      if (!modules.has(file)) {
        const module = { exports: mocks.get(file)?.() ?? {} };
        modules.set(file, module);
        if (!mocks.has(file)) run(file, files[file], module);
      }
      return modules.get(file).exports;
    };
    // `@app/` is an alias that only the run time knows, as with module-alias.
    const resolve = (from, specifier) => {
      const stem = path.posix.join(path.posix.dirname(from), specifier.replace('@app/', '')).replace(/\.js$/, '');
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
    await setImmediate();
    for (const key of Object.keys(GLOBAL)) if (!known.has(key)) delete GLOBAL[key];
    return lines;
  }

  return async (files) => {
    const lines = [];
    for (const entry of entries) lines.push(...(await traceOf(files, entry)));
    return lines;
  };
}

module.exports = { createSandbox };
