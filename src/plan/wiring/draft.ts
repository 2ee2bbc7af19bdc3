import type { Code } from './code';
import type { KnownClass } from './knowledge';
import type { Registration } from './model';
import type { Signature, Slot } from './signature';

/** What a registration may be named after, from the least to the most particular. */
export interface NameHints {
  base: string;
  /** The parameter or variable that receives it. */
  use?: string;
  owner?: string;
}

/** An argument that the `new` passes itself. */
export interface Passed {
  code: Code;
  /** Passed in at run time under this name, because only the caller has it. */
  runtimeName?: string;
  neverUndefined: boolean;
  /** Evaluating it twice, or at another time, gives the same value. */
  isConstant: boolean;
}

/** A registration before equal ones are merged and given their ids. */
export interface Draft extends Omit<Registration, 'lifetime' | 'isPublic'> {
  /** Undefined for an alias or a tagged list. */
  target: KnownClass | undefined;
  signature: Signature | undefined;
  hints: NameHints;
  /** The id that the config gives it. */
  fixedId?: string;
  /** Missing arguments are found from their types. */
  autowires: boolean;
  callee: Code;
  passed: (Passed | undefined)[];
  /** What follows the arguments that the `new` passed itself; undefined if that is not all it gained. */
  appended: Code[] | undefined;
  /** Defaults that the container has taken over. */
  wired: Set<Slot>;
  /** Parameters that are sure to get a value. */
  given: Set<Slot>;
}

export function emptyDraft(id: string, hints: NameHints, details: Partial<Draft> = {}): Draft {
  return {
    id,
    hints,
    target: undefined,
    signature: undefined,
    autowires: false,
    isFactory: false,
    callee: [],
    passed: [],
    appended: [],
    runtimeArguments: [],
    locals: [],
    value: [],
    wired: new Set(),
    given: new Set(),
    ...details,
  };
}

export function lowerFirst(name: string): string {
  const word = name.replace(/^[_$#]+/, '').replace(/[^\w$\P{ASCII}]+(.?)/gu, (_, next: string) => next.toUpperCase());
  return word.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (capitals) => capitals.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
