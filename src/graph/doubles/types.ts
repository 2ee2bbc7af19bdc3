import type { Located } from '../types';

/** One way in which test code changes what the program loads or calls. */
export interface Double {
  /**
   * - `mock`: a module is replaced for all its importers before anything loads.
   * - `late-mock`: a module is replaced or forgotten at some point, so it matters when each importer loads.
   * - `redirect`: the runner's config sends some spellings of an import elsewhere.
   * - `load`: a module is loaded afresh by name, and its imports and variables may be replaced.
   * - `load-actual`: the real module is loaded by name.
   * - `reset`: all modules are forgotten.
   * - `member`: a member of an object, a module or the global object is replaced.
   */
  kind: 'mock' | 'late-mock' | 'redirect' | 'load' | 'load-actual' | 'reset' | 'member';
  /** The test, set-up file or config that does it. */
  file: string;
  /** Project files, and packages as `:name`. `any` if only running the test would tell. */
  targets: readonly string[] | 'any';
  /** The name is null if it may be any member. The holder is `global` for the global object. */
  member?: { holder: Located | 'global'; name: string | null };
  /** A tool replaces the member, and not an assignment, which may just as well fill a test's own data. */
  isSpy?: true;
}
