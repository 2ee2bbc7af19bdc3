// Turns a program of arbitraries.js into the files of a project.
const { block, linkClasses, renderClass } = require('./classes');

const SHARED = {
  state: "const state = { mode: 'initial', count: 0, made: new Set() };",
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
  table: ({ name }) => `[${name}].map((Class) => new Class('a', 'b', 'c'))[0]`,
};

const USES = {
  twice: (it) => `${it}.run('a');\n${it}.run('b');\n${it}.hook('a');`,
  aroundChange: (it) => `${it}.run('a');\nstate.mode = process.env.MODE = 'changed';\n${it}.run('a');`,
  detached: (it) => `['a'].forEach(${it}.hook);`,
  borrowed: (it) => `${it}.hook.call({}, 'a');`,
  keys: (it) => `trace(Object.keys(${it}));`,
  json: (it) => `trace(JSON.stringify({ held: ${it} }));`,
  renewed: (it) => `new ${it}.constructor('a', 'b', 'c').run('a');`,
};

function moduleSyntax(dialect) {
  if (dialect === 'commonjs') {
    return {
      path: (name) => `${name}.js`,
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

function renderModule(syntax, module, earlier) {
  const rendered = module.classes.map((owner) => ({ name: owner.name, ...renderClass(owner) }));
  return [
    importLines(syntax, earlier, new Set(rendered.flatMap(({ used }) => [...used]))),
    `const PREFIX = '${module.name}';${module.classes[0].logsAtLoad ? `\ntrace('load ${module.name}');` : ''}`,
    syntax.exports(Object.fromEntries(rendered.map(({ name, text }) => [name, text]))),
  ];
}

function renderMain(syntax, modules, classes, callers) {
  // The last class reaches the most code, so the first caller always builds it.
  const targets = callers.map(({ target }, i) => classes.at(i === 0 ? -1 : target % classes.length));
  const steps = callers.map(({ build, use }, i) =>
    block(
      'try',
      [`const root${i} = ${BUILDS[build](targets[i])};`, USES[use](`root${i}`)],
      " catch (error) {\n  trace(error.name === 'Error' ? error.message : error.name);\n}",
    ),
  );
  const imports = importLines(syntax, modules, new Set(targets.map(({ name }) => name)));
  return [imports, ...steps, 'trace(state.mode, state.count, state.made.size);'];
}

/** Returns what makeProject takes, and the file to start. */
function renderProgram({ dialect, classes: specs, callers }) {
  const syntax = moduleSyntax(dialect);
  const classes = linkClasses(specs, dialect);
  const modules = groupIntoModules(classes);
  const parts = {
    shared: [syntax.exports(SHARED)],
    ...Object.fromEntries(modules.map((module, i) => [module.name, renderModule(syntax, module, modules.slice(0, i))])),
    main: renderMain(syntax, modules, classes, callers),
  };
  return {
    files: Object.fromEntries(
      Object.entries(parts).map(([name, texts]) => [syntax.path(name), `${texts.join('\n\n')}\n`]),
    ),
    entry: syntax.path('main'),
    options: {
      type: dialect === 'esm' ? 'module' : 'commonjs',
      compilerOptions: { types: [], lib: ['es2022'], useDefineForClassFields: dialect !== 'typescriptAssigningFields' },
    },
  };
}

module.exports = { renderProgram };
