import type { LookupFacts } from './access-types';
import type { Span } from './types';
import type { ValueId } from './values';

/** A type as written, with the names it needs to be in scope. */
export interface TypeText {
  text: string;
  names: string[];
}

/** Half-open range of a function's steps. */
export type StepRange = [number, number];

export interface ParameterFacts extends Span {
  /** Undefined for a destructuring pattern. */
  name?: string;
  value: ValueId;
  type?: TypeText;
  optional?: true;
  rest?: true;
  default?: Span;
  /** A TypeScript parameter property. */
  property?: true;
  decorated?: true;
}

export interface SuperCall {
  /** From the opening to the closing parenthesis, both included. */
  parentheses: Span;
  /** End of the last argument. */
  argumentsEnd?: number;
  /** Not counting the `this` of `Base.call(this)`. */
  count: number;
  spread?: true;
  /** It is all that uses the constructor's rest parameter or `arguments`. */
  forwardsAll?: true;
  /** Set when the call is a statement of its own, directly in the body. */
  statement?: Span;
  /** The ES5 forms. */
  via?: 'call' | 'apply';
  callee: ValueId;
}

export interface ConstructorFacts extends Span {
  function: number;
  parameters: ParameterFacts[];
  parentheses: Span;
  body: Span;
  /** Steps before this one belong to parameter defaults. */
  firstBodyStep: number;
  /** End of the directives, and of an ES5 `instanceof` guard, that must stay first. */
  prologueEnd?: number;
  /** The `new` in `if (!(this instanceof X)) return new X(a)`. */
  guard?: { parentheses: Span; argumentsEnd?: number; count: number };
  hasDirective?: true;
  usesArguments?: true;
  usesEval?: true;
  returnsObject?: true;
  superCalls: SuperCall[];
  overloads: { parentheses: Span; parameters: Span[]; rest?: true }[];
  accessibility?: 'private' | 'protected';
  doc?: Span;
  /** Names declared in it, parameters included. */
  declaredNames: string[];
}

export interface FieldFacts extends Span {
  /** With `#` if private; null if computed. */
  name: string | null;
  key: Span;
  /** Where the declaration would end without its initialiser. */
  declarationEnd: number;
  initialiser?: Span;
  steps: StepRange;
  /** Names from outside that the initialiser uses. */
  freeNames: string[];
  type?: TypeText;
  accessibility?: 'public' | 'private' | 'protected';
  readonly?: true;
  optional?: true;
  /** Has a decorator or is an `accessor`, so its initialiser is more than an assignment. */
  decorated?: true;
  /** `declare`, `override` or `abstract`. */
  redeclared?: true;
}

export interface MethodFacts {
  /** With `#` if private; `[Symbol.iterator]` and the like in brackets. */
  name: string;
  /** An `arrow` is a field that holds an arrow function. */
  kind: 'method' | 'get' | 'set' | 'arrow';
  start: number;
  /** Undefined if abstract. */
  function?: number;
  usesThis?: true;
  static?: true;
  private?: true;
  decorated?: true;
}

export interface ArgumentFacts extends Span {
  /** A `literal` is an object or array made of primitives only. */
  kind: 'primitive' | 'literal' | 'spread' | 'other';
  name?: string;
  /** Declared type of the variable passed, if narrowing cannot change it. */
  type?: TypeText;
}

/** Where the new instance goes. */
export type SiteUse =
  /** Into `this.name`; `key` if it sits in an object or array there. */
  | { kind: 'field'; name: string; key?: string; inCollection?: true }
  | { kind: 'local'; name: string; called: boolean; inspected: boolean; passed: boolean; returned: boolean }
  /** An argument of the `new` that starts at this offset. */
  | { kind: 'nested'; outer: number }
  | { kind: 'argument'; callee?: string }
  | { kind: 'called' | 'returned' | 'thrown' | 'discarded' | 'default' | 'super' | 'other' };

