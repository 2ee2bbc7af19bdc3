import type * as t from '@babel/types';
import { NEST } from '../../ecosystem/containers/nest';
import { constructorOwnerOf, lineageOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { declaredTypeOf, decoratorsOf, partsOfParameter, type ParameterNode } from '../../facts/parameters';
import { callArguments, isFunction } from '../../source/tree';
import { soleResult } from '../../project/syntax';
import { calleeName, injectedToken, propertyValue } from '../reading/calls';
import { flatten, type ListedProvider } from './listings';
import type { Placed, Sources } from '../reading/sources';

/** What a constructor parameter, a property or an item of `inject` asks Nest for. */
export interface NestInjection extends Placed {
  /** Undefined where a library's decorator, such as `@InjectRepository(User)`, makes the token. */
  token: Placed | undefined;
  isOptional: boolean;
  isForward: boolean;
}

export function injectionOf(sources: Sources, module: Module, parameter: ParameterNode): NestInjection {
  return injectionAt(sources, { module, node: parameter }, decoratorsOf(parameter), partsOfParameter(parameter).type);
}

function injectionAt(sources: Sources, place: Placed, written: t.Decorator[], type: t.Node | undefined): NestInjection {
  const decorators = written.map((node) => ({ node, name: sources.nameIn(NEST, { ...place, node }) }));
  const inject = decorators.find(({ name }) => name === 'Inject')?.node.expression;

  const isCustom = decorators.some(({ name }) => name !== 'Inject' && name !== 'Optional');
  const token = isCustom ? undefined : injectedToken(inject, type);
  const isOptional = decorators.some(({ name }) => name === 'Optional');
  return asking(sources, place, token, isOptional);
}

function asking(sources: Sources, place: Placed, token: t.Node | undefined, isOptional: boolean): NestInjection {
  const { module } = place;
  const [later] = token && sources.nameIn(NEST, { module, node: token }) === 'forwardRef' ? callArguments(token) : [];
  const node = later && isFunction(later) ? soleResult(later) : token;
  return { ...place, token: node && { module, node }, isOptional, isForward: later !== undefined };
}

/** Its constructor's parameters, in order, then its properties. */
export function injectionsOfClass(sources: Sources, node: ClassNode): NestInjection[] {
  return [...parametersOf(sources, node), ...lineageOf(node).flatMap((it) => propertiesOf(sources, it))];
}

function propertiesOf(sources: Sources, owner: ClassNode): NestInjection[] {
  const { module, facts } = owner;
  const members = facts.fields.some(({ decorated }) => decorated) ? sources.syntaxOf(owner).members : [];
  return members.flatMap((node) => {
    if (
      node.type !== 'ClassProperty' ||
      !node.decorators?.some((it) => /^Inject/.test(calleeName(it.expression) ?? ''))
    )
      return [];
    return injectionAt(sources, { module, node }, node.decorators, declaredTypeOf(node));
  });
}

/** Nest passes nothing to a class without a decorator, whatever its constructor declares. */
function parametersOf(sources: Sources, node: ClassNode): NestInjection[] {
  const declaring = constructorOwnerOf(node);
  if (!declaring || (declaring.facts.decorators.length === 0 && declaring.facts.lastDecoratedParameter === undefined))
    return [];
  return sources.syntaxOf(declaring).parameters.map((parameter) => injectionOf(sources, declaring.module, parameter));
}

export function nestInjectionsOf(sources: Sources, { form, subject, module, node }: ListedProvider): NestInjection[] {
  if (form === 'alias') return [asking(sources, subject, subject.node, false)];
  const built = form === 'class' ? sources.referentAt(subject) : undefined;
  if (built?.kind === 'class') return injectionsOfClass(sources, built);
  const list = propertyValue(node, 'inject');
  return (list ? flatten(sources, { module, node: list }) : []).map((item) => {
    const isOptional = propertyValue(item.node, 'optional') !== undefined;
    return asking(sources, item, propertyValue(item.node, 'token') ?? item.node, isOptional);
  });
}
