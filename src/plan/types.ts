import type { FieldFacts, SiteFacts, TypeText } from '../facts/class-types';
import type { ClassNode, External, Module } from '../graph/types';
import type { ReasonCode, Verdict } from './reasons';

/** One observation for (positive) or against (negative) a target being a service. */
export interface Evidence {
  weight: number;
  text: string;
}

/** One `new` inside a class. */
export interface SitePlan {
  readonly owner: ClassNode;
  readonly facts: SiteFacts;
  /** Undefined when it is not one known class. */
  readonly target: ClassNode | External | undefined;
  /** The declared name of the class, else the name at the site. */
  readonly targetName: string;
  verdict: Verdict;
  reason: ReasonCode;
  /** The place or name behind the reason. */
  detail: string | undefined;
  readonly evidence: readonly Evidence[];
}

/** A type, and the file in which its names mean what they should. */
export interface PlacedType extends TypeText {
  module: Module;
}

export interface FactorySignature {
  /** For each argument: a parameter of the factory, or a literal that moves into it. Undefined passes all on. */
  arguments?: ({ name: string; type?: PlacedType; optional?: true } | { literalOf: number })[];
  /** The target's own, when the factory has to be generic too. */
  typeParameters?: PlacedType & { declared: string[] };
}

/** A constructor parameter that a class gains. */
export interface Dependency {
  name: string;
  owner: ClassNode;
  /** The first supplies the default. */
  sites: [SitePlan, ...SitePlan[]];
  /** Undefined when the instance itself is injected. */
  factory?: FactorySignature;
  /** The field that keeps it for methods, and how that field stays out of sight. */
  stored?: { name: string; form: 'plain' | 'private-name' | 'non-enumerable' };
  /** It becomes a TypeScript parameter property in place of this field. */
  replacesField?: FieldFacts;
  /** It takes the place of the `const` that held the instance. */
  replacesLocal?: true;
}

/** A parameter that only hands a base class its dependency. */
export interface Forwarded {
  name: string;
  dependency: Dependency;
}

export interface ClassPlan {
  node: ClassNode;
  dependencies: Dependency[];
  forwarded: Forwarded[];
  /** The nearest base whose constructor takes the arguments of `super(…)`, and its plan if it changes. */
  base?: { node: ClassNode; plan?: ClassPlan };
  /** How many of that base's parameters must be written out, as the class has none of its own. */
  repeatsBaseParameters?: number;
  /** Fields whose initialisers move to the constructor, in order. */
  movedFields: FieldFacts[];
  /** Keys are listed somewhere, so their order must stay. */
  keepsKeyOrder: boolean;
  /** The new parameters go in one destructured object. */
  grouped: boolean;
}

export interface LiftPlan {
  /** Every site of every selected source file, in order. */
  sites: SitePlan[];
  /** The classes that change, bases before subclasses. */
  classes: ClassPlan[];
}

export interface LiftOptions {
  /** Ids of classes to leave as they are. */
  leftOut?: ReadonlySet<string>;
  /** Ids of the only classes to lift. Their subclasses still pass the new parameters on. */
  only?: ReadonlySet<string>;
}
