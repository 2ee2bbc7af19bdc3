import type * as t from '@babel/types';
import { constructorOwnerOf } from '../../graph/hierarchy';
import type { ClassNode, Module } from '../../graph/types';
import { plainName, propertyName, writtenName } from '../../source/source-module';
import { calleeName, injectedToken } from '../reading/calls';
import { decoratorsOf, partsOfParameter, type ParameterNode } from '../../facts/parameters';
import type { Sources } from '../reading/sources';
import type { ContainerLibrary } from '../target';
import { eagerRequest, type ServiceRequest } from './types';

type Asked = Pick<ServiceRequest, 'node' | 'isOptional'> & { id: string | undefined };

/** awilix reads names: of the parameters in its classic mode, else of what the first one destructures. */
function byName(parameters: readonly ParameterNode[], isClassic: boolean): Asked[] {
  const parts = parameters.map(partsOfParameter);
  if (isClassic)
    return parts.map(({ target, fallback }) => ({ node: target, id: plainName(target), isOptional: !!fallback }));
  const pattern = parts[0]?.target;
  const members = pattern?.type === 'ObjectPattern' ? pattern.properties : [];
  return members.map((node) => ({ node, id: propertyName(node), isOptional: false }));
}

function byDecorator(node: ParameterNode, mayBeClass: (token: t.Node) => boolean): Asked {
  const calls = decoratorsOf(node).map(({ expression }) => expression);
  const inject = calls.find((it): it is t.CallExpression => /^(multi)?inject/i.test(calleeName(it) ?? ''));
  const token = injectedToken(inject, partsOfParameter(node).type);
  const isPlainInjection = calls.length === 1 && calleeName(inject) === 'inject' && inject?.arguments.length === 1;
  const isBuiltUnasked = token?.type === 'Identifier' && mayBeClass(token);
  return { node, id: writtenName(token), isOptional: !isPlainInjection || isBuiltUnasked };
}

/** What a class that is registered as itself asks for through its constructor. */
export function requestsOfClass(
  sources: Sources,
  built: ClassNode,
  target: ContainerLibrary,
  isClassic: boolean,
): ServiceRequest[] {
  const declaring = constructorOwnerOf(built);
  if (!declaring) return [];
  const parameters = sources.syntaxOf(declaring).parameters;
  const isSymbol = (node: t.Node): boolean =>
    calleeName(sources.valueOf({ module: declaring.module, node }).node) === 'Symbol';
  const mayBeClass = (token: t.Node): boolean => target.buildsUnregistered === true && !isSymbol(token);
  const asked = target.asksByName ? byName(parameters, isClassic) : parameters.map((it) => byDecorator(it, mayBeClass));
  return requestsOf(declaring.module, asked);
}

/** What `({ mailer, clock }) => …` asks for. */
export function requestsOfPattern(module: Module, parameters: readonly ParameterNode[]): ServiceRequest[] {
  return requestsOf(module, byName(parameters, false));
}

function requestsOf(module: Module, asked: readonly Asked[]): ServiceRequest[] {
  return asked.flatMap(({ id, node, isOptional }) =>
    id === undefined ? [] : eagerRequest({ module, node }, id, isOptional),
  );
}
