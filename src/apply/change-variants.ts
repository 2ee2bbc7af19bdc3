import type { Change, ChangedClass, Codemod } from '../source/change';

export type Formatter = (change: Change) => Promise<Change>;

export interface LeftOutClass {
  id: string;
  name: string;
  file: string;
  cause: 'type-check' | 'tests' | 'review';
  /** The compiler's message, or the end of the test output. */
  detail: string;
}

/** A change, and the classes that were taken out of it on the way. */
export interface Proposal {
  change: Change;
  leftOut: LeftOutClass[];
}

export const NO_CHANGE: Change = { files: [], classes: [], notes: [] };

export function leaveOut({ id, name, file }: ChangedClass, cause: LeftOutClass['cause'], detail = ''): LeftOutClass {
  return { id, name, file, cause, detail };
}

/** The changes that one codemod makes for different sets of classes, as they would be saved. */
export class ChangeVariants {
  private readonly seen = new Set<string>();

  constructor(
    private readonly codemod: Codemod,
    private readonly format: Formatter,
  ) {}

  all(): Promise<Change> {
    return this.format(this.plan(new Set()));
  }

  /** Leaving one class out can free another to change; that one is left out too, since nobody chose it. */
  only(classes: readonly ChangedClass[]): Promise<Change> {
    const kept = new Set(classes.map(({ id }) => id));
    for (;;) {
      const leftOut = new Set([...this.seen].filter((id) => !kept.has(id)));
      const change = this.plan(leftOut);
      if (change.classes.every(({ id }) => kept.has(id) || leftOut.has(id))) return this.format(change);
    }
  }

  private plan(leftOut: ReadonlySet<string>): Change {
    const change = this.codemod(leftOut);
    for (const { id } of change.classes) this.seen.add(id);
    return change;
  }
}

/** What turns the project with `earlier` applied into the project with `later` applied. */
export function stepBetween(earlier: Change, later: Change): Change['files'] {
  const start = new Map(earlier.files.map((file) => [file.path, file]));
  const end = new Map(later.files.map((file) => [file.path, file]));
  return [...new Map([...start, ...end]).values()]
    .flatMap(({ path, before: original }) => {
      const text = start.get(path)?.after ?? original?.text;
      const after = end.get(path)?.after ?? original?.text;
      if (after === undefined || after === text) return [];
      const before = text === undefined ? undefined : { encoding: 'utf8' as const, bom: false, ...original, text };
      return [{ path, before, after }];
    })
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}
