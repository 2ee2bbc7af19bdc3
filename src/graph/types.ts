import type { ClassFacts, MethodFacts } from '../facts/class-types';
import type { FileFacts, Invocation } from '../facts/types';
import type { ObjectValue, ValueId } from '../facts/values';
import type { FileSettings, Resolution, SourceFile } from '../project/types';
import type { UnseenCaller } from './callers/unseen-callers';

export interface Module {
  readonly kind: 'module';
  readonly path: string;
  readonly file: SourceFile;
  readonly facts: FileFacts;
  readonly settings: FileSettings;
  /** Where each of `facts.imports` leads. */
  readonly resolutions: readonly Resolution[];
  /** One for each of `facts.classes`. */
  readonly classes: ClassNode[];
}

/** A value in a particular file. */
export interface Located {
  module: Module;
  id: ValueId;
}

export interface Caller {
  module: Module;
  invocation: Invocation;
  /** Not resolved, but it has the class's name. */
  byNameOnly?: true;
  /** It builds whichever class it is handed, and was seen to be handed this one. */
  indirect?: true;
}

/** How the keys of an instance become visible. */
export type Observation =
  /** Its enumerable keys are listed, printed, compared or serialised. */
  | 'keys'
  /** Its non-enumerable keys are listed too, or it is sealed. */
  | 'all-keys'
  /** Its methods are called on an heir of it, which lacks its `#private` members. */
  | 'wrapped'
  /** It goes where it cannot be followed, so it may be listed, cloned, compared or proxied. */
  | 'lost'
  /** It has a base from a package, whose members may have any name. */
  | 'foreign-base'
  /** Its prototype is taken or lent, which is how another object gets the methods and only some of the fields. */
  | 'rebuilt'
  /** Other repositories get hold of it, or foreign code builds it. Nobody can see what they do with it. */
  | 'published';

export interface ClassNode {
  readonly kind: 'class';
  /** `file#Name`, with `~2` added for the second of that name in a file. */
  readonly id: string;
  readonly name: string;
  readonly module: Module;
  readonly facts: ClassFacts;
  base: KnownClass | 'unknown' | undefined;
  readonly subclasses: ClassNode[];
  /** Every `new`, `super(…)` and ES5 call that names this class itself. */
  readonly callers: Caller[];
  /** A file in which the class goes, as a value, to code that may build it. */
  escapesIn: string | undefined;
  /** Other repositories can reach it. */
  isPublic: boolean;
  /** Who may build it where the call cannot be seen or completed, and why. Empty if every caller is accounted for. */
  readonly unseenCallers: UnseenCaller[];
  /** A file that uses its prototype or methods on objects that its constructor did not build. */
  borrowedIn: string | undefined;
}

/** Something from a package, from Node, or a global, and the path to it. */
export interface External {
  readonly kind: 'external';
  readonly origin: 'package' | 'builtin' | 'global';
  /** The package or built-in module; for a global, its name. */
  readonly source: string;
  /** Member names, with `new` for an instance and `()` for the result of a call. */
  readonly path: readonly string[];
}

/** A class of the project, or one from a package or the platform. */
export type KnownClass = ClassNode | External;

export const isKnownClass = (referent: Referent | undefined): referent is KnownClass =>
  referent?.kind === 'class' || referent?.kind === 'external';

export interface FunctionReferent {
  readonly kind: 'function';
  readonly module: Module;
  readonly index: number;
  method?: { owner: ClassNode; facts: MethodFacts };
}

export interface Instance {
  readonly kind: 'instance';
  readonly of: ClassNode;
  /** False if it may be of a subclass. */
  readonly exact: boolean;
}

/** What a value can be at run time. Equal things are the same object. */
export type Referent =
  | ClassNode
  | Module
  | External
  | FunctionReferent
  | Instance
  | { readonly kind: 'prototype'; readonly of: ClassNode }
  | { readonly kind: 'object'; readonly module: Module; readonly value: ObjectValue }
  | { readonly kind: 'type'; readonly module: Module; readonly name: string }
  | { readonly kind: 'unknown' | 'primitive' | 'fresh' };
