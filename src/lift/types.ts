import type { LookupFacts } from '../facts/access-types';
import type { FieldFacts, SiteFacts, TypeText } from '../facts/class-types';
import type { ClassNode, KnownClass, Module } from '../graph/types';
import type { Group } from '../project/helpers/collections';
import type { Span } from '../project/syntax';
import type { DependencyType } from '../source/dependency-types';
import type { DependencyKind } from './kinds/kind';
import type { KindOptions } from './kinds/optional-kinds';
import type { Cause, ReasonCode, Verdict } from './reasons';

/** One observation for (positive) or against (negative) a target being a service. */
export interface Evidence {
  weight: number;
  text: string;
}

export type SharedSort = 'instance' | 'model' | 'static-class' | 'module';

/** What is known of a name that a class takes from module scope. The planner itself never looks at it. */
export interface SharedUse {
  sort: SharedSort;
  /** The name is the service itself, and not an object that holds it, as `db` does in `db.User`. */
  isWhole: boolean;
  /** The user named its module. */
  isNamed: boolean;
  /** It has its one value before the class can be built. */
  isSettled: boolean;
  classType: PlacedType | undefined;
}

/** A top-level name that is changed so that a parameter can have it. */
export interface Renaming {
  from: string;
  to: string;
  declaration: Span;
  /** What the declaration becomes: `db as defaultDb`. */
  text: string;
}

/** A field among a site's arguments that holds what a parameter does. */
export interface Alias extends Span {
  /** The name of a parameter that is there, or the site that becomes one. */
  source: string | SitePlan;
  /** Set when it is the value of `key: …` in an object literal. */
  property?: Span & { key: string };
}

/** One place where a class gets something for itself: a `new`, a look-up, or any other kind of dependency. */
export interface SitePlan {
  readonly kind: DependencyKind;
  readonly owner: ClassNode;
  readonly facts: SiteFacts & Partial<LookupFacts>;
  /** Undefined when it is not one known class. */
  readonly target: KnownClass | undefined;
  /** The declared name of the class, else the name at the site. For a look-up, the name of what it gives. */
  readonly targetName: string;
  /** Set where its type is inferred from its place, and so has to be written on the parameter. */
  readonly expectedType?: TypeText;
  /** Why its kind has no parameter to offer for it. */
  readonly obstacle?: Cause;
  readonly shared?: SharedUse;
  verdict: Verdict;
  reason: ReasonCode;
  /** The place or name behind the reason. */
  detail?: string;
  /** The code that it runs ahead of only because the user accepts that. */
  overtakes?: string[];
  /** What its arguments call by another name once it is a default. */
  aliases?: Alias[];
  readonly evidence: readonly Evidence[];
}

/** A name in a type, as the top of `module` has it. */
export interface NeededName {
  name: string;
  module: Module;
  /** The file does not have the name, but this package of its exports it. */
  exportedBy?: string;
  /** The rewrite declares and exports it. */
  isNew?: true;
  /** What the file calls it until the rewrite. */
  formerName?: string;
}

/** A type as text. Each name in it means what it does at the top of the given file. */
export interface PlacedType {
  text: string;
  needs: NeededName[];
}

/** A shared object that a class takes, and that its subclasses may use as well. */
export interface CommonObject {
  /** Equal for the same object, in whichever file it is named. */
  identity: string;
  /** What the first class to take it calls its parameter. */
  name: string;
  /** The plain field that keeps it. */
  field: string | undefined;
}

export interface Parameter {
  name: string;
  type?: PlacedType;
  optional?: boolean;
  common?: CommonObject;
}

export interface FactorySignature {
  /** `fixed`: the arguments are part of the factory. `rest`: it passes on whatever it gets. */
  form: 'fixed' | 'named' | 'rest';
  parameters: Parameter[];
  /** One type for all the parameters, where a JSDoc comment cannot name each one's. */
  documentedAs?: PlacedType;
  /** The target's own, when the factory has to be generic too. Otherwise a site's type arguments move into it. */
  typeParameters?: PlacedType & { declared: string[] };
}

/** A `plain` field shows among the keys of an instance, and the other two do not. */
export type StoredForm = 'plain' | 'private-name' | 'non-enumerable';

/** A constructor parameter that a class gains. */
export interface Dependency {
  name: string;
  owner: ClassNode;
  /** The first supplies the default. */
  sites: Group<SitePlan>;
  /** Undefined when the instance itself is injected. */
  factory?: FactorySignature;
  /** Undefined if it cannot be written. */
  type?: PlacedType;
  /** The default alone would give the parameter another type. */
  needsAnnotation?: boolean;
  /** The field that keeps it for methods, and how that field stays out of sight. */
  stored?: { name: string; form: StoredForm; asProperty?: boolean };
  /** In place of `stored`, the field in which a base keeps the same object. */
  inheritedField?: string;
  /** It becomes a TypeScript parameter property in place of this field. */
  replacesField?: FieldFacts;
  /** It takes the place of the `const` that held the instance. */
  replacesLocal?: true;
  /** It takes the name that its default had. */
  renaming?: Renaming;
}

/** A parameter that only hands a base class its dependency. */
export interface Forwarded extends Parameter {
  /** What the nearest base calls it. Undefined if it stands for the base's whole object of dependencies. */
  nameInBase: string | undefined;
}

/** What `super(…)` takes once the base classes are rewritten. */
export interface PlannedSignature {
  /** The parameters that were there; undefined if they cannot be counted. */
  declared: Parameter[] | undefined;
  added: Parameter[];
  /** The added ones are in one destructured object. */
  grouped: boolean;
  /** The name of that object's type. */
  groupType?: PlacedType;
  /** No subclass can repeat the declared parameters. */
  isOverloaded?: boolean;
  isProtected?: boolean;
}

export interface MovedField {
  field: FieldFacts;
  keepsDeclaration: boolean;
}

export interface ClassPlan {
  node: ClassNode;
  dependencies: Dependency[];
  forwarded: Forwarded[];
  /** What `super(…)` gains: those, and the dependencies that the base has too. */
  passedToBase: Forwarded[];
  base: PlannedSignature;
  /** The base's own parameters, when the class must now write them out. */
  repeated?: Parameter[];
  /** Fields whose initialisers move to the constructor, in order. */
  movedFields: MovedField[];
  /** The new parameters go in one destructured object. */
  grouped: boolean;
  /** The interface to declare for that object. */
  groupType?: DependencyType;
}

export interface LiftPlan {
  /** Every `new` in a class of every selected source file, in order. */
  sites: SitePlan[];
  /** The sites of the other kinds, which only an option asks for. */
  requested: SitePlan[];
  /** The classes that change, bases before subclasses. */
  classes: ClassPlan[];
}

export interface LiftOptions extends KindOptions {
  /** Ids of classes to leave as they are. */
  leftOut?: ReadonlySet<string>;
  /** Ids of the only classes to lift. Their subclasses still pass the new parameters on. */
  only?: ReadonlySet<string>;
  /** What is built once may overtake the code above it. */
  eager?: boolean;
  /** Modules to lift whatever they hold. */
  import?: readonly string[];
  /** Decorated classes whose container the caller will tell about the new parameters. */
  framework?: (node: ClassNode) => boolean;
  /** Classes whose container reads parameters by name, so that none may be a parameter property. */
  plainParameters?: (node: ClassNode) => boolean;
  /** For a dependency that such a container could not supply as an instance, or should not supply at all. */
  formOf?: (site: SitePlan) => 'factory' | 'keep' | undefined;
}
