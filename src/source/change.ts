import type { ClassNode } from '../graph/types';
import type { SourceText } from '../project/types';

export interface FileChange {
  path: string;
  /** Undefined for a new file, which is saved as UTF-8. */
  before: SourceText | undefined;
  after: string;
}

export interface ChangedClass {
  /** `file#Name`, as in the graph. */
  id: string;
  name: string;
  file: string;
  /** Every file that is edited on account of this class. */
  files: string[];
  liftedSites: number;
}

/** For a change that lifts nothing. */
export function changedClass({ id, name, module }: ClassNode, files: Iterable<string>): ChangedClass {
  return { id, name, file: module.path, files: [...new Set(files)], liftedSites: 0 };
}

export interface Change {
  /** Sorted by path. */
  files: FileChange[];
  /** Dependencies before their dependants, base classes before subclasses. */
  classes: ChangedClass[];
  /** Sentences for the summary: what was left undone and why, what to install. */
  notes: string[];
}

/**
 * Plans a change afresh, leaving the given classes as they are. Any subset gives a working program, which is what
 * verification, bisection, review and patch series rely on.
 */
export type Codemod = (leftOut: ReadonlySet<string>) => Change;

export const NO_CHANGE: Change = { files: [], classes: [], notes: [] };
