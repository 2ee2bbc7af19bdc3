import { nodeTest } from './node-test';
import type { TestRunner } from './types';

/** Mocha has no mocks of its own; see `mock-libraries.ts`. */
export const mocha: TestRunner = {
  name: 'mocha',
  package: 'mocha',
  otherCommands: ['_mocha', 'ts-mocha'],
  rootHooks: ['before', 'beforeEach', 'setup', 'suiteSetup'],
  cleanUpHooks: ['after', 'afterEach', 'teardown', 'suiteTeardown'],
  objects: [],
  methods: {},
  writing: {
    api: 'mocha',
    globals: { types: '@types/mocha', names: ['describe', 'it'] },
    // A test without a body is pending.
    todo: 'it',
    spies: [
      {
        object: { from: 'sinon', exported: '*', local: 'sinon' },
        create: 'stub',
        returning: 'returns',
        infersType: true,
      },
      ...nodeTest.writing.spies,
    ],
    assertions: [
      { assert: { from: 'chai', exported: 'expect' }, text: '$assert($value).to.be.instanceOf($class)' },
      ...nodeTest.writing.assertions,
    ],
    folder: 'test',
    command: 'npx mocha',
    scriptFlags: ['-r', '--require', '--import', '--loader', '--file', '--config'],
  },
  config: {
    testPatterns: ['spec'],
    files: /^\.mocharc\.(jsonc?|ya?ml|[cm]?js)$/,
    manifestKey: 'mocha',
    setUp: ['require', 'file'],
  },
};
