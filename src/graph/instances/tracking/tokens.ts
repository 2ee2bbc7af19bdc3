import type { MethodFacts } from '../../../facts/class-types';
import type { Key } from '../../../facts/moves/types';
import type { ClassNode, Module } from '../../types';
import type { Cell, Members } from './cells';

/** What is done to an object by code that is not followed. */
export type OutsideUse =
  /** Its enumerable keys are listed; if `printed`, also those of all that it holds. */
  | 'keys'
  | 'printed'
  | 'all-keys'
  | 'wrapped'
  | 'rebuilt'
  /** It is told from others by its identity, as by `===`, a set or `removeListener`. */
  | 'identified'
  /** Other repositories get hold of it. */
  | 'published'
  /** A container or framework keeps it and calls its methods. */
  | 'held'
  /** It is exported for a tool to call, which prints or sends the result. */
  | 'invoked'
  /** Anything at all may be done to it. */
  | 'lost';

/** `file` or `file:line`, if there is one place to name. */
export type Whereabouts = string | undefined;

/** Stands for everything that code outside the project supplies. What is handed to it is exposed in its way. */
export interface ForeignToken {
  readonly kind: 'foreign';
  readonly exposure: 'lost' | 'published';
}

/** A built-in or a package's function with an entry in the table of uses, or a namespace that leads to one. */
export interface KnownToken {
  readonly kind: 'known';
  readonly name: string;
}

export interface ObjectToken {
  /** An `assertion` is what `expect(x)` gives. */
  readonly kind: 'object' | 'list' | 'map' | 'emitter' | 'assertion';
  readonly members: Members;
  /** For a list that is a `[key, value]` pair, what can be in its first place. */
  readonly first?: Cell;
}

export interface FunctionToken {
  readonly kind: 'function';
  readonly members: Members;
  readonly self: Cell | undefined;
  readonly parameters: readonly (Cell | undefined)[];
  readonly others: Cell | undefined;
  readonly result: Cell | undefined;
  /** It is a method of a class, so its `this` is known. */
  isMethod?: true;
  /** Set if it is a static method. */
  staticMethod?: MethodFacts;
}

/** A class, its prototype or its instances. Unless `exact`, it may be any subclass's. */
export interface ClassToken {
  readonly kind: 'class' | 'prototype' | 'instance';
  readonly node: ClassNode;
  readonly exact: boolean;
}

/** A method that was read from an instance without being called. */
export interface MethodToken {
  readonly kind: 'method';
  readonly owner: ClassNode;
  /** With the overrides that the instance may have; all its methods if the name was computed. */
  readonly candidates: readonly MethodFacts[];
  /** Stands for the bodies of them all. */
  readonly body: FunctionToken;
}

/** Stands for all the objects that one piece of code makes. */
export type Token = ForeignToken | KnownToken | ObjectToken | FunctionToken | ClassToken | MethodToken;

export const FOREIGN: ForeignToken = { kind: 'foreign', exposure: 'lost' };
/** What the users of a published package pass to it. */
export const CONSUMER: ForeignToken = { kind: 'foreign', exposure: 'published' };

/** Where a map keeps its keys, and an emitter its listeners. No property has these names. */
export const MAP_KEYS = '[keys]';
export const LISTENERS = '[listeners]';
/** Loads the value of every property, but no method. */
export const OWN_VALUES = '[values]';

export interface TrackedCall {
  readonly kind: 'call' | 'new' | 'super';
  /** The name by which the function is called. */
  readonly method?: Key;
  /** The callee is the argument of a method that is only assumed to be an array's. */
  readonly needsFunction?: boolean;
  /** It applies a decorator to a class or its prototype. A framework's decorator keeps the class, to build it. */
  readonly isDecorator?: boolean;
  /** The `this` of `f.call(x)` and the like. */
  readonly receiver?: Cell;
  readonly leading: readonly (Cell | undefined)[];
  readonly others?: Cell;
  readonly result?: Cell;
  readonly module: Module | undefined;
  readonly line: number;
  /** How many calls of built-ins lie between this one and the source. */
  readonly depth: number;
  /** A built-in makes it, but with just the arguments that the source shows, as in `Base.call(this, name)`. */
  readonly isCounted?: boolean;
  /** Some function is known to get the arguments. */
  isAnswered?: boolean;
  /** For each kind of built-in that the call is made on, the cell that gathers them. */
  receivers?: Map<string, Cell>;
}

export const whereOf = ({ module, line }: TrackedCall): Whereabouts => module && `${module.path}:${line}`;

export const argumentsOf = ({ leading, others }: TrackedCall): (Cell | undefined)[] => [...leading, others];

export const argumentAt = ({ leading, others }: TrackedCall, position: number): Cell | undefined =>
  position < leading.length ? leading[position] : others;

/** A call that a built-in makes while it serves another. */
export const derivedCall = ({ module, line, depth }: TrackedCall, parts: Partial<TrackedCall>): TrackedCall => ({
  kind: 'call',
  leading: [],
  module,
  line,
  depth: depth + 1,
  ...parts,
});