export interface SiteFacts extends Span {
  line: number;
  column: number;
  callee: ValueId;
  calleeText: string;
  /** `inside` if the callee is a local or hangs on `this`; `loaded` if it is a `require` in place. */
  calleeScope: 'outside' | 'inside' | 'loaded';
  /** The statement above that loads the class for this site alone, and the class as a JSDoc type. */
  lazyLoad?: Span & { type: string };
  /** End of the callee, with its parentheses and type arguments. */
  headEnd: number;
  typeArguments?: TypeText & Span & { local?: true };
  arguments: ArgumentFacts[];
  /** Undefined for `new X`. */
  parentheses?: Span;
  /** `member` indexes the class's fields or methods. */
  place: 'constructor' | 'field' | 'method' | 'static';
  member: number;
  /** How the site can reach its object: `this`, an alias such as `self`, or null. */
  receiver: string | null;
  /** In a nested function, so it runs at some other time. */
  deferred?: true;
  conditional?: true;
  repeated?: true;
  /** The arguments use `this`, a local, or a parameter that changes. */
  needsContext?: true;
  /** Names from outside the member that the callee and the arguments use. */
  freeNames: string[];
  /** Positions of the constructor parameters that the arguments use. */
  parameters: number[];
  steps: StepRange;
  use: SiteUse;
  /** Set when the site is the whole value of `this.x = …;` or `const x = …;`, directly in the constructor. */
  statement?: Span;
  /** Set when the site is the value of `key: …` in an object literal. */
  property?: Span & { key: string };
  /** It is all of a property, as in `{ db }`. */
  isShorthand?: true;
  /** Under `@ts-expect-error` or the like. */
  silenced?: true;
  /** It is the callee of another `new`, or starts one, where a call needs parentheses. */
  inCallee?: true;
  /** For a look-up that is all of `const x: T = …`, whose result may be inferred from `T`. */
  variableType?: TypeText;
  directive?: 'keep' | 'inject';
}

/** A use of a name from the top of the file. Only the graph can tell whether it stands for a service. */
export interface OuterUse
  extends
    Span,
    Pick<SiteFacts, 'line' | 'column' | 'place' | 'member' | 'receiver' | 'steps' | 'use' | 'statement' | 'property'>,
    Pick<SiteFacts, 'isShorthand' | 'inCallee' | 'deferred' | 'silenced' | 'directive'> {
  name: string;
  value: ValueId;
  /** The member that is taken from it; null if that is computed. */
  key?: string | null;
  /** What is done with that member, or else with the name itself. */
  role: 'called' | 'built' | 'tested' | 'read';
  /** What is called on that member. */
  method?: string;
}

export interface ClassFacts extends Span {
  /** Empty if anonymous. */
  name: string;
  /** A `plain-function` has a capital letter but nothing else of a constructor. */
  form: 'class' | 'function' | 'plain-function';
  line: number;
  /** Offset after the opening brace of a class body. */
  bodyStart: number;
  base?: ValueId;
  baseText?: string;
  baseTypeArguments?: TypeText[];
  implements: ValueId[];
  typeParameters?: TypeText & { declared: string[] };
  abstract?: true;
  /** A `class X {}` declaration, whose name is also a type. */
  declaration?: true;
  /** Declared in a function that may run more than once. */
  local?: true;
  /** The callees of its class decorators. */
  decorators: ValueId[];
  /** Position of the last parameter with a decorator, also where a compiler has lowered them. */
  lastDecoratedParameter?: number;
  ownConstructor?: ConstructorFacts;
  /** The function that holds the steps of all field initialisers. */
  initialiser: number;
  fields: FieldFacts[];
  methods: MethodFacts[];
  /** Member name and value of each field initialiser and each `this.name = value`. */
  stores: [string | null, ValueId][];
  /** Methods that the class replaces with a bound copy. */
  boundMethods: string[];
  /** Every name that the constructor or a field initialiser uses or declares. */
  constructionNames: string[];
  sites: SiteFacts[];
  /** Candidates only: the graph says which of them are look-ups. */
  lookups: LookupFacts[];
  outerUses: OuterUse[];
  directive?: 'keep' | 'inject';
}
