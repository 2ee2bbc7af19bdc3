import { Scope } from '../walk/scope';
import { EXPORTS_CELL, LOST_CELL, NO_CELL, type CallMove, type CellId, type Key, type MoveFacts } from './types';

/** The arguments of a call. */
export interface Given {
  leading: CellId[];
  others: CellId;
}

/** What the keywords of the current function refer to. */
export interface Context {
  /** Asked for only if the function uses `this`. */
  self: () => CellId;
  allArguments: () => CellId;
  result: CellId;
  /** The list that a generator yields into. */
  yielded: CellId;
  /** What the enclosing class extends. */
  base: CellId;
  isStatic: boolean;
}

const nothing = (): CellId => NO_CELL;

/** The state of one pass over one file, and the primitives that record its moves. */
export class Recorder {
  readonly facts: MoveFacts = {
    copies: [],
    loads: [],
    stores: [],
    named: [],
    spreads: [],
    calls: [],
    functions: [],
    objects: [],
    lists: [],
    classes: [],
    globals: [],
    imports: [],
    listed: [],
    compared: [],
  };
  scope = new Scope(undefined, 0);
  context: Context = {
    self: () => this.global('globalThis'),
    allArguments: nothing,
    result: NO_CELL,
    yielded: NO_CELL,
    base: NO_CELL,
    isStatic: false,
  };
  private lastCell = EXPORTS_CELL;
  private readonly loaded: (Map<Key, CellId> | undefined)[] = [];
  private readonly globals = new Map<string, CellId>();

  cell(): CellId {
    return ++this.lastCell;
  }

  object(): CellId {
    this.facts.objects.push(this.cell());
    return this.lastCell;
  }

  list(...elements: CellId[]): CellId {
    const list = this.cell();
    this.facts.lists.push(list);
    for (const element of elements) this.store(list, null, element);
    return list;
  }

  /** Undefined if the file does not declare the name. */
  variable(name: string): CellId | undefined {
    const binding = this.scope.find(name);
    return binding && (binding.value ??= this.cell());
  }

  global(name: string): CellId {
    let cell = this.globals.get(name);
    if (cell === undefined) {
      this.globals.set(name, (cell = this.cell()));
      this.facts.globals.push([cell, name]);
    }
    return cell;
  }

  module(start: number): CellId {
    this.facts.imports.push([this.cell(), start]);
    return this.lastCell;
  }

  copy(from: CellId, to: CellId): void {
    if (from !== NO_CELL && to !== NO_CELL) this.facts.copies.push([from, to]);
  }

  lose(cell: CellId): void {
    this.copy(cell, LOST_CELL);
  }

  either(first: CellId, second: CellId): CellId {
    if (first === NO_CELL || first === second) return second;
    if (second === NO_CELL) return first;
    const both = this.cell();
    this.copy(first, both);
    this.copy(second, both);
    return both;
  }

  /** The same member of the same cell is one cell, so `a.b.f.bind(a.b)` can be told from `a.b.f.bind(c)`. */
  load(object: CellId, key: Key): CellId {
    if (object === NO_CELL) return NO_CELL;
    const byKey = (this.loaded[object] ??= new Map());
    let result = byKey.get(key);
    if (result === undefined) {
      byKey.set(key, (result = this.cell()));
      this.facts.loads.push([object, key, result]);
    }
    return result;
  }

  store(object: CellId, key: Key, value: CellId): void {
    if (value !== NO_CELL) this.facts.stores.push([object, key, value]);
  }

  name(object: CellId, key: Key): void {
    if (object !== NO_CELL) this.facts.named.push([object, key]);
  }

  spread(source: CellId, target: CellId): void {
    if (source !== NO_CELL) this.facts.spreads.push([source, target]);
  }

  call(kind: CallMove[0], target: CellId, method: Key, { leading, others }: Given, line: number): CellId {
    const result = this.cell();
    this.facts.calls.push([kind, target, method, result, line, leading, others]);
    return result;
  }

  /** Runs `inside` in a new scope. */
  inScope<T>(inside: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer, 0);
    const result = inside();
    this.scope = outer;
    return result;
  }

  /** Runs `inside` in a new scope, with other meanings for some keywords. */
  inContext(changes: Partial<Context>, inside: () => void): void {
    const outer = this.context;
    this.context = { ...outer, ...changes };
    this.inScope(inside);
    this.context = outer;
  }
}
