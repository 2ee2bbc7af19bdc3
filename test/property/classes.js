// Text for one class of arbitraries.js, as a class or as a constructor function.
const { renderStatement } = require('./statements');

const NAMES = ['AlphaClient', 'BetaRepository', 'GammaService', 'DeltaGateway', 'EpsilonService', 'ZetaController'];

const indent = (text) => text.replace(/^(?=.)/gm, '  ');
const block = (head, lines, tail = '') => `${head} {\n${indent(lines.filter(Boolean).join('\n'))}\n}${tail}`;

/** Settles each class's references. A class builds and extends only earlier ones, so every program ends. */
function linkClasses(specs, dialect) {
  const classes = [];
  for (const [index, spec] of specs.entries()) {
    const base = index > 0 && spec.base !== null && spec.base % 3 > 0 ? classes[spec.base % index] : undefined;
    const isFunction = dialect === 'commonjs' && spec.isFunction && (!base || base.isFunction);
    const omitsConstructor = spec.omitsConstructor && !isFunction;
    const parameters = omitsConstructor ? (base?.parameters ?? 0) : spec.parameters;
    const isTyped = dialect.startsWith('typescript');
    const root = base?.root ?? index;
    // Classes of one family are no dependencies of each other, so those are the last choice.
    const strangers = classes.filter((other) => other.root !== root);
    const targets = strangers.length > 0 ? strangers : [...classes];
    classes.push({
      ...spec,
      root,
      targets,
      index,
      name: NAMES[index],
      base,
      isFunction,
      isTyped,
      omitsConstructor,
      parameters,
    });
  }
  return classes;
}

/** `members` collects what the statements add to the class, and the classes they name. */
function scopeOf(owner, place, position, members) {
  const label = `${place}${owner.index}${position}`;
  const isField = place === 'field';
  const parameter = { field: undefined, body: owner.parameters > 0 ? 'first' : undefined }[place];
  const add = (names, name) => {
    names.push(name);
    if (!isField) members.undeclared.set(name, 'unknown');
    return name;
  };
  let target;
  return {
    label,
    isField,
    isConstruction: isField || place === 'body',
    isFunction: owner.isFunction,
    canBuild: owner.index > 0,
    constant: owner.isFunction ? 'var' : 'const',
    local: `${label}Value`,
    hasParameter: parameter !== undefined,
    parameter: place === 'run' || place === 'hook' ? 'input' : (parameter ?? 'state.mode'),
    pick(reference) {
      const picked = owner.targets[reference % owner.targets.length];
      target ??= picked.name;
      members.used.add(picked.name);
      return picked;
    },
    dependency() {
      const name = add(members.dependencies, label);
      if (!isField) members.undeclared.set(name, target);
      return name;
    },
    lastDependency: (back = 0) => members.dependencies.at(-1 - back) ?? 'spare',
    accessor() {
      members.accessors.push(label);
      members.dependencies.push(`${label}Held`);
      return label;
    },
    shown: () => add(members.shown, label),
    assign: (name, value) => `${isField ? '' : 'this.'}${name} = ${value};`,
  };
}

function superCall({ base, superCall: kind, isFunction, parameters }) {
  if (!base) return '';
  if (kind === 'everything') return isFunction ? `${base.name}.apply(this, arguments);` : 'super(...arguments);';
  const count = { none: 0, exact: base.parameters, surplus: base.parameters + 1 }[kind];
  const args = [parameters > 0 ? 'first' : "'super'", "'second'", "'third'"].slice(0, count);
  return isFunction ? `${base.name}.call(${['this', ...args].join(', ')});` : `super(${args.join(', ')});`;
}

function asFunction({ name, base }, parameters, body, methods) {
  return [
    block(`function ${name}(${parameters})`, body),
    base && `${name}.prototype = Object.create(${base.name}.prototype);\n${name}.prototype.constructor = ${name};`,
    ...Object.entries(methods).map(([key, lines]) => block(`${name}.prototype.${key} = function (input)`, lines, ';')),
  ]
    .filter(Boolean)
    .join('\n');
}

/** Returns the class's text and the names of the classes that it needs in scope. */
function renderClass(owner) {
  const { name, base, isFunction, isTyped } = owner;
  const members = {
    dependencies: [],
    accessors: [],
    shown: [],
    undeclared: new Map(),
    used: new Set(base ? [base.name] : []),
  };
  const render = (place, list) => list.map((item, i) => renderStatement(item, scopeOf(owner, place, i, members)));
  const annotation = isTyped ? '?: string' : '';

  const fields = render('field', isFunction ? [] : owner.fields);
  const body = [
    base && owner.logsBeforeSuper && `trace('before super ${name}');`,
    superCall(owner),
    ...render('body', owner.omitsConstructor ? [] : owner.body),
  ];
  const run = [
    ...render('run', owner.run),
    `trace('${name}', input, this.id, this.kept, this.calls${members.shown.map((key) => `, this.${key}`).join('')});`,
    ...members.dependencies.map((key) => `if (this.${key}) this.${key}.run('${key}');`),
    base && (isFunction ? `${base.name}.prototype.run.call(this, input);` : 'super.run(input);'),
  ];
  const hook = [...render('hook', owner.hook), `trace('${name} hook');`];
  const parameters = ['first', 'second']
    .slice(0, owner.parameters)
    .map(
      (parameter, i) => parameter + (owner.hasDefault && !isFunction && i === 0 ? " = trace('default')" : annotation),
    );
  const setterBody = (key) => [`trace('set ${key}');`, `this.${key}Held = value;`];
  if (isFunction) {
    const setters = members.accessors.map((key) =>
      block(
        `Object.defineProperty(${name}.prototype, '${key}',`,
        [block('set: function (value)', setterBody(key))],
        ');',
      ),
    );
    const text = [asFunction(owner, parameters.join(', '), body, { run, hook }), ...setters].join('\n');
    return { text, used: members.used };
  }

  const text = block(`class ${name}${base ? ` extends ${base.name}` : ''}`, [
    ...(isTyped ? [...members.undeclared].map(([key, type]) => `private ${key}: ${type};`) : []),
    ...fields,
    !owner.omitsConstructor && block(`constructor(${parameters.join(', ')})`, body),
    block(`run(input${annotation})`, run),
    owner.hookIsArrow ? block(`hook = (input${annotation}) =>`, hook, ';') : block(`hook(input${annotation})`, hook),
    ...members.accessors.map((key) => block(`set ${key}(value${isTyped ? ': unknown' : ''})`, setterBody(key))),
  ]);
  return { text, used: members.used };
}

module.exports = { block, linkClasses, renderClass };
