const { search } = require('./check');

const SEED = 1;

afterEach(() => jest.restoreAllMocks());

test('generated programs print the same after each codemod, and a second run changes nothing', async () => {
  const { tally, fault } = await search({ seed: SEED, numRuns: 150 });
  expect(fault).toBeUndefined();
  // Leaving every program alone would pass too.
  expect(tally.lifted).toBeGreaterThan(tally.programs / 2);
  expect(Math.min(...Object.values(tally.sites))).toBeGreaterThan(tally.programs / 2);
});

const exported = (file) => require(`../../dist/${file}`);

test.each([
  ['the order of effects', () => jest.spyOn(exported('graph/effects/effect'), 'conflicts').mockReturnValue(false)],
  [
    'state in a shared helper',
    () =>
      jest.spyOn(exported('lift/safety/stateless'), 'statelessParts').mockImplementation((_, node) => new Set([node])),
  ],
  [
    'surplus arguments',
    () => jest.spyOn(exported('lift/safety/arguments'), 'mostArguments').mockReturnValue(() => ({ count: 0 })),
  ],
  [
    'listed keys',
    () => jest.spyOn(exported('graph/instances/observations').Observations.prototype, 'of').mockReturnValue(new Map()),
  ],
])('the generator finds a fault when the planner ignores %s', async (_, switchOff) => {
  switchOff();
  const { fault } = await search({ seed: SEED, numRuns: 1000, commands: ['lift'], endOnFailure: true });
  expect(fault).toMatch(/the trace changed/);
});
