import type { SiteFacts, TypeText } from './class-types';
import type { Span } from './types';
import type { ValueId } from './values';

/** A place where code may fetch something for itself. Only the graph can tell whether it does. */
export interface Access extends Span {
  /** `call` is `a.b(key)` or `b(key)`, `property` is `a.b`, and a `global` is a member of the global object. */
  kind: 'call' | 'property' | 'env' | 'global';
  line: number;
  column: number;
  /** The function that is called, or the member that is read. */
  value: ValueId;
  receiver?: ValueId;
  /** The method, property, variable or global; undefined if it is computed, or all of `process.env`. */
  name?: string;
  /** The first argument if it is a constant, as text; for a global, the member of it that is read. */
  key?: string;
  /** What a key that is not a literal denotes. */
  keyValue?: ValueId;
  hasArguments?: true;
  /** The enclosing class. */
  owner?: number;
  /** It is part of what is being handed to a container, such as a factory. */
  inRegistration?: true;
  write?: true;
  /** A property that the function hands back as its result. */
  returned?: true;
}

/** A call such as `register('mailer', mailer)`: callee, key, value. */
export type RegisterCall = [ValueId, string, ValueId];

/** A function, and a collection that it reads or writes by its first parameter, or a function it hands that to. */
export type KeyedUse = [number, 'read' | 'write' | 'forward', ValueId];

/** An access that could move to the constructor. Its span takes in the default and conversions of a variable. */
export interface LookupFacts extends SiteFacts {
  /** Index into the file's accesses. */
  access: number;
  mayThrow?: true;
  /** For a read that gives the answer to a comparison, what it asks: `not test` for `!== 'test'`. */
  asks?: string;
  /** Where the uses start that test it or its receiver, or that rely on such a test. Its own is among them. */
  narrowedWith?: number[];
  /** A call without type arguments whose result is given a type by its place; `type` is that one, if it is written. */
  context?: { type?: TypeText };
}

/** A comment that silences findings. */
export interface Suppression {
  /** The line that it applies to; 0 for the whole file. */
  line: number;
  /** Empty for every rule. */
  rules: string[];
}
