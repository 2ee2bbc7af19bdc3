const { search } = require('./check');

const SEED = 1;

afterEach(() => jest.restoreAllMocks());

test('generated applications print the same after each codemod, and a second run changes nothing', async () => {
  const { tally, fault } = await search({ shape: 'applications', seed: SEED, numRuns: 150 });
  expect(fault).toBeUndefined();
  // Leaving every application alone would pass too.
  expect(tally.lifted).toBeGreaterThan(tally.programs / 2);
  expect(tally.wired).toBeGreaterThan(tally.programs / 8);
});

const exported = (file) => require(`../../dist/${file}`);
const give = (holder, name, value) => jest.spyOn(holder, name).mockReturnValue(value);

const ignoreObservations = () => give(exported('graph/instances/observations').Observations.prototype, 'of', new Map());

function ignoreUnresolvedImports() {
  give(exported('graph/resolve/module-index').ModuleIndex.prototype, 'meaningsOf', []);
  give(exported('graph/callers/link-unseen'), 'linkUnseenCallers', new Set());
}

/** What is known of a value while its cycle is still being resolved is kept as its answer. */
function keepPartialAnswers() {
  const { ValueMemo } = exported('graph/resolve/value-memo');
  jest.spyOn(ValueMemo.prototype, 'resolve').mockImplementation(function (module, id) {
    const table = this.tableOf(module);
    if (table[id]) return table[id];
    table[id] = [];
    return (table[id] = this.compute(module, id));
  });
}

test.each([
  ['instances in an array', { route: 'array', observation: 'keys' }, ignoreObservations],
  ['instances in a map', { route: 'map', observation: 'keys' }, ignoreObservations],
  ['instances in a promise', { route: 'promise', observation: 'keys' }, ignoreObservations],
  ['imports that do not resolve', { caller: 'alias' }, ignoreUnresolvedImports],
  ['classes from one function', {}, () => give(exported('graph/resolve/identity'), 'isOneClass', true)],
  ['cycles of aliases', { caller: 'aliasCycle' }, keepPartialAnswers],
  [
    'mocks',
    { test: 'mocksService' },
    () => give(exported('wire/load-order/mocked-modules'), 'doublesInTheWay', new Map()),
  ],
  ['the effects of existing defaults', {}, () => give(exported('source/node-effects'), 'effectOf', 0)],
  [
    'imports that are set later',
    { flags: 'all', dialect: 'esm' },
    () => give(exported('graph/module-scope/bindings').ModuleBindings.prototype, 'whyUnsettled', undefined),
  ],
])('the generator finds a fault when the planner ignores %s', async (_, fixed, switchOff) => {
  switchOff();
  const wanted = { shape: 'applications', fixed, seed: SEED, numRuns: 400, commands: ['migrate'], endOnFailure: true };
  expect((await search(wanted)).fault).toMatch(/the trace changed/);
});
