// Text for the statements of arbitraries.js. `scope` says where one stands: see scopeOf in classes.js.

const ARGUMENTS = {
  literal: (scope) => `'${scope.label}'`,
  parameter: (scope) => scope.parameter,
  state: () => 'state.mode',
  env: () => 'process.env.MODE',
  field: () => 'this.kept',
  effect: (scope) => `trace('${scope.label} argument')`,
  constant: () => 'PREFIX',
  nested: (scope) => `new ${scope.pick(0).name}().id`,
  instance: (scope) => `new ${scope.pick(1).name}()`,
  // Only construction hands the owner out. From a method, a call back would never end.
  owner: (scope) => (scope.isConstruction ? 'this' : 'null'),
  callback: (scope) =>
    scope.isFunction || !scope.isConstruction ? '{ hook: trace }' : "{ hook: () => this.hook('a') }",
  options: () => "{ mode: 'own' }",
  sibling: (scope) => `this.${scope.lastDependency()}`,
  variable: () => 'turn',
  getter: () => 'state.next',
};

function construction({ target, args, hasSurplus }, scope) {
  const { name, parameters } = scope.pick(target);
  const given = hasSurplus ? args : args.slice(0, parameters);
  return `new ${name}(${given.map((kind) => ARGUMENTS[kind](scope)).join(', ')})`;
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
  storeInObject: (made, scope) =>
    scope.assign(scope.dependency(), `{ inner: ${made}, run: function (input) { this.inner.run(input); } }`),
  storeOrDefault: (made, scope) => scope.assign(scope.dependency(), `this.${scope.lastDependency(1)} || ${made}`),
  storeAfterOperand: (made, scope) => scope.assign(scope.dependency(), `(trace('${scope.label} operand'), ${made})`),
  storeThroughSetter: (made, scope) => scope.assign(scope.accessor(), made),
  storeAgain: (made, scope) => scope.assign(scope.lastDependency(), made),
  useThroughAlias: (made, { local, constant }) =>
    `${constant} ${local} = this;\n[1].forEach(function () {\n  ${made.replace(/\bthis\b/g, local)}.run(${local}.kept);\n});`,
  useInLoop: (made) => `for (var j = 0; j < 2; j++) ${made}.run('loop');`,
  useAndReturn: (made, scope) => `if (${scope.parameter} === 'b') return ${made}.run('returned');`,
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
  keepParameter: (scope) => scope.assign('kept', scope.parameter),
  readState: (scope) => scope.assign(scope.shown(), 'state.mode + state.count'),
  readSibling: (scope) => scope.assign(scope.shown(), `typeof this.${scope.lastDependency()}`),
  writeState: (scope) => `state.mode = '${scope.label}';`,
  writeEnv: (scope) => `process.env.MODE = '${scope.label}';`,
  takeNumber: (scope) => scope.assign('id', '++state.count'),
  callBack: ({ parameter }) => `if (${parameter} && ${parameter}.hook) ${parameter}.hook('a');`,
  changeOptions: ({ parameter, label }) => `if (${parameter} && ${parameter}.mode) ${parameter}.mode += '${label}';`,
  readOptions: (scope) => scope.assign(scope.shown(), `${scope.parameter} && ${scope.parameter}.mode`),
  mutateOptions: () => "if (this.kept && this.kept.mode) trace((this.kept.mode += '!'));",
  writeVariable: () => 'turn += 1;',
  readVariable: (scope) => scope.assign(scope.shown(), 'turn'),
  register: () => 'state.made.add(this);',
  bindHook: () => 'this.hook = this.hook.bind(this);',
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
