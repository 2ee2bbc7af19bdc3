import type { TestRunner } from './types';

/** Mocha has no mocks of its own; see `mock-libraries.ts`. */
export const mocha: TestRunner = {
  name: 'mocha',
  package: 'mocha',
  rootHooks: ['before', 'beforeEach', 'setup', 'suiteSetup'],
  objects: [],
  methods: {},
  config: {
    files: /^\.mocharc\.(jsonc?|ya?ml|[cm]?js)$/,
    manifestKey: 'mocha',
    setUp: ['require', 'file'],
  },
};
