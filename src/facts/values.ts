/** Index into a file's table of values. */
export type ValueId = number;

export const UNKNOWN: ValueId = 0;
/** A number, string, boolean, null or undefined. */
export const PRIMITIVE: ValueId = 1;
/** An object or array literal that holds nothing worth following. */
export const FRESH: ValueId = 2;

/** The name of the member that runs when an object is iterated. */
export const ITERATOR = '[Symbol.iterator]';

/** In place of a member's name in an assignment: every member of the value is copied, as by `Object.assign`. */
export const MERGED = '[...]';

export interface Variable {
  kind: 'variable';
  name: string;
  /** Everything that is ever assigned to it. */
  holds: ValueId[];
  /** Offset from which it is initialised; 0 if hoisted. */
  readyAt: number;
  /** Outlives one call: declared at module level or captured by a closure. */
  shared?: true;
  reassigned?: true;
  /** The classes, by index, whose members assign it. */
  assignedBy?: number[];
  /** For a parameter: its function and position. */
  parameter?: [number, number];
}

export interface ObjectValue {
  kind: 'object';
  /** The name is null for array elements and computed keys. */
  members: [string | null, ValueId][];
  spreads: ValueId[];
  /** It is the `this` of functions of its own. */
  hasMethods?: true;
}

/** What an expression denotes, as far as one file can tell. The graph follows these across files. */
export type Value =
  | { kind: 'unknown' | 'primitive' | 'fresh' }
  /** This file's own `module.exports`. */
  | { kind: 'exports' }
  | { kind: 'global'; name: string }
  /** An interface or type alias, with the members that it declares itself. */
  | { kind: 'type'; name: string; members: string[] }
  | { kind: 'require'; source: number }
  /** The name is `*` for a namespace. */
  | { kind: 'import'; source: number; name: string }
  | Variable
  | { kind: 'function' | 'class'; index: number }
  /** `this`, `super.`, the base class, and `this` in a static member, of the class with this index. */
  | { kind: 'this' | 'super' | 'base' | 'subclass'; index: number }
  /** The name is null when it is computed. */
  | { kind: 'member'; of: ValueId; name: string | null }
  /** `new of()`, a value annotated with the type `of`, and `of()`. */
  | { kind: 'instance' | 'typed' | 'result'; of: ValueId }
  | ObjectValue
  | { kind: 'either'; options: ValueId[] };

/** Builds a file's values, giving equal expressions one id so that facts stay small. */
export class ValueTable {
  readonly values: Value[] = [{ kind: 'unknown' }, { kind: 'primitive' }, { kind: 'fresh' }];
  private readonly members: (Map<string | null, ValueId> | undefined)[] = [];
  private readonly derived = new Map<number, ValueId>();
  private readonly globals = new Map<string, ValueId>();

  add(value: Value): ValueId {
    return this.values.push(value) - 1;
  }

  at(id: ValueId): Value {
    return valueAt(this.values, id);
  }

  global(name: string): ValueId {
    let id = this.globals.get(name);
    if (id === undefined) this.globals.set(name, (id = this.add({ kind: 'global', name })));
    return id;
  }

  member(of: ValueId, name: string | null): ValueId {
    const byName = (this.members[of] ??= new Map());
    let id = byName.get(name);
    if (id === undefined) byName.set(name, (id = this.add({ kind: 'member', of, name })));
    return id;
  }

  derive(kind: 'instance' | 'typed' | 'result', of: ValueId): ValueId {
    const key = of * 3 + (kind === 'instance' ? 0 : kind === 'typed' ? 1 : 2);
    let id = this.derived.get(key);
    if (id === undefined) this.derived.set(key, (id = this.add({ kind, of })));
    return id;
  }

  either(first: ValueId, second: ValueId): ValueId {
    if (first === second || second === PRIMITIVE) return first;
    if (first === PRIMITIVE) return second;
    return first <= FRESH && second <= FRESH ? UNKNOWN : this.add({ kind: 'either', options: [first, second] });
  }
}

const UNKNOWN_VALUE: Value = { kind: 'unknown' };

export function valueAt(values: readonly Value[], id: ValueId): Value {
  return values[id] ?? UNKNOWN_VALUE;
}

/** The value that a chain of member accesses starts from. */
export function rootOf(values: readonly Value[], id: ValueId): Value {
  let value = valueAt(values, id);
  while (value.kind === 'member') value = valueAt(values, value.of);
  return value;
}

/** What a variable is given, or the sides of a condition. */
export const valuesHeldBy = (value: Value): readonly ValueId[] =>
  value.kind === 'variable' ? value.holds : value.kind === 'either' ? value.options : [];

/** The last name in the expression: `Client` for `pay.Client`. */
export function nameOf(value: Value): string | undefined {
  return 'name' in value ? (value.name ?? undefined) : undefined;
}
