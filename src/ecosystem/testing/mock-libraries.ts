import type { TestTool } from './types';

/** Libraries that work under any runner. One that is not listed is taken to load and replace whatever it is given. */
export const MOCK_LIBRARIES: readonly TestTool[] = [
  {
    objects: ['sinon', 'sandbox'],
    methods: {
      stub: 'spy',
      spy: 'spy',
      mock: 'spy',
      replace: 'spy',
      replaceGetter: 'spy',
      define: 'spy',
      useFakeTimers: 'fake-timers',
    },
  },
  { objects: ['proxyquire'], methods: { '()': 'load', load: 'load' } },
  { objects: ['rewire'], methods: { '()': 'load' } },
  { objects: ['esmock'], methods: { '()': 'load', strict: 'load', strictest: 'load', p: 'load' } },
  { objects: ['testdouble', 'td'], methods: { replace: ['late-mock', 'spy'], replaceEsm: 'late-mock' } },
  { objects: ['quibble'], methods: { '()': 'late-mock', esm: 'late-mock' } },
  { objects: ['mockery'], methods: { registerMock: 'late-mock', registerSubstitute: 'late-mock' } },
  { objects: ['mock-require'], methods: { '()': 'late-mock', reRequire: 'load' } },
  // Node's own hooks into loading.
  { objects: ['module'], methods: { register: 'late-mock', registerHooks: 'late-mock' } },
];

/** Instances whose methods are all stubs, and the members of a stub that never run the method behind it. */
export const STUB_INSTANCES = {
  makers: ['createStubInstance'] as readonly string[],
  /** These give a stub again, so more may follow. */
  configures: /^((returns|resolves|throws|yields|callsArg)\w*|rejects|callsFake|withArgs|on\w*Call|named)$/,
  inspects:
    /^((always|never|not)?[cC]alled\w*|callCount|args|getCalls?|\w+(Call|Arg)|returned|returnValues|threw|yield\w*|reset\w*|should)$/,
};
