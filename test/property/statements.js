// Text for the statements of arbitraries.js. `scope` says where one stands: see scopeOf in classes.js.

const ARGUMENTS = {
  literal: (scope) => `'${scope.label}'`,
  parameter: (scope) => scope.parameter,
  state: () => 'state.mode',
  env: () => 'process.env.MODE',
  field: () => 'this.kept',
  effect: (scope) => `trace('${scope.label} argument')`,
  constant: () => 'PREFIX',
  nested: (scope) => `new ${scope.pick(0)}().id`,
};

function construction({ target, args }, scope) {
  return `new ${scope.pick(target)}(${args.map((kind) => ARGUMENTS[kind](scope)).join(', ')})`;
}

/** Statements that need a class to build. `made` is the `new` expression. */
const SITES = {
  store: (made, scope) => scope.assign(scope.dependency(), made),
  storeThroughLocal: (made, { local, constant, dependency }) =>
    `${constant} ${local} = ${made};\nthis.${dependency()} = ${local};`,
  storeInBranch: (made, scope) => `if (${scope.parameter} === 'a') this.${scope.dependency()} = ${made};`,
  storeInTry: (made, scope) =>
    `try {\n  this.${scope.dependency()} = ${made};\n} catch (error) {\n  trace('caught');\n}`,
  storeInLoop: (made, scope) => `for (var i = 0; i < 2; i++) this.${scope.dependency()} = ${made};`,
  useOnce: (made) => `${made}.run('once');`,
  useTwice: (made, { local, constant }) => `${constant} ${local} = ${made};\n${local}.run('a');\n${local}.run('b');`,
  useLazily: (made, scope) => {
    const name = scope.dependency();
    return `if (!this.${name}) this.${name} = ${made};`;
  },
  useInBranch: (made, scope) => `if (${scope.parameter} === 'a') ${made}.run('branch');`,
  useInCallback: (made, { isFunction }) =>
    isFunction
      ? `[1].forEach(function () {\n  ${made}.run('callback');\n}, this);`
      : `[1].forEach(() => ${made}.run('callback'));`,
  useInFunction: (made) => `[1].forEach(function () {\n  ${made}.run('function');\n}, {});`,
  useChanged: (made, { local, constant, parameter }) =>
    `${constant} ${local} = ${made};\nif (${parameter} === 'a') ${local}.kept = 'changed';\n${local}.run('changed');`,
  useLater: (made, { local, constant }) => `${constant} ${local} = ${made};\nstate.made.add(${local});`,
};

const OTHERS = {
  effect: (scope) =>
    scope.isField ? scope.assign(scope.local, `trace('${scope.label}')`) : `trace('${scope.label}');`,
  keepParameter: (scope) => `this.kept = ${scope.parameter};`,
  readState: (scope) => scope.assign(scope.shown(), 'state.mode + state.count'),
  readSibling: (scope) => scope.assign(scope.shown(), `typeof this.${scope.lastDependency()}`),
  writeState: (scope) => `state.mode = '${scope.label}';`,
  writeEnv: (scope) => `process.env.MODE = '${scope.label}';`,
  takeNumber: () => 'this.id = ++state.count;',
  changeParameter: ({ parameter, hasParameter }) => (hasParameter ? `${parameter} = ${parameter} + '!';` : ''),
  guard: (scope) => `if (${scope.parameter} === 'rejected') throw new Error('${scope.label}');`,
  leaveEarly: (scope) => `if (${scope.parameter} === 'b') return;`,
  callHook: (scope) => (scope.isField ? scope.assign(scope.local, "this.hook('a')") : "this.hook('a');"),
  mutate: () => 'this.calls = (this.calls || 0) + 1;',
};

function renderStatement(statement, scope) {
  if (statement.kind in OTHERS) return OTHERS[statement.kind](scope);
  return scope.canBuild ? SITES[statement.kind](construction(statement, scope), scope) : '';
}

module.exports = { renderStatement };
