import type { Change, ChangedClass, Codemod } from '../source/change';
import { byPath } from '../project/helpers/collections';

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

export function leaveOut({ id, name, file }: ChangedClass, cause: LeftOutClass['cause'], detail = ''): LeftOutClass {
  return { id, name, file, cause, detail };
}

/** A codemod that lifts and then wires, so that a class can take the first step without the second. */
export interface Stages {
  lift: Codemod;
  /** Both steps, but only the first for these classes. */
  liftAndWire(unwired: readonly string[]): Codemod;
  /** A further step on top of a verified change. Its classes are its own, and can be left out by themselves. */
  addInterfaces?: (change: Change) => Codemod;
}

/** The changes that one codemod makes for different sets of classes, as they would be saved. */
export class ChangeVariants {
  constructor(
    private readonly codemod: Codemod | Stages,
    private readonly format: Formatter,
    /** By id, the classes whose wiring does not compile. */
    readonly unwired: ReadonlyMap<string, LeftOutClass> = new Map(),
    /** Every class that has been part of some variant. */
    private readonly seen = new Set<string>(),
    /** The changes of the first stage alone, if there are two. */
    readonly lifts: ChangeVariants | undefined = typeof codemod === 'function'
      ? undefined
      : new ChangeVariants(codemod.lift, format, new Map(), seen),
  ) {}

  withUnwired(unwired: ReadonlyMap<string, LeftOutClass>): ChangeVariants {
    return new ChangeVariants(this.codemod, this.format, unwired, this.seen, this.lifts);
  }

  /** The same variants, each with something more done to it before it is formatted. */
  followedBy(step: (change: Change) => Change): ChangeVariants {
    return new ChangeVariants(this.codemod, (change) => this.format(step(change)), this.unwired, this.seen, this.lifts);
  }

  all(): Promise<Change> {
    return this.format(this.plan(new Set()));
  }

  /** The change for just these classes. A class that becomes liftable only because another is left out is left out too. */
  only(classes: readonly ChangedClass[]): Promise<Change> {
    const kept = new Set(classes.map(({ id }) => id));
    for (;;) {
      const leftOut = new Set([...this.seen].filter((id) => !kept.has(id)));
      const change = this.plan(leftOut);
      if (change.classes.every(({ id }) => kept.has(id) || leftOut.has(id))) return this.format(change);
    }
  }

  private plan(leftOut: ReadonlySet<string>): Change {
    const { codemod, unwired } = this;
    const change = (typeof codemod === 'function' ? codemod : codemod.liftAndWire([...unwired.keys()]))(leftOut);
    for (const { id } of change.classes) this.seen.add(id);
    const notes = [...unwired.values()].map(
      (it) => `${it.name} is not wired, because that would not compile: ${it.detail}`,
    );
    return { ...change, notes: [...change.notes, ...notes] };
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
    .sort(byPath);
}
