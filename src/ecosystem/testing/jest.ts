import type { TestRunner } from './types';

const JEST = { from: '@jest/globals', exported: 'jest' };

export const jest: TestRunner = {
  name: 'jest',
  package: 'jest',
  requiresNoEsModules: true,
  objects: ['jest'],
  methods: {
    mock: 'mock',
    doMock: 'late-mock',
    setMock: 'late-mock',
    unstable_mockModule: 'late-mock',
    requireActual: 'load-actual',
    requireMock: 'nothing',
    createMockFromModule: 'nothing',
    genMockFromModule: 'nothing',
    unmock: 'nothing',
    dontMock: 'nothing',
    deepUnmock: 'nothing',
    resetModules: 'reset',
    isolateModules: 'reset',
    isolateModulesAsync: 'reset',
    enableAutomock: 'automock',
    spyOn: 'spy',
    replaceProperty: 'spy',
    useFakeTimers: 'fake-timers',
  },
  writing: {
    api: '@jest/globals',
    globals: {
      types: '@types/jest',
      names: ['describe', 'it', 'expect', 'jest'],
      spies: { object: JEST, create: 'fn', returning: 'mockReturnValue' },
    },
    todo: 'it.todo',
    spies: [{ object: JEST, create: 'fn', losesGenerics: true, takesFunctionTypeSince: 28 }],
    assertions: [
      { assert: { from: '@jest/globals', exported: 'expect' }, text: '$assert($value).toBeInstanceOf($class)' },
    ],
    command: 'npx jest',
    scriptFlags: ['-c', '--config'],
  },
  config: {
    testPatterns: ['testMatch', 'testRegex'],
    files: /^jest([.-].+)?\.(json|[cm]?[jt]s)$/,
    manifestKey: 'jest',
    setUp: ['setupFiles', 'setupFilesAfterEnv'],
    preset: { setting: 'preset', file: 'jest-preset' },
    redirects: { moduleNameMapper: 'pattern' },
    aliasHelpers: ['pathsToModuleNameMapper'],
    switches: { automock: 'automock', resetModules: 'reset', fakeTimers: 'fake-timers' },
  },
  packageMocks: '__mocks__',
};
