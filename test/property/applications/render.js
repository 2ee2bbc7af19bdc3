// Turns an application of arbitraries.js into the files of a project.
const { block } = require('../classes');
const { partsOf } = require('./parts');

const NAMES = ['AlphaService', 'BetaService', 'GammaService'];

const FLAGS = {
  none: {},
  all: { locators: true, env: true, imports: true, statics: true },
  require: { require: true },
};

const DEFAULTS = {
  none: '',
  effect: "label = console.log('default')",
  getter: 'label = settings.region',
  setting: 'label = settings.mode',
};

/** What a service keeps in a field, and the method that it calls on that. */
const HELD = {
  mailer: () => ['new Mailer()', 'send'],
  customers: () => ['new CustomerRepository()', 'save'],
  products: () => ['new ProductRepository()', 'save'],
  database: ({ db }) => [db, 'query'],
  earlier: ({ earlier }) => (earlier ? [`new ${earlier}()`, 'run'] : HELD.mailer()),
};

const USED = {
  mailer: () => 'new Mailer().send(input);',
  model: () => 'new CustomerRepository().save(input);',
  database: ({ db }) => `${db}.query(input);`,
  files: () => 'FileStore.write(input);',
  clock: () => 'ClockService.getInstance().tick();',
  setting: () => "console.log(process.env.MODE || 'unset');",
};

const ROUTES = {
  direct: 'const found = service;',
  array: 'const [found] = [service, null].filter(Boolean);',
  map: "const found = new Map([['key', service]]).get('key');",
  promise: 'const found = await Promise.resolve(service).then((it) => it);',
  event:
    'const listeners = [];\nlet found;\nlisteners.push((it) => (found = it));\nfor (const listener of listeners) listener(service);',
};

const OBSERVATIONS = {
  none: "found.run('again');",
  keys: 'console.log(Object.keys(found).join());',
  json: 'console.log(JSON.stringify({ found }, (key, value) => (typeof value === "function" ? key : value)));',
  copied: "Object.assign(Object.create(Object.getPrototypeOf(found)), found).run('copy');",
  proxied: "new Proxy(found, {}).run('proxy');",
  packaged: 'console.log(describe(found));',
  handler: "later(found.run, 'handler');",
};

/** Callers beside start-up code. Each gives the imports of its file, and the statements that build the class. */
const CALLERS = {
  // Under another name, or the name alone would give the caller away.
  alias: (name, file, args) => ({ imports: { [`@app/${file}`]: ['Main'] }, text: `new Main(${args}).run('alias');` }),
  aliasCycle: (name, file, args) => ({
    imports: { [file]: [name] },
    body: `let Current = ${name};\nlet Saved = class { run() {} };\nfunction save() { Saved = Current; }\nfunction restore() { Current = Saved; }`,
    text: `new Current().run('current');\nsave();\nnew Saved(${args}).run('saved');\nrestore();`,
  }),
  byName: (name, file, args) => ({
    text: `for (const it of ['${file}']) new (require('./' + it).${name})(${args}).run('by name');`,
  }),
  template: (name, file, args) => ({
    text: `render('./page.ejs');`,
    page: `<% new (require('./${file}').${name})(${args}).run('page') %>\n`,
  }),
};

/** What a test does before it starts the application. */
const TESTS = {
  mocksService: (name, file) =>
    `jest.mock('./${file}', () => ({ ${name}: class { run() { console.log('mock'); } static run() {} } }));`,
  mocksMailer: () => "jest.mock('./mailer', () => ({ Mailer: class { send() { console.log('mock mail'); } } }));",
  spiesOnClass: () =>
    "jest.spyOn(require('./mailer'), 'Mailer').mockImplementation(function () { return { send() {} }; });",
  spiesOnDatabase: () => "require('./database').db = { query() { console.log('stubbed query'); } };",
};

const HOMES = {
  Mailer: 'mailer',
  CustomerRepository: 'stores',
  ProductRepository: 'stores',
  FileStore: 'files',
  ClockService: 'clock',
  settings: 'settings',
  ...Object.fromEntries(NAMES.map((name, index) => [name, `service${index}`])),
};

function importsUsedIn(text, own) {
  const imports = {};
  for (const [name, file] of Object.entries(HOMES)) {
    if (name !== own && new RegExp(`\\b${name}\\b`).test(text)) (imports[file] ??= []).push(name);
  }
  return /\bdb\b/.test(text) ? { ...imports, database: text.includes('database.db') ? 'database' : ['db'] } : imports;
}

