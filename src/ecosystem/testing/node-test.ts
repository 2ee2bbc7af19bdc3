import type { TestRunner } from './types';

export const nodeTest: TestRunner = {
  name: 'node:test',
  // Also as `t.mock`, on the context that each test is given.
  objects: ['mock'],
  methods: {
    module: 'late-mock',
    method: 'spy',
    getter: 'spy',
    setter: 'spy',
    property: 'spy',
    enable: 'fake-timers',
  },
  writing: {
    api: 'node:test',
    todo: 'it.todo',
    spies: [{ object: { from: 'node:test', exported: 'mock' }, create: 'fn' }],
    assertions: [{ assert: { from: 'node:assert', exported: 'ok' }, text: '$assert($value instanceof $class)' }],
    folder: 'test',
    command: 'node --test',
  },
};
