// What the shared mechanism asks of each library that builds the project's classes. A library's injector.ts answers.
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import type { ClassNode } from '../../graph/types';
import type { ClassPlan, SitePlan } from '../../lift/types';
import type { Sources } from '../reading/sources';
import type { LiftedClass, LiftedDependency } from './lifted-class';
import type { InjectionRefusal } from './refusals';
import type { Workbench } from './workbench';

/** What a library has found out about a class that it builds. */
export interface Consumer {
  /** Something other than the container may build it, and passes nothing for the new parameters. */
  keepsDefaults: boolean;
}

export interface Injector<Own extends Consumer = Consumer> {
  /** It reads parameters by name, so that none may be a parameter property. */
  readonly readsNames?: true;
  /** Decided from facts alone, so that few files are parsed again. */
  mayBuild(node: ClassNode): boolean;
  /** Accounts for every way in which the class is built. Undefined if this library has nothing to do with it. */
  consumerOf(node: ClassNode): Own | InjectionRefusal | undefined;
  /** Whether the container would treat the instance differently from `new`, so that the class gets a function. */
  needsFunction(site: SitePlan, consumer: Own): boolean;
  /** Why the container cannot supply this parameter, now that its default is written. */
  obstacleTo?(item: LiftedDependency<Own>): InjectionRefusal | undefined;
  /** Whether the class gains no parameters, because it asks for each dependency where the `new` was. */
  asksInPlace?(plan: ClassPlan, consumer: Own): boolean;
  /** Makes the classes ask for their dependencies, and registers them. */
  supply(classes: readonly LiftedClass<Own>[], bench: Workbench): void;
}

export interface InjectorContext {
  sources: Sources;
  entry: ContainerEntry;
  /** The classes that have dependencies to take from a container. Known once `mayBuild` has been asked of all. */
  needy: ReadonlySet<ClassNode>;
  /** Stateless services may be shared. */
  share: boolean;
}

/** What a library's injector.ts exports. */
export interface InjectorModule {
  createInjector(context: InjectorContext): Injector;
}