function renderService({ isStatic, ownDefault, held, used }, index, context) {
  const name = NAMES[index];
  const fields = isStatic ? [] : held.map((kind, i) => [`part${i}`, ...HELD[kind](context)]);
  const run = [
    ...fields.map(([field, , method]) => `this.${field}?.${method}(input);`),
    ...used.map((kind) => USED[kind](context)),
  ];
  const text = block(`class ${name}`, [
    !isStatic &&
      block(
        `constructor(${DEFAULTS[ownDefault]})`,
        fields.map(([field, value]) => `this.${field} = ${value};`),
      ),
    block(`${isStatic ? 'static ' : ''}run(input)`, [`console.log('${name}', input);`, ...run]),
  ]);
  return { imports: importsUsedIn(text, name), exports: { [name]: text } };
}

function renderFile({ imports = {}, body, exports = {} }, isEsm) {
  const specifier = (file) => (file.startsWith('@') ? file : `./${file}${isEsm ? '.js' : ''}`);
  const lines = Object.entries(imports).map(([file, names]) => {
    const bound = Array.isArray(names) ? `{ ${names.join(', ')} }` : names;
    return isEsm ? `import ${bound} from '${specifier(file)}';` : `const ${bound} = require('${specifier(file)}');`;
  });
  const declarations = Object.values(exports).map((text) => (isEsm ? `export ${text}` : text));
  const assignments = isEsm
    ? ''
    : Object.keys(exports)
        .map((name) => `exports.${name} = ${name};`)
        .join('\n');
  return `${[lines.join('\n'), body, ...declarations, assignments].filter(Boolean).join('\n\n')}\n`;
}

function renderMain({ route, observation }, name, isStatic, hasCaller) {
  const steps = [
    !isStatic && `const service = new ${name}();`,
    "connect();\nsettings.mode = process.env.MODE = 'changed';",
    `${isStatic ? name : 'service'}.run('first');`,
    hasCaller && 'call();',
    ...(isStatic ? [] : [ROUTES[route], OBSERVATIONS[observation]]),
  ];
  const imports = {
    database: ['connect'],
    ...importsUsedIn(steps.join()),
    ...(hasCaller && { caller: ['call'] }),
    ...(!isStatic && /packaged|handler/.test(observation) && { '@vendor/kit': ['describe', 'later'] }),
  };
  return {
    imports,
    body: `${block('async function main()', steps)}\n\nmain().catch((error) => console.log(error.name));`,
  };
}

/** Returns what makeProject takes, the files to start, and the options of the codemod. */
function renderApplication(model) {
  const isEsm = model.dialect === 'esm';
  const parts = partsOf(model);
  // CommonJS code sees an export that is set later only through the module's object.
  const db = isEsm || model.database === 'instance' ? 'db' : 'database.db';
  let earlier;
  for (const [index, service] of model.services.entries()) {
    parts[`service${index}`] = renderService(service, index, { db, earlier });
    if (!service.isStatic) earlier = NAMES[index];
  }
  const last = model.services.length - 1;
  const [name, file, { isStatic }] = [NAMES[last], `service${last}`, model.services[last]];
  const needsRequire = model.caller === 'byName' || model.caller === 'template';
  const caller =
    isStatic || (isEsm && needsRequire)
      ? undefined
      : CALLERS[model.caller]?.(name, file, model.hasSurplus ? "'a', 'b'" : '');
  if (caller) {
    if (model.caller === 'alias') parts[file].exports.Main = `const Main = ${name};`;
    const imports = { ...caller.imports, ...(caller.page && { '@vendor/kit': ['render'] }) };
    parts.caller = { imports, body: caller.body, exports: { call: block('function call()', [caller.text]) } };
  }
  parts.main = renderMain(model, name, isStatic, caller !== undefined);

  const test = isEsm ? undefined : TESTS[model.test]?.(name, file);
  const manifest = { private: true, type: isEsm ? 'module' : 'commonjs', scripts: { start: 'node main.js' } };
  const files = {
    'package.json': JSON.stringify({
      ...manifest,
      dependencies: { '@vendor/kit': '1' },
      devDependencies: { jest: '30' },
    }),
    ...Object.fromEntries(Object.entries(parts).map(([stem, part]) => [`${stem}.js`, renderFile(part, isEsm)])),
    ...(caller?.page && { 'page.ejs': caller.page }),
    ...(test && { 'main.test.js': `${test}\nrequire('./main');\n` }),
  };
  const options = { type: manifest.type, compilerOptions: {} };
  return { files, entries: test ? ['main.js', 'main.test.js'] : ['main.js'], options, flags: FLAGS[model.flags] };
}

module.exports = { renderApplication };
