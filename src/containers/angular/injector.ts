// Each dependency gets a token that is provided in the root, so that no module, component or TestBed has to list it.
import { ANGULAR } from '../../ecosystem/containers/angular';
import type { Dependency } from '../../lift/types';
import { argumentList, objectOf, packageExport, property, quoted, type Code } from '../../wire/code/code';
import { ownDecorators } from '../injection/consumers';
import { differsAsInstance, mayHaveHooks } from '../injection/forms';
import type { Injector, InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { codeIn } from '../injection/moved-code';
import { obstacleToRegistering, ownToken } from '../injection/own-tokens';
import { InjectionRefusal } from '../injection/refusals';
import { constant, declareAbove, decorateParameter } from '../injection/rewrite-consumer';
import type { Workbench } from '../injection/workbench';
import { AngularConsumers, type AngularConsumer } from './consumers';
import { askInPlace, canAskInPlace } from './in-place';

const fromAngular = (name: string): Code => [packageExport(ANGULAR.package, name)];

/** Declares the token above the class, and returns its name. */
function declareToken(bench: Workbench, item: LiftedDependency<AngularConsumer>): string {
  const { owner, annotation, type } = item;
  const { file, name, factory } = ownToken(bench, item, codeIn(bench, item, owner.node.module));
  const options = objectOf([property('providedIn', [quoted('root')]), property('factory', factory)]);
  // The factory gives the token its type, unless the class declares another.
  const typeArgument = annotation ? `<${type}>` : '';
  const token = ['new ', ...fromAngular('InjectionToken'), typeArgument, argumentList([[quoted(name)], [options]])];
  declareAbove(bench, owner, [constant(file, name, token, !owner.consumer.isEnumerated)]);
  return name;
}

function supplyClass(bench: Workbench, lifted: LiftedClass<AngularConsumer>): void {
  const calls = new Map<Dependency, string>();
  for (const item of lifted.dependencies) {
    const asking = [...fromAngular(lifted.asksInPlace ? 'inject' : 'Inject'), `(${declareToken(bench, item)})`];
    if (lifted.asksInPlace) calls.set(item.dependency, bench.open(lifted.node).printer.print(asking));
    else decorateParameter(bench, item, asking);
  }
  if (lifted.asksInPlace) askInPlace(bench, lifted, calls);
}

export function createInjector(context: InjectorContext): Injector<AngularConsumer> {
  const consumers = new AngularConsumers(context);
  return {
    mayBuild: (node) => ownDecorators(context, node).length > 0,
    consumerOf: (node) => consumers.of(node),
    // A root token has one value, which can be the instance only if there is one user.
    needsFunction: (site, { isSingle }) => !isSingle || differsAsInstance(context, site) || mayHaveHooks(context, site),
    asksInPlace: ({ dependencies }, { callsInject }) =>
      callsInject === 'must' || (callsInject === 'may' && dependencies.every(canAskInPlace)),
    obstacleTo: (item) =>
      item.owner.asksInPlace && !canAskInPlace(item.dependency)
        ? new InjectionRefusal('not-in-place')
        : obstacleToRegistering(item),
    supply: (classes, bench) => classes.forEach((lifted) => supplyClass(bench, lifted)),
  };
}
