import type { Key } from '../../../facts/moves/types';
import { countOf, forEachItem, hasItem, itemAt, withItem, type Few } from './few';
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

type Watcher = (token: Token) => void;

/** A place that holds objects: a variable, a member or the result of a call. */
export class Cell {
  tokens: Few<Token>;
  /** How many of the tokens the targets and watchers have had. */
  delivered = 0;
  dataCount = 0;
  targets: Few<Cell>;
  watchers: Few<Watcher>;
  exposures: Few<OutsideUse>;
}

/** The members of one object, or of all the objects that one piece of code makes. */
export class Members {
  /** Made on demand, as most functions never get a member. */
  private cells: Map<Key, Cell> | undefined;
  private visitors: Few<(cell: Cell, key: Key) => void>;

  at(key: Key): Cell {
    return this.cells?.get(key) ?? this.add(key);
  }

  private add(key: Key): Cell {
    const cell = new Cell();
    (this.cells ??= new Map()).set(key, cell);
    forEachItem(this.visitors, (visit) => visit(cell, key));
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
    const limits = --this.budget > 0 ? LIMITS : LIMITS_WHEN_EXHAUSTED;
    if (hasItem(cell.tokens, token)) return;
    const count = countOf(cell.tokens);
    const isFull = isData(token) ? cell.dataCount >= limits.data : count - cell.dataCount >= limits.other;
    const isDispensed = this.dropped.size > TANGLED_FROM && this.dispensable.has(token);
    if (token.kind !== 'foreign' && (isFull || isDispensed)) {
      this.drop(token);
      return this.add(cell, this.foreign);
    }
    if (isData(token)) cell.dataCount++;
    cell.tokens = withItem(cell.tokens, token);
    if (count === cell.delivered) this.changed.push(cell);
  }

  copy(from: Cell | undefined, to: Cell | undefined): void {
    if (!from || !to || from === to || itemAt(from.targets, countOf(from.targets) - 1) === to) return;
    from.targets = withItem(from.targets, to);
    for (let at = 0, token; (token = itemAt(from.tokens, at)); at++) this.add(to, token);
  }

  /** Calls the watcher once for each token that the cell has or gets. */
  watch(cell: Cell | undefined, watcher: Watcher): void {
    if (!cell) return;
    cell.watchers = withItem(cell.watchers, watcher);
    // Put off, as watchers add watchers and the stack has to stay shallow.
    const { delivered } = cell;
    if (delivered > 0) this.tasks.push(() => forEachItem(cell.tokens, watcher, delivered));
  }

  expose(cell: Cell | undefined, exposure: OutsideUse, where: Whereabouts): void {
    if (!cell || hasItem(cell.exposures, exposure)) return;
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
    for (let token; (token = itemAt(cell.tokens, cell.delivered));) {
      // It counts as delivered only after the loop, which therefore also serves the watchers that are added during it.
      for (let at = 0, target; (target = itemAt(cell.targets, at)); at++) this.add(target, token);
      for (let at = 0, watcher; (watcher = itemAt(cell.watchers, at)); at++) watcher(token);
      cell.delivered++;
    }
  }
}
