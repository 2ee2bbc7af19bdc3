import type { TestRunner } from './types';

export const vitest: TestRunner = {
  name: 'vitest',
  package: 'vitest',
  checksMockedExports: true,
  objects: ['vi', 'vitest'],
  methods: {
    mock: 'mock',
    doMock: 'late-mock',
    importActual: 'load-actual',
    importMock: 'nothing',
    unmock: 'nothing',
    doUnmock: 'nothing',
    resetModules: 'reset',
    spyOn: 'spy',
    stubGlobal: 'stub-global',
    useFakeTimers: 'fake-timers',
    setSystemTime: 'fake-timers',
  },
  writing: {
    api: 'vitest',
    todo: 'it.todo',
    spies: [{ object: { from: 'vitest', exported: 'vi' }, create: 'fn', returning: 'mockReturnValue' }],
    assertions: [{ assert: { from: 'vitest', exported: 'expect' }, text: '$assert($value).toBeInstanceOf($class)' }],
    command: 'npx vitest run',
    scriptFlags: ['-c', '--config'],
  },
  config: {
    testPatterns: ['include'],
    files: /^vite(st)?([.-].+)?\.(json|[cm]?[jt]s)$/,
    setUp: ['setupFiles'],
    redirects: { alias: 'prefix' },
  },
};
