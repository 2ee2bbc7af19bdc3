// Linters let a project choose how imports are sorted and grouped, so the choice is read off the imports that it has.

/** Where an import leads. An `alias` is a file of the project under a name that is not relative. */
export type ImportKind = 'builtin' | 'package' | 'alias' | 'parent' | 'sibling';

export interface SortableImport {
  specifier: string;
  kind: ImportKind;
  /** It is an `import type` statement. */
  isType: boolean;
}

/** Two imports that follow each other in some file. */
export interface Neighbours {
  first: SortableImport;
  second: SortableImport;
  /** A blank line lies between them. */
  areApart: boolean;
}

/** The rank of each kind's group, and of `import type` where that is a group of its own. */
type Grouping = Readonly<Record<ImportKind, number> & { type?: number }>;
type Spelling = (specifier: string) => string;

/** Those with the most groups come first. If a project's imports fit several, the strictest is the safest choice. */
const GROUPINGS: readonly [Grouping, ...Grouping[]] = [
  { builtin: 0, package: 1, alias: 2, parent: 3, sibling: 4 },
  { builtin: 0, package: 1, alias: 2, parent: 3, sibling: 3 },
  { builtin: 0, package: 0, alias: 2, parent: 3, sibling: 4 },
  { builtin: 0, package: 0, alias: 2, parent: 3, sibling: 3 },
  { builtin: 0, package: 1, alias: 1, parent: 3, sibling: 4 },
  { builtin: 0, package: 0, alias: 0, parent: 3, sibling: 4 },
  { builtin: 0, package: 0, alias: 0, parent: 3, sibling: 3 },
  { builtin: 0, package: 1, alias: 3, parent: 3, sibling: 3 },
  { builtin: 0, package: 0, alias: 3, parent: 3, sibling: 3 },
  { builtin: 0, package: 0, alias: 0, parent: 0, sibling: 0 },
];
/** `import type` stands among the others, after them all, or before. */
const WITH_TYPES = [undefined, 5, -1].flatMap((type) => GROUPINGS.map((it): Grouping => ({ ...it, type })));

/** A slash sorts before any other character, so that paths compare folder by folder. */
const byFolder: Spelling = (specifier) => specifier.replaceAll('/', '\0');
const SPELLINGS: readonly Spelling[] = [(it) => byFolder(it).toLowerCase(), byFolder, (it) => it.toLowerCase()];

/** Fewer imports than this may be in alphabetical order by chance. */
const FEWEST_SORTED = 4;
/** The share of imports that may be out of place in a project which keeps an order. */
const STRAYS = 0.04;

export class ImportOrder {
  private constructor(
    private readonly grouping: Grouping,
    private readonly spelling: Spelling | undefined,
    private readonly seen: readonly Neighbours[],
  ) {}

  /** The strictest order that these imports keep. Failing any, packages come first and the nearest files last. */
  static shownBy(seen: readonly Neighbours[]): ImportOrder {
    const best = (spellings: readonly (Spelling | undefined)[]): ImportOrder | undefined =>
      WITH_TYPES.flatMap((grouping) => spellings.map((spelling) => new ImportOrder(grouping, spelling, seen)))
        .map((order) => ({ order, strays: order.straysAmong(seen) }))
        .filter(({ order, strays }) => strays <= seen.length * STRAYS && order.isShown())
        .sort((a, b) => a.strays - b.strays)[0]?.order;
    return best(SPELLINGS) ?? best([undefined]) ?? new ImportOrder(GROUPINGS[0], undefined, seen);
  }

  get isAlphabetical(): boolean {
    return this.spelling !== undefined;
  }

  /** Negative if `a` belongs before `b`, and zero if either may come first. */
  compare(a: SortableImport, b: SortableImport): number {
    const byGroup = this.rankOf(a) - this.rankOf(b);
    if (byGroup !== 0 || !this.spelling) return byGroup;
    const [first, second] = [this.spelling(a.specifier), this.spelling(b.specifier)];
    return Number(first > second) - Number(first < second);
  }

  straysAmong(neighbours: readonly Neighbours[]): number {
    return neighbours.filter(({ first, second }) => this.compare(first, second) > 0).length;
  }

  /** Whether a blank line belongs between the two. */
  separates(a: SortableImport, b: SortableImport): boolean {
    const [from, to] = [this.rankOf(a), this.rankOf(b)];
    for (let rank = from; rank < to; rank += 1) {
      const across = this.seen.filter(({ first, second }) => this.rankOf(first) <= rank && rank < this.rankOf(second));
      const together = across.filter(({ areApart }) => !areApart);
      if (across.length > 0 && together.length <= across.length * STRAYS) return true;
    }
    return false;
  }

  private rankOf({ kind, isType }: SortableImport): number {
    return (isType ? this.grouping.type : undefined) ?? this.grouping[kind];
  }

  private isShown(): boolean {
    const ofOneKind = this.seen.filter(({ first, second }) => first.kind === second.kind);
    const showsTypes = this.grouping.type === undefined || this.seen.length >= FEWEST_SORTED;
    return showsTypes && (!this.spelling || ofOneKind.length >= FEWEST_SORTED);
  }
}
