/** A place in a file that holds values: a variable, a parameter, or the result of an expression. */
export type CellId = number;

/** Holds nothing that can be followed, such as a number. */
export const NO_CELL: CellId = 0;
/** Holds whatever code outside the project may supply. */
export const FOREIGN_CELL: CellId = 1;
/** What is put here goes where it cannot be followed, as a thrown value does. */
export const LOST_CELL: CellId = 2;
/** The file's `module.exports`, or its namespace. */
export const EXPORTS_CELL: CellId = 3;

/** The name of a member; null if it is computed, which is also where a list keeps its elements. */
export type Key = string | null;

/** What iterating an object gives. */
export const ELEMENTS = '[elements]';

/** What the first name of an array pattern gets. In an entry of an object or a map, that is the key alone. */
export const FIRST_ELEMENT = '[first]';

/** What `super` gives in a method of the object. */
export const INHERITED = '[super]';

export type CallMove = [
  /**
   * A `method` is looked up on the target. A `super` runs a constructor on an object that exists already. An `accessor`
   * runs the target, if there is one, on its first argument.
   */
  kind: 'call' | 'method' | 'new' | 'super' | 'accessor' | 'decorator',
  target: CellId,
  /** The name by which the function is called. */
  method: Key,
  result: CellId,
  line: number,
  leading: CellId[],
  /** The arguments from the first spread on, whose positions are unknown. */
  others: CellId,
];

export type FunctionMove = [
  /** The function as a value; none for a method or constructor in a class body. */
  value: CellId,
  /** Offset, by which the facts of a class name their methods. */
  start: number,
  self: CellId,
  result: CellId,
  parameters: CellId[],
  /** Takes the arguments beyond `parameters`. */
  others: CellId,
];

/**
 * Every way in which a file moves an object from one place to another, in no order. A `Value` says what an expression
 * is known to be and may leave things out; these leave nothing out, so they can show where an object never gets to.
 */
export interface MoveFacts {
  copies: [from: CellId, to: CellId][];
  loads: [object: CellId, key: Key, result: CellId][];
  stores: [object: CellId, key: Key, value: CellId][];
  /** Members that are named though no object moves, as in `job.tries = 0` and `'tries' in job`. */
  named: [object: CellId, key: Key][];
  /** `{ ...source }` */
  spreads: [source: CellId, target: CellId][];
  calls: CallMove[];
  functions: FunctionMove[];
  objects: CellId[];
  lists: CellId[];
  /** `self` is `this` in the field initialisers. */
  classes: [value: CellId, start: number, self: CellId, base: CellId][];
  globals: [value: CellId, name: string][];
  /** The whole module that the import at this offset loads. */
  imports: [value: CellId, start: number][];
  /** Objects whose keys `for…in` lists. */
  listed: CellId[];
  /** The operands of `===` and the like, where both may be objects. */
  compared: CellId[];
}

/** As JSON. Moves are read once for each linking, and as arrays they would take six times the memory meanwhile. */
export type PackedMoves = string;

export const packMoves = (moves: MoveFacts): PackedMoves => JSON.stringify(moves);
export const unpackMoves = (packed: PackedMoves): MoveFacts => JSON.parse(packed) as MoveFacts;
