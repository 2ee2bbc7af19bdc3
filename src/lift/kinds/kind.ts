// What the planner asks of each kind of dependency. A new kind is one file in this folder and one line in optional-kinds.ts.
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import type { Project } from '../../project/types';
import type { Change } from '../../source/change';
import type { Source } from '../../source/source-file';
import type { ReasonCode } from '../reasons';
import type { Factories } from '../signature/factories';
import type { Dependency, FactorySignature, LiftOptions, LiftPlan, PlacedType, Renaming, SitePlan } from '../types';
import type { KindOption } from './optional-kinds';

export interface DependencyKind {
  /** What messages call one of its sites. */
  readonly noun: string;
  /** The option that asks for it, which is also its flag; undefined if it is always lifted. */
  readonly askedBy?: KindOption;
  /** Whether something other than that option asks for some of its sites. */
  isNamedIn?(options: LiftOptions, project: Project): boolean;
  /** All the sites of one parameter stand for one thing, so a summary counts them once. */
  readonly isOneValue?: true;
  /** `--eager` may run it ahead of code that could notice. Not for a setting, which read too early gives another value. */
  readonly allowsEager?: true;

  /** Its uses in one class. Those that are dependencies get their real verdict from the planner. */
  find(graph: Graph, owner: ClassNode, options: LiftOptions): SitePlan[];

  /**
   * When the value may be read, if the code around the site has no say in it. Otherwise a method gets a function, and a
   * constructor gets the value itself if nothing above the site could notice that it is read earlier.
   */
  timingOf?(graph: Graph, site: SitePlan): ReasonCode | undefined;
  /** For each site that must give what an earlier one gave, that earlier one, whose parameter then serves both. */
  repeats?(graph: Graph, reasons: ReadonlyMap<SitePlan, ReasonCode>): Map<SitePlan, SitePlan>;
  /** Equal for sites, in any files, that always give one object. A class and its base then share a parameter for it. */
  identityOf?(graph: Graph, site: SitePlan): string | undefined;

  readonly default: DefaultForm;
  /** Adds what its option changes besides the classes. */
  completeChange?(graph: Graph, plan: LiftPlan, change: Change): Change;
}

/** How a site's code becomes a parameter's default: as the value itself, or as a function that gives it. */
export interface DefaultForm {
  /** The site moves as one piece: nothing inside it is a site of its own, is renamed, or stays behind as an argument. */
  readonly movesWhole: boolean;
  /** The names that must mean the same in the constructor's parameter list. */
  namesUsed(site: SitePlan): readonly string[];
  /** What to name a parameter after. */
  subjectOf(site: SitePlan): string;
  /** Names for the value itself, best first, where its place and its subject would not give the best. */
  valueNames?(site: SitePlan): string[];
  /** A longer name to fall back on, such as `winstonLogger` where the file has a `logger` already. */
  qualifiedName?(site: SitePlan): string | undefined;
  /** How to free the name of the default for its parameter, given all the class's sites that are lifted. */
  renaming?(graph: Graph, site: SitePlan, lifted: readonly SitePlan[]): Renaming | undefined;
  /** The type of what the site gives, going by its code. */
  valueType(site: SitePlan): PlacedType | undefined;
  /** The type that its place declares, where that says more than the code does. */
  declaredType(site: SitePlan): PlacedType | undefined;
  /** Whether the compiler is sure to infer this type from the default alone. */
  isInferredAs?(site: SitePlan, type: PlacedType | undefined): boolean;

  /** Sites with one key can share a function. */
  functionKey(site: SitePlan, text: string, factories: Factories): string;
  /** Undefined if a typed file could not write it. */
  functionSignature(sites: Dependency['sites'], text: string, factories: Factories): FactorySignature | undefined;
  functionType(dependency: Dependency): PlacedType | undefined;
  /** The return type to write in a file that has one on every function, if it has a simple name. */
  functionReturnType?(dependency: Dependency): PlacedType | undefined;
  /** Best first. */
  functionNames(site: SitePlan): string[];
  /** For a JSDoc comment. */
  functionPurpose(site: SitePlan): string;
  /** What the function returns, and the type to write for that where the compiler would infer another. */
  functionResult(source: Source, sites: Dependency['sites'], signature: FactorySignature): FunctionResult;
}

export interface FunctionResult {
  code: string;
  type?: PlacedType;
}
