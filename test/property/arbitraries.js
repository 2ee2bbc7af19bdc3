// A program as plain data. References to classes are numbers that render.js wraps into range, so any shrink is valid.
const fc = require('fast-check');
const { list, rarely, record, weighted } = require('./combinators');

const reference = fc.nat(11);

const argument = weighted({
  literal: 14,
  parameter: 8,
  state: 2,
  env: 1,
  field: 1,
  effect: 1,
  constant: 1,
  nested: 1,
  instance: 1,
  owner: 1,
  callback: 1,
  options: 1,
  sibling: 1,
  variable: 1,
  getter: 1,
});

const statement = (kinds) =>
  record({ kind: weighted(kinds), target: reference, args: list(argument, 2), hasSurplus: rarely(20) });

const field = statement({
  store: 8,
  storeInObject: 1,
  keepParameter: 1,
  takeNumber: 1,
  effect: 1,
  readState: 1,
  callHook: 1,
  readSibling: 1,
});

const constructorStatement = statement({
  store: 20,
  storeInObject: 1,
  storeOrDefault: 1,
  storeAfterOperand: 1,
  storeThroughSetter: 1,
  storeAgain: 1,
  useInCallback: 1,
  useThroughAlias: 1,
  callBack: 2,
  changeOptions: 1,
  readOptions: 1,
  writeVariable: 1,
  readVariable: 1,
  register: 1,
  bindHook: 1,
  storeThroughLocal: 2,
  storeInBranch: 2,
  storeInTry: 1,
  storeInLoop: 1,
  useOnce: 1,
  effect: 5,
  keepParameter: 4,
  readState: 2,
  writeState: 2,
  takeNumber: 2,
  writeEnv: 1,
  changeParameter: 1,
  guard: 1,
  leaveEarly: 1,
  callHook: 2,
  readSibling: 1,
});

const methodStatement = statement({
  useOnce: 5,
  useTwice: 3,
  useLazily: 2,
  useInBranch: 1,
  useInCallback: 1,
  useInFunction: 1,
  useChanged: 1,
  useLater: 1,
  useThroughAlias: 1,
  useInLoop: 1,
  useAndReturn: 1,
  mutate: 4,
  mutateOptions: 1,
  writeVariable: 1,
  register: 1,
  writeState: 1,
  effect: 1,
});

const classSpec = record({
  isFunction: rarely(4),
  base: fc.option(reference, { freq: 3 }),
  startsFile: fc.boolean(),
  atLoad: weighted({ nothing: 12, logs: 3, writesState: 1, readsState: 1, builds: 1 }),
  importsNext: rarely(10),
  hookIsArrow: rarely(8),
  hasDefault: rarely(6),
  parameters: fc.constantFrom(0, 1, 1, 2),
  omitsConstructor: rarely(4),
  logsBeforeSuper: rarely(6),
  superCall: weighted({ exact: 8, none: 2, surplus: 1, everything: 1 }),
  fields: fc.oneof(fc.constant([]), list(field, 2)),
  body: list(constructorStatement, 4),
  run: list(methodStatement, 2),
  hook: fc.oneof(fc.constant([]), fc.constant([]), list(methodStatement, 1)),
});

const caller = record({
  target: reference,
  build: weighted({
    exact: 30,
    fewer: 3,
    rejected: 2,
    effect: 2,
    surplus: 1,
    spread: 1,
    reflect: 1,
    table: 1,
    options: 2,
    alias: 1,
    subclass: 1,
  }),
  use: weighted({
    twice: 20,
    aroundChange: 8,
    detached: 1,
    borrowed: 1,
    keys: 1,
    json: 1,
    renewed: 1,
    copied: 1,
    frozen: 1,
  }),
  place: weighted({ guarded: 3, function: 3, module: 1 }),
});

const program = record({
  dialect: weighted({ commonjs: 6, esm: 2, typescript: 1, typescriptAssigningFields: 1 }),
  classes: list(classSpec, 6, 2),
  callers: list(caller, 3, 1),
});

module.exports = { program };
