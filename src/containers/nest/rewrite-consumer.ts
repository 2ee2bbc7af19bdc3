import type * as t from '@babel/types';
import { startOf } from '../../project/syntax';
import { lineageOf } from '../../graph/hierarchy';
import type { ClassNode } from '../../graph/types';
import { itemRemovals } from '../../source/lists';
import { plainName, textOf } from '../../source/source-module';
import { nodesIn } from '../../source/tree';
import { argumentList, quoted, type Code } from '../../wire/code/code';
import type { LiftedClass } from '../injection/lifted-class';
import { constant, declareAbove, decorateParameter, defaultOf } from '../injection/rewrite-consumer';
import { modulesNaming } from '../injection/uses';
import type { Workbench } from '../injection/workbench';
import { decoratorsOf, partsOfParameter, type ParameterNode } from '../../facts/parameters';
import type { Application } from './application';
import { injectableToken } from './candidates';
import { fromNest, providerCode } from './provider-code';
import type { Provider } from './providers';
import { present } from '../../project/helpers/present';

/** Nest applies the `@Inject`s of a base class by position, whatever the subclass has there. */
const inheritsTokens = (node: ClassNode): boolean =>
  lineageOf(node).some((it) => it !== node && it.facts.lastDecoratedParameter !== undefined);

/** Turns the parameters that `lift` gave a class, with their defaults, into parameters that Nest fills. */
export function rewriteConsumer(
  application: Application,
  bench: Workbench,
  lifted: LiftedClass,
  providers: Provider[],
): void {
  const { node } = lifted;
  for (const provider of providers) {
    const { item } = provider;
    const { facts, target } = item.dependency.sites[0];
    const isNamedByType =
      target?.kind === 'class' &&
      node.module.settings.decoratorMetadata &&
      item.type?.split('<')[0] === facts.calleeText;
    const needsDecorator = provider.symbol || !isNamedByType || inheritsTokens(node);
    const decorator = [...fromNest('Inject'), `(${provider.symbol ?? facts.calleeText})`];
    decorateParameter(bench, item, needsDecorator ? decorator : undefined);
    declareAbove(bench, lifted, declarationsFor(application, bench, provider));
  }
  if (!lifted.keepsDefaults && !inheritsTokens(node)) removeUnusedParameters(application, bench, lifted);
}

function declarationsFor(application: Application, bench: Workbench, provider: Provider): Code[] {
  const { owner, dependency } = provider.item;
  const { symbol, constant: name } = provider;
  const { facts } = dependency.sites[0];
  const file = bench.open(owner.node);
  const inject = (dependency.factory ? [] : [...new Set(facts.parameters)]).map((position) => ({
    parameter: textOf(owner.source, partsOfParameter(present(owner.method.params[position], 'the parameter')).target),
    token: present(injectableToken(application, owner.node, position), 'its token'),
  }));
  const parts = { target: [facts.calleeText], value: defaultOf(provider.item), inject };
  return [
    ...(symbol ? [constant(file, symbol, ['Symbol', argumentList([[quoted(symbol)]])])] : []),
    ...(name ? [constant(file, name, providerCode(provider, parts))] : []),
  ];
}

/** Those that only the dropped defaults used, whose providers ask for them now. */
function removeUnusedParameters(application: Application, bench: Workbench, lifted: LiftedClass): void {
  const { node, declaration, method, dependencies } = lifted;
  const dropped = new Set(dependencies.map(({ fallback }) => fallback));
  const moved = new Set(dependencies.flatMap(({ dependency: it }) => (it.factory ? [] : it.sites[0].facts.parameters)));
  const isUnused = (it: ParameterNode, position: number): boolean =>
    moved.has(position) && !isUsed(declaration, it, dropped) && !isReachedFromOutside(application, node, it);
  const spans = method.params.map((it) => ({ ...it, start: Math.min(...[it, ...decoratorsOf(it)].map(startOf)) }));
  const unused = method.params.flatMap((it, position) => (isUnused(it, position) && spans[position]) || []);
  if (unused.length > 0) bench.open(node).add(itemRemovals(spans, new Set(unused)));
}

/** Whether the class still uses a parameter of its own now that some defaults are gone. */
function isUsed(declaration: t.Class, parameter: ParameterNode, dropped: ReadonlySet<t.Node>): boolean {
  if (parameter.type === 'TSParameterProperty' && parameter.accessibility !== 'private') return true;
  const name = plainName(partsOfParameter(parameter).target);
  const rest = nodesIn(declaration.body, (node) => node !== parameter && !dropped.has(node));
  return rest.some((node) => node !== parameter && plainName(node) === name);
}

/** Tests get at a private member with brackets or a cast. */
function isReachedFromOutside({ sources }: Application, owner: ClassNode, parameter: ParameterNode): boolean {
  const name = plainName(partsOfParameter(parameter).target);
  const spellings = [`['${name}']`, `["${name}"]`, `any).${name}`];
  const isSpelt = (text: string): boolean => spellings.some((it) => text.includes(it));
  return (
    parameter.type === 'TSParameterProperty' && modulesNaming(sources, owner).some((it) => isSpelt(sources.textOf(it)))
  );
}
