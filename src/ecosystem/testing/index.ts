import { jest } from './jest';
import { mocha } from './mocha';
import { MOCK_LIBRARIES } from './mock-libraries';
import { nodeTest } from './node-test';
import type { TestRunner, TestTool } from './types';
import { vitest } from './vitest';

export const TEST_RUNNERS: readonly TestRunner[] = [vitest, jest, mocha, nodeTest];
/** For a project that has none: it needs no installing. */
export const DEFAULT_RUNNER = nodeTest;
export const TEST_TOOLS: readonly TestTool[] = [...TEST_RUNNERS, ...MOCK_LIBRARIES];

/** The functions that declare tests, in every runner. */
export const DECLARES_TESTS: ReadonlySet<string> = new Set(['describe', 'it', 'test', 'suite', 'context', 'specify']);

/** Tests that drive a browser or a whole program live apart from unit tests, often under another runner. */
export const NOT_UNIT_TEST = /(^|[/._-])(e2e|cypress|cy|integration|int|functional|acceptance|playwright)([/._-])/i;

/** Calls that start with one of these only look at what they are given. */
export const ASSERTIONS: ReadonlySet<string> = new Set(['expect', 'assert', 'should', 'chai.expect', 'chai.assert']);

/** The methods with which mock libraries put back what they replaced. */
export const UNDOES_SPIES = /^(restore\w*|verifyAndRestore|reset)$/;

/** Packages that run a file in another process, where no mock reaches. */
export const PROCESS_STARTERS: ReadonlySet<string> = new Set(['execa', 'cross-spawn', 'tinyexec', 'shelljs', 'zx']);

/** The globals that fake timers replace. */
export const TIMER_GLOBALS: readonly string[] = [
  'Date',
  'performance',
  'queueMicrotask',
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'clearImmediate',
  'requestAnimationFrame',
  'cancelAnimationFrame',
  'requestIdleCallback',
  'cancelIdleCallback',
];
