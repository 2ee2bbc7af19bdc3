import type { Span } from '../project/syntax';
import type { Access, KeyedUse, RegisterCall, Suppression } from './access-types';
import type { ClassFacts } from './class-types';
import type { PackedMoves } from './moves/types';
import type { Step } from './steps';
import type { Value, ValueId } from './values';

export type { Span };

export interface ImportFacts extends Span {
  /** For a computed specifier, its constant beginning, which may be empty. */
  specifier: string;
  kind: 'import' | 'require';
  computed?: true;
  /** Inside a function or a branch, or `import()`: not certain to load with the file. */
  lazy?: true;
  /** `import type`, or every name marked `type`. */
  typeOnly?: true;
  /** Binds no name, so it is there for what loading does. */
  bare?: true;
}

export interface FunctionFacts {
  /** In order for construction code, where order matters; otherwise each step once. */
  steps: Step[];
  returns?: ValueId[];
  usesThis?: true;
  /** Outside a class's methods: it uses its `this`, or a member of it, as a value, which could be a class. */
  takesThis?: 'itself' | 'member';
  /** For a callback or a local function, the one that it is written in. */
  within?: number;
  /** For the same, the class in one of whose members it is, unless it is part of a parameter's default. */
  ownedBy?: number;
}

/** A `new`, a base-constructor call, or a plain call of something that may be an ES5 constructor. */
export interface Invocation extends Span {
  callee: ValueId;
  kind: 'new' | 'call' | 'super';
  line: number;
  /** Arguments before any spread. */
  count: number;
  /** How many leading arguments are not literally null or undefined. */
  defined: number;
  /** `unknown`, or the position from which the enclosing constructor passes on its own arguments. */
  spread?: 'unknown' | number;
  /** The enclosing class. */
  owner?: number;
  /** `['size']` for `new box.constructor(box.size)`: the members that a copy is made from. */
  copiedMembers?: string[];
}

/** A call in what may be test code, with what a mocking tool would take from its arguments. */
export interface TestCall {
  callee: ValueId;
  /** The first argument. */
  subject: ValueId;
  /** The first argument as text, if it could be a path; only its beginning if it is `computed`. */
  text?: string;
  computed?: true;
  /** The second argument, if it could be the name of a member. */
  key?: string;
  /** The keys of the objects among the later arguments. */
  stubs?: string[];
}

/** A string that may name source files for other code to load. */
export interface PathMention {
  /** A path or a glob, with `*` for any part that is not known. */
  path: string;
  /** Where it starts, if the code shows that: at the file's own folder, or at one that is not known. */
  from?: 'file' | 'anywhere';
  /** The keys of the objects that it stands in. */
  keys: string[];
  line: number;
  /** The function that it is passed to. */
  receiver?: ValueId;
}

export interface FileFacts {
  /** `script` has no import, export or require, so its top-level names are globals. */
  format: 'esm' | 'commonjs' | 'script';
  syntax: 'es5' | 'es2015' | 'class-fields';
  types?: 'typescript' | 'flow';
  values: Value[];
  /** The first is the module's own top-level code. */
  functions: FunctionFacts[];
  classes: ClassFacts[];
  /** In source order. */
  imports: ImportFacts[];
  exports: [string, ValueId][];
  /** Indexes of the imports behind `export *`. */
  reexports: number[];
  /** What `module.exports` is set to. */
  moduleExports: ValueId[];
  topLevelNames: [string, ValueId][];
  /** Offset of the first top-level call or `new` that could run the project's own code. */
  firstRunAt: number;
  invocations: Invocation[];
  /** Object, member name, value: assignments to anything but `this`. */
  assignments: [ValueId, string | null, ValueId][];
  /** Callee, position, argument. */
  passes: [ValueId, number, ValueId][];
  /** Values that go where they cannot be followed. */
  escapes: ValueId[];
  /** Members read as values. If one is a method, it may be called without its object. */
  taken: ValueId[];
  /** What a UMD wrapper exposes to scripts that are not in the project. */
  exposed: ValueId[];
  /** What getters such as `get X() { return require('./x'); }` load. It is reached by that name alone. */
  lazyMembers: [string, ValueId][];
  pathMentions: PathMention[];
  accesses: Access[];
  registrations: RegisterCall[];
  keyedUses: KeyedUse[];
  suppressions: Suppression[];
  moves: PackedMoves;
  /** Only for a file that may be test code. */
  testCalls?: TestCall[];
}

/** Why a file gave no facts. */
export interface ParseFailure {
  error: string;
  line?: number;
}
