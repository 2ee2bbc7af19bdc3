import { TSYRINGE } from '../../ecosystem/containers/tsyringe';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { construction } from '../../lift/kinds/construction';
import type { SitePlan } from '../../lift/types';
import { bareImport } from '../../source/imports/import-statements';
import { callOf, objectOf, packageExport, property, quoted, type Code } from '../../wire/code/code';
import { callsOfMethod, methodAt } from '../injection/calls';
import { buildersOf, obstacleToAny, ownDecorators } from '../injection/consumers';
import { destinationsOf, type ClassDestination } from '../injection/destinations';
import { differsAsInstance, isDefinedLate, mayHaveHooks } from '../injection/forms';
import type { Consumer, Injector, InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { obstacleToDecorated, obstacleToRegistering, ownToken } from '../injection/own-tokens';
import { InjectionRefusal } from '../injection/refusals';
import { constant, declareAbove, decorateClass, decorateParameter } from '../injection/rewrite-consumer';
import type { Workbench } from '../injection/workbench';
import type { Placed } from '../reading/sources';
import { featuresAt } from '../versions';

const fromTsyringe = (name: string): Code => [packageExport(TSYRINGE.package, name)];

const TAKES_CLASS = /^(register(Singleton|Type|Instance)?|resolve(All)?|isRegistered|(before|after)Resolution)$/;
const [POLYFILL] = TSYRINGE.peers;

class TsyringeInjector implements Injector {
  /** `container.reset()` forgets every registration, though not what a decorated class asks for. */
  private readonly reset: Placed | undefined;
  private readonly hasDecoratedClasses: boolean;

  constructor(private readonly context: InjectorContext) {
    const { sources } = context;
    this.reset = callsOfMethod(sources, 'reset').find((call) => sources.nameIn(TSYRINGE, call) === 'container.reset');
    this.hasDecoratedClasses = sources.graph.classes.some((node) => this.isDecorated(node));
  }

  mayBuild(node: ClassNode): boolean {
    return this.isDecorated(node) || (this.hasDecoratedClasses && node.escapesIn !== undefined);
  }

  consumerOf(node: ClassNode): Consumer | InjectionRefusal | undefined {
    const { context } = this;
    const { sources } = context;
    const builders = buildersOf(context, node, (it) => this.isOwn(it));
    if (!this.isDecorated(node)) {
      const users = sources.modulesUsing(TSYRINGE);
      if (!builders.own.some(({ call }) => call && users.includes(call.module))) return undefined;
      if (node.facts.ownConstructor?.parameters.length) return new InjectionRefusal('undecorated-parameters');
      if (!sources.graph.project.dependsOn(node.module.path, POLYFILL))
        return new InjectionRefusal('no-polyfill', POLYFILL);
    }
    return obstacleToDecorated(context, node, builders) ?? { keepsDefaults: builders.keepsDefaults };
  }

  needsFunction = (site: SitePlan): boolean => differsAsInstance(this.context, site);

  obstacleTo(item: LiftedDependency): InjectionRefusal | undefined {
    const { sources } = this.context;
    const has = featuresAt(sources.graph.project, item.owner.node.module.path);
    const isForgotten = this.reset && !this.isItsOwnToken(item) && !has(TSYRINGE, 'optionalInjection');
    return this.reset && isForgotten
      ? new InjectionRefusal('container-cleared', sources.placeOf(this.reset))
      : obstacleToRegistering(item);
  }

  supply(classes: readonly LiftedClass[], bench: Workbench): void {
    for (const lifted of classes) {
      // Once the registration is forgotten, the container passes nothing and the default stands in.
      lifted.keepsDefaults ||= this.reset !== undefined && !lifted.dependencies.every((it) => this.isItsOwnToken(it));
      for (const item of lifted.dependencies) this.supplyOne(item, bench);
      if (!this.isDecorated(lifted.node)) this.makeInjectable(lifted, bench);
    }
  }

  private supplyOne(item: LiftedDependency, bench: Workbench): void {
    const { calleeText } = item.dependency.sites[0].facts;
    if (this.isItsOwnToken(item)) {
      const isNamedByType = item.type === calleeText && this.asksByType(item.owner.node);
      return decorateParameter(bench, item, isNamedByType ? undefined : [...fromTsyringe('inject'), `(${calleeText})`]);
    }
    const { file, name, factory } = ownToken(bench, item);
    // Not `useValue`, which `clearInstances()` forgets.
    const provider = objectOf([property('useFactory', factory)]);
    declareAbove(bench, item.owner, [
      constant(file, name, ['Symbol(', quoted(name), ')']),
      callOf([...fromTsyringe('container'), '.register'], [name], [provider]),
    ]);
    const options = this.reset ? [', ', objectOf([property('isOptional', ['true'])])] : [];
    decorateParameter(bench, item, [...fromTsyringe('inject'), `(${name}`, ...options, ')']);
  }

  /** tsyringe throws as it loads without its polyfill, which a test that builds this class never needed. */
  private makeInjectable(lifted: LiftedClass, bench: Workbench): void {
    const file = bench.open(lifted.node);
    const polyfill = bareImport(POLYFILL, 'import', file.dialect);
    const isLoaded = lifted.node.module.facts.imports.some(
      ({ specifier: it }) => it === POLYFILL || it === TSYRINGE.package,
    );
    if (!isLoaded && !file.leading.includes(polyfill)) file.leading.push(polyfill);
    decorateClass(bench, lifted, [...fromTsyringe('injectable'), '()']);
  }

  private isDecorated(node: ClassNode): boolean {
    return ownDecorators(this.context, node).some((name) => name !== 'registry');
  }

  private isOwn(destination: ClassDestination): boolean {
    const { call, key, node } = destination;
    if (!call || key === 'useValue' || key === 'useFactory') return false;
    const method = methodAt(destination);
    if (method === 'registerInstance') return call.node.arguments[0] === node;
    return TAKES_CLASS.test(method) || this.context.sources.nameIn(TSYRINGE, call) !== undefined;
  }

  /** The class relies on emitted types already, so its build is known to emit them. */
  private asksByType({ module, facts }: ClassNode): boolean {
    const parameters = facts.ownConstructor?.parameters ?? [];
    return module.settings.decoratorMetadata && parameters.some((it) => !it.decorated);
  }

  /** Asked for a class that nobody registers, tsyringe builds a new one each time, just as `new X()` did. */
  private isItsOwnToken({ dependency, fallback }: LiftedDependency): boolean {
    const { context } = this;
    const { graph } = context.sources;
    const [site] = dependency.sites;
    const { target } = site;
    if (fallback.type !== 'NewExpression' || fallback.arguments.length > 0 || target?.kind !== 'class') return false;
    if (obstacleToAny(context.sources, target) || mayHaveHooks(context, site) || isDefinedLate(context.sources, site))
      return false;
    // The class must stay that simple, so it may have no dependencies of its own to lift.
    const isSimple = (it: ClassNode): boolean =>
      !it.facts.ownConstructor?.parameters.length &&
      context.sources
        .syntaxOf(it)
        .decorators.every((node) => context.sources.textAt({ module: it.module, node }) === '@injectable()') &&
      construction.find(graph, it, {}).every(({ verdict }) => verdict === 'keep');
    const isOnlyAskedFor = (it: ClassDestination): boolean =>
      it.isDirect && !!it.call && /^(inject|container\.resolve)$/.test(context.sources.nameIn(TSYRINGE, it.call) ?? '');
    return (
      lineageOf(target).every(isSimple) &&
      !graph.hierarchy.foreignBaseOf(target) &&
      !graph.doubles.mayReplace(site.owner.module, site.facts.callee) &&
      destinationsOf(context.sources, target).every(isOnlyAskedFor)
    );
  }
}

export const createInjector = (context: InjectorContext): Injector => new TsyringeInjector(context);
