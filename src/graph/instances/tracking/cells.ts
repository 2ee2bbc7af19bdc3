import type { Key } from '../../../facts/moves/types';
import type { OutsideUse, Token, Whereabouts } from './tokens';

/**
 * How many different things one place may hold. Any more count as lost, which keeps the work linear. Plain data is
 * counted apart, so that a helper that is handed a hundred literals does not lose the one instance among them.
 */
const LIMITS = { data: 24, other: 64 };
/** Where everything reaches everything, as in a generic tree walker, more work buys nothing. */
const LIMITS_WHEN_EXHAUSTED = { data: 2, other: 4 };
/** A project in which more tokens than this found a place full counts as tangled. */
const TANGLED_FROM = 20;

const isData = ({ kind }: Token): boolean => kind === 'object' || kind === 'list';

const NO_TOKENS: readonly Token[] = [];

type Watcher = (token: Token) => void;

/** Most lists hold one item, and a `push` to an empty one would reserve room for sixteen more. */
function withItem<Item>(list: Item[] | undefined, item: Item): Item[] {
  if (!list) return [item];
  list.push(item);
  return list;
}

/** A place that holds objects: a variable, a member or the result of a call. */
export class Cell {
  tokens: Token[] | undefined;
  /** How many of the tokens the targets and watchers have had. */
  delivered = 0;
  dataCount = 0;
  targets: Cell[] | undefined;
  watchers: Watcher[] | undefined;
  exposures: OutsideUse[] | undefined;
}

/** The members of one object, or of all the objects that one piece of code makes. */
export class Members {
  /** Made on demand, as most functions never get a member. */
  private cells: Map<Key, Cell> | undefined;
  private visitors: ((cell: Cell, key: Key) => void)[] | undefined;

  at(key: Key): Cell {
    let cell = this.cells?.get(key);
    if (!cell) {
      (this.cells ??= new Map()).set(key, (cell = new Cell()));
      if (this.visitors) for (const visit of this.visitors.slice()) visit(cell, key);
    }
    return cell;
  }

  /** Visits those that are added later too. */
  forEach(visit: (cell: Cell, key: Key) => void): void {
    this.visitors = withItem(this.visitors, visit);
    if (this.cells) for (const [key, cell] of [...this.cells]) visit(cell, key);
  }
}

/** Passes tokens from cell to cell until every cell has all that can reach it. */
export class Network {
  /** How many more tokens may be passed on before the lower limits apply. */
  budget = 500_000;
  /**
   * Objects that are lost anyway. In a tangled project they make up nine tenths of the work, and following them further
   * shows almost nothing, so the foreign token travels in their place.
   */
  readonly dispensable = new Set<Token>();
  private changed: Cell[] = [];
  private readonly dropped = new Set<Token>();
  private tasks: (() => void)[] = [];

  constructor(
    private readonly foreign: Token,
    private readonly onExposed: (token: Token, exposure: OutsideUse, where: Whereabouts) => void,
    private readonly onDropped: (token: Token) => void,
  ) {}

  holding(token: Token): Cell {
    const cell = new Cell();
    this.add(cell, token);
    return cell;
  }

  add(cell: Cell | undefined, token: Token): void {
    if (!cell) return;
    const tokens = cell.tokens ?? NO_TOKENS;
    const limits = --this.budget > 0 ? LIMITS : LIMITS_WHEN_EXHAUSTED;
    if (tokens.includes(token)) return;
    const isFull = isData(token) ? cell.dataCount >= limits.data : tokens.length - cell.dataCount >= limits.other;
    const isDispensed = this.dropped.size > TANGLED_FROM && this.dispensable.has(token);
    if (token.kind !== 'foreign' && (isFull || isDispensed)) {
      this.drop(token);
      return this.add(cell, this.foreign);
    }
    if (isData(token)) cell.dataCount++;
    cell.tokens = withItem(cell.tokens, token);
    if (cell.tokens.length === cell.delivered + 1) this.changed.push(cell);
  }

  copy(from: Cell | undefined, to: Cell | undefined): void {
    if (!from || !to || from === to || from.targets?.at(-1) === to) return;
    from.targets = withItem(from.targets, to);
    if (from.tokens) for (const token of from.tokens) this.add(to, token);
  }

  /** Calls the watcher once for each token that the cell has or gets. */
  watch(cell: Cell | undefined, watcher: Watcher): void {
    if (!cell) return;
    cell.watchers = withItem(cell.watchers, watcher);
    // Put off, as watchers add watchers and the stack has to stay shallow.
    const known = cell.delivered > 0 && cell.tokens?.slice(0, cell.delivered);
    if (known) this.tasks.push(() => known.forEach((token) => watcher(token)));
  }

  expose(cell: Cell | undefined, exposure: OutsideUse, where: Whereabouts): void {
    if (!cell || cell.exposures?.includes(exposure)) return;
    cell.exposures = withItem(cell.exposures, exposure);
    this.watch(cell, (token) => this.onExposed(token, exposure, where));
  }

  settle(): void {
    while (this.changed.length + this.tasks.length > 0) {
      const { changed, tasks } = this;
      [this.changed, this.tasks] = [[], []];
      for (const task of tasks) task();
      for (const cell of changed) this.deliver(cell);
    }
  }

  private drop(token: Token): void {
    if (this.dropped.has(token)) return;
    this.dropped.add(token);
    this.dispensable.add(token);
    this.tasks.push(() => this.onDropped(token));
  }

  private deliver(cell: Cell): void {
    for (let token; (token = cell.tokens?.[cell.delivered]);) {
      // It counts as delivered only after the loop, which therefore also serves the watchers that are added during it.
      if (cell.targets) for (const target of cell.targets) this.add(target, token);
      if (cell.watchers) for (const watcher of cell.watchers) watcher(token);
      cell.delivered++;
    }
  }
}
