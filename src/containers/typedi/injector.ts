import { DROPS_DECORATOR_METADATA } from '../../ecosystem/containers/partners';
import { TYPEDI } from '../../ecosystem/containers/typedi';
import type { ClassNode } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import { argumentList, newExpression, objectOf, packageExport, property, quoted } from '../../wire/code/code';
import { callsOfMethod, isMentioned, methodAt } from '../injection/calls';
import { buildersOf, inheritedTokens, ownDecorators } from '../injection/consumers';
import type { ClassDestination } from '../injection/destinations';
import { differsAsInstance } from '../injection/forms';
import type { Consumer, Injector, InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { obstacleToDecorated, obstacleToRegistering, ownToken } from '../injection/own-tokens';
import { InjectionRefusal } from '../injection/refusals';
import { constant, declareAbove, decorateParameter } from '../injection/rewrite-consumer';
import type { Workbench } from '../injection/workbench';
import type { Placed } from '../reading/sources';
import { featuresAt } from '../versions';
import { fromTypedi } from './target';

const TAKES_CLASS = /^(get(Many)?|set|has|remove|import)$/;

class TypediInjector implements Injector {
  private readonly resets: Placed[];
  private readonly hasScopes: boolean;
  /** Some service has constructor parameters, so the build is known to emit their types. */
  private readonly emitsTypes: boolean;

  constructor(private readonly context: InjectorContext) {
    const { sources } = context;
    this.resets = callsOfMethod(sources, 'reset').filter((call) => /container/i.test(sources.textAt(call)));
    this.hasScopes = isMentioned(sources, TYPEDI, /Container\s*\.of\(|\bContainerInstance\b/);
    this.emitsTypes = sources.graph.classes.some(
      (it) => this.mayBuild(it) && it.facts.ownConstructor?.parameters.length,
    );
  }

  mayBuild(node: ClassNode): boolean {
    return ownDecorators(this.context, node).length > 0;
  }

  consumerOf(node: ClassNode): Consumer | InjectionRefusal {
    const { context } = this;
    const builders = buildersOf(context, node, (it) => this.isOwn(it));
    const obstacle =
      obstacleToDecorated(context, node, builders) ??
      inheritedTokens(node) ??
      this.missingTypes(node) ??
      this.clearing(node);
    return obstacle ?? { keepsDefaults: builders.keepsDefaults };
  }

  needsFunction = (site: SitePlan): boolean => differsAsInstance(this.context, site);

  obstacleTo = obstacleToRegistering;

  supply(classes: readonly LiftedClass[], bench: Workbench): void {
    for (const item of classes.flatMap(({ dependencies }) => dependencies)) this.supplyOne(item, bench);
  }

  private supplyOne(item: LiftedDependency, bench: Workbench): void {
    const { file, name, factory } = ownToken(bench, item);
    const options = [
      property('id', [name]),
      property('factory', factory),
      ...(item.dependency.factory ? [] : [property('transient', ['true'])]),
      // A scope would keep the first instance that it gets, even of a transient service.
      ...(this.hasScopes ? [property('global', ['true'])] : []),
    ];
    const isDefault = file.module.imports.some((it) => it.specifier === TYPEDI.package && it.exported === 'default');
    const token = newExpression([...fromTypedi('Token'), item.type ? `<${item.type}>` : ''], [[quoted(name)]]);
    const container = packageExport(TYPEDI.package, isDefault ? 'default' : 'Container', 'Container');
    const registration = [container, '.set', argumentList([[objectOf(options)]])];
    declareAbove(bench, item.owner, [constant(file, name, token), registration]);
    decorateParameter(bench, item, [...fromTypedi('Inject'), `(${name})`]);
  }

  private isOwn(destination: ClassDestination): boolean {
    const { sources } = this.context;
    const { call, key, node } = destination;
    if (!call || key === 'value' || call.node.arguments[1] === node) return false;
    const asksContainer = /container/i.test(sources.textAt({ module: call.module, node: call.node.callee }));
    return sources.nameIn(TYPEDI, call) !== undefined || (asksContainer && TAKES_CLASS.test(methodAt(destination)));
  }

  /** Without the types, typedi passes itself as the only argument. */
  private missingTypes({ module }: ClassNode): InjectionRefusal | undefined {
    if (!module.settings.decoratorMetadata) return new InjectionRefusal('no-metadata', 'its tsconfig');
    const { project } = this.context.sources.graph;
    const tool = this.emitsTypes
      ? undefined
      : DROPS_DECORATOR_METADATA.find((it) => project.dependsOn(module.path, it));
    return tool === undefined ? undefined : new InjectionRefusal('no-metadata', tool);
  }

  private clearing({ module }: ClassNode): InjectionRefusal | undefined {
    const { sources } = this.context;
    const keepsServices = featuresAt(sources.graph.project, module.path)(TYPEDI, 'resetKeepsServices');
    const reset = this.resets.find((call) => !keepsServices || /resetServices/.test(sources.textAt(call)));
    return reset && new InjectionRefusal('container-cleared', sources.placeOf(reset));
  }
}

export const createInjector = (context: InjectorContext): Injector => new TypediInjector(context);
