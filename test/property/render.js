// Turns a program of arbitraries.js into the files of a project.
const { block, linkClasses, renderClass } = require('./classes');

const SHARED = {
  state: "const state = { mode: 'initial', count: 0, made: new Set(), get next() { return ++this.count; } };",
  trace: 'function trace(...values) {\n  console.log(values.map(String).join());\n  return values[0];\n}',
};

const exact = ({ parameters }, first = "'a'") => [first, "'b'"].slice(0, parameters);

const BUILDS = {
  exact: (target) => `new ${target.name}(${exact(target).join(', ')})`,
  fewer: ({ name }) => `new ${name}()`,
  rejected: (target) => `new ${target.name}(${exact(target, "'rejected'").join(', ')})`,
  effect: (target) => `new ${target.name}(${exact(target, "trace('b')").join(', ')})`,
  surplus: (target) => `new ${target.name}(${[...exact(target), "'surplus'"].join(', ')})`,
  spread: ({ name }) => `new ${name}(...'a,b,c'.split(','))`,
  reflect: ({ name }) => `Reflect.construct(${name}, ['a', 'b', 'c'])`,
  options: ({ name, parameters }) => `new ${name}(${parameters > 0 ? "{ mode: 'given' }" : ''})`,
  alias: ({ name }) => `new ({ Class: ${name} }).Class('a', 'b', 'c')`,
  subclass: (target) => `new (class extends ${target.name} {})(${exact(target).join(', ')})`,
  table: ({ name }) => `[${name}].map((Class) => new Class('a', 'b', 'c'))[0]`,
};

const USES = {
  twice: (it) => `${it}.run('a');\n${it}.run('b');\n${it}.hook('a');`,
  aroundChange: (it) => `${it}.run('a');\nstate.mode = process.env.MODE = 'changed';\n${it}.run('a');`,
  detached: (it) => `['a'].forEach(${it}.hook);`,
  borrowed: (it) => `${it}.hook.call({}, 'a');`,
  keys: (it) => `trace(Object.keys(${it}));`,
  json: (it) => `trace(JSON.stringify({ held: ${it} }));`,
  copied: (it) => `Object.assign(Object.create(Object.getPrototypeOf(${it})), ${it}).run('a');`,
  frozen: (it) => `Object.freeze(${it}).hook('a');`,
  renewed: (it) => `new ${it}.constructor('a', 'b', 'c').run('a');`,
};

const AT_LOAD = {
  nothing: () => '',
  logs: (name) => `trace('load ${name}');`,
  writesState: (name) => `state.mode = 'load ${name}';`,
  readsState: (name) => `trace('load ${name}', state.mode);`,
  builds: (name) => `new ${name}().run('load');`,
};

function moduleSyntax(dialect) {
  if (dialect === 'commonjs') {
    return {
      path: (name) => `${name}.js`,
      // Only here: the sandbox runs ES modules as CommonJS, and the two differ in a cycle.
      closesCycle: (name) => `require('./${name}');`,
      imports: (names, from) => `const { ${names.join(', ')} } = require('./${from}');`,
      exports: (declarations) =>
        `${Object.values(declarations).join('\n\n')}\n\nmodule.exports = { ${Object.keys(declarations).join(', ')} };`,
    };
  }
  return {
    path: (name) => (dialect === 'esm' ? `${name}.js` : `src/${name}.ts`),
    imports: (names, from) => `import { ${names.join(', ')} } from './${from}.js';`,
    exports: (declarations) => `export ${Object.values(declarations).join('\n\nexport ')}`,
  };
}

function groupIntoModules(classes) {
  const modules = [];
  for (const owner of classes) {
    if (owner.startsFile || modules.length === 0) modules.push({ name: `module${modules.length}`, classes: [] });
    modules.at(-1).classes.push(owner);
  }
  return modules;
}

function importLines(syntax, modules, used) {
  const lines = modules.flatMap((module) => {
    const names = module.classes.map(({ name }) => name).filter((name) => used.has(name));
    return names.length > 0 ? [syntax.imports(names, module.name)] : [];
  });
  return [syntax.imports(Object.keys(SHARED), 'shared'), ...lines].join('\n');
}

function renderModule(syntax, modules, index) {
  const { name, classes } = modules[index];
  const rendered = classes.map((owner) => ({ name: owner.name, ...renderClass(owner) }));
  const next = classes[0].importsNext && modules[index + 1];
  return [
    importLines(syntax, modules.slice(0, index), new Set(rendered.flatMap(({ used }) => [...used]))),
    `const PREFIX = '${name}';\nlet turn = 0;`,
    syntax.exports(Object.fromEntries(rendered.map(({ name, text }) => [name, text]))),
    ...classes.map((owner) => AT_LOAD[owner.atLoad](owner.name)),
    next && syntax.closesCycle?.(next.name),
  ];
}

function renderCaller({ build, use }, target, i) {
  return block(
    'try',
    [`const root${i} = ${BUILDS[build](target)};`, USES[use](`root${i}`)],
    " catch (error) {\n  trace(error.name === 'Error' ? error.message : error.name);\n}",
  );
}

/** The entry point, and a module for each caller that stands outside it. */
function renderCallers(syntax, modules, classes, callers) {
  const files = {};
  const [imports, steps, used] = [[], [], new Set()];
  for (const [i, caller] of callers.entries()) {
    // The last class reaches the most code, so the first caller always builds it.
    const target = classes.at(i === 0 ? -1 : caller.target % classes.length);
    const text = renderCaller(caller, target, i);
    const name = `caller${i}`;
    const declaration = block(`function ${name}()`, [text]);
    if (caller.place === 'module') {
      files[name] = [importLines(syntax, modules, new Set([target.name])), syntax.exports({ [name]: declaration })];
      imports.push(syntax.imports([name], name));
    } else used.add(target.name);
    steps.push({ guarded: text, function: `${declaration}\n${name}();`, module: `${name}();` }[caller.place]);
  }
  const head = [importLines(syntax, modules, used), ...imports].join('\n');
  return { ...files, main: [head, ...steps, 'trace(state.mode, state.count, state.made.size);'] };
}

/** Returns what makeProject takes, and the files to start. */
function renderProgram({ dialect, classes: specs, callers }) {
  const syntax = moduleSyntax(dialect);
  const classes = linkClasses(specs, dialect);
  const modules = groupIntoModules(classes);
  const parts = {
    shared: [syntax.exports(SHARED)],
    ...Object.fromEntries(modules.map((module, i) => [module.name, renderModule(syntax, modules, i)])),
    ...renderCallers(syntax, modules, classes, callers),
  };
  return {
    files: Object.fromEntries(
      Object.entries(parts).map(([name, texts]) => [syntax.path(name), `${texts.filter(Boolean).join('\n\n')}\n`]),
    ),
    entries: [syntax.path('main')],
    options: {
      type: dialect === 'esm' ? 'module' : 'commonjs',
      compilerOptions: { types: [], lib: ['es2022'], useDefineForClassFields: dialect !== 'typescriptAssigningFields' },
    },
  };
}

module.exports = { renderProgram };
