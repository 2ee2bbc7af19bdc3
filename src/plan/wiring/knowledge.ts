import type { Project } from '../../project/types';
import type { SourceModule } from './source-module';

/** What running some code does to the world around it. */
export type Effect = 'none' | 'reads' | 'writes';

export interface KnownClass {
  id: string;
  name: string;
  /** Undefined for a package's class. */
  file: string | undefined;
  start: number;
}

/** A `new`, or a call of a base constructor. */
export interface Caller {
  file: string;
  start: number;
  kind: 'new' | 'super' | 'call';
  /** Arguments before any spread. */
  count: number;
  /** The class in whose body the call stands. */
  owner: KnownClass | undefined;
}

export interface Load {
  /** From `moduleKey`. */
  target: string;
  start: number;
  lazy: boolean;
}

export interface ModuleLoading {
  /** The imports that exist at run time, in source order. */
  loads: Load[];
  /** What the module's own top-level code does, and where. In an ES module it all comes after the imports. */
  effects: { effect: Effect; start: number }[];
}

/** The questions that wiring asks of the graph. */
export interface Knowledge {
  project: Project;
  classes: readonly KnownClass[];
  /** Every file that was parsed. */
  files: readonly string[];
  module(path: string): SourceModule;
  loading(key: string): ModuleLoading;
  importersOf(key: string): readonly string[];
  /** The one class that the `new` at this offset can build. */
  classBuiltAt(file: string, start: number): KnownClass | undefined;
  classNamed(file: string, name: string): KnownClass | undefined;
  /** Offsets of each `new` of a project class that is not inside a class. */
  compositionSites(file: string): number[];
  declaresClasses(file: string): boolean;
  /** Null for a base that is not in the project. */
  baseOf(known: KnownClass): KnownClass | null | undefined;
  subclassesOf(known: KnownClass): readonly KnownClass[];
  callersOf(known: KnownClass): readonly Caller[];
  /** It is public, is passed around as a value, or may be built by a file that could not be read. */
  hasUnseenCallers(known: KnownClass): boolean;
  isService(known: KnownClass): boolean;
  isStateless(known: KnownClass): boolean;
  constructionEffect(known: KnownClass): Effect;
  /** What the field initialisers do that run before the constructor's defaults. */
  earlyFieldEffect(known: KnownClass): Effect;
}
