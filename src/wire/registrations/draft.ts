import type { Effect } from '../../graph/effects/effect';
import type { Code } from '../code/code';
import type { Registration } from '../model';
import type { ParsedConstructor, ConstructorSlot } from '../defaults/signature';
import type { KnownClass } from '../../graph/types';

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
  effect: Effect;
  /** It is written at a call that stays where it is. */
  stays?: boolean;
  /** For an object written at such a call: its keys, and whether each surely has a value. */
  keys?: Map<string, boolean>;
}

/** A registration before equal ones are merged and given their ids. */
export interface DraftRegistration extends Omit<Registration, 'lifetime' | 'isPublic'> {
  /** Undefined for an alias or a tagged list. */
  target: KnownClass | undefined;
  signature: ParsedConstructor | undefined;
  hints: NameHints;
  /** The id that the config gives it. */
  fixedId?: string;
  /** Missing arguments are found from their types. */
  autowires: boolean;
  callee: Code;
  passed: (Passed | undefined)[];
  /** The `new` that it stands for, as `siteKey` gives it. */
  site?: string;
  /** The `new` stays where it is and only gains arguments. */
  isInPlace: boolean;
  /** It spreads its arguments, so none can follow. */
  spreads: boolean;
  /** It only stands for the service in its value. */
  isReference: boolean;
  /** Its value is an object that a module holds, which the container only hands out. */
  isSharedObject?: boolean;
  /** It is a decorator, built inside the registration that it wraps. */
  isWrapper?: boolean;
  /** It has been written out in a call that `--require` completes. */
  isInlined?: boolean;
  /** The interface that it stands for, or the tag whose services it lists. */
  aliasOf?: string;
  listOf?: string;
  /** All the constructor's arguments, or the items of a list. */
  args: Code[];
  /** By position, what an object that is passed in place gains. */
  addedMembers: Map<number, Code[]>;
  /** The decorators that its value is wrapped in, innermost first. */
  wrappers: DraftRegistration[];
  /** What the parameter that receives it is declared as, where that is not the class. */
  declaredType?: Code;
  /** Parameters for which the container found the value. */
  taken: Set<ConstructorSlot>;
  /** Parameters that are sure to get a value, those of base classes included. */
  given: Set<ConstructorSlot>;
}

export const siteKey = (file: string, start: number): string => `${start} ${file}`;

export const fileOfSite = (key: string): string => key.slice(key.indexOf(' ') + 1);

export function emptyDraft(hints: NameHints, details: Partial<DraftRegistration> = {}): DraftRegistration {
  return {
    id: '',
    hints,
    target: undefined,
    signature: undefined,
    autowires: false,
    isFactory: false,
    callee: [],
    passed: [],
    isInPlace: false,
    spreads: false,
    isReference: false,
    args: [],
    addedMembers: new Map(),
    wrappers: [],
    runtimeArguments: [],
    locals: [],
    value: [],
    taken: new Set(),
    given: new Set(),
    ...details,
  };
}
