import type * as t from '@babel/types';
import type { Module } from '../../graph/types';
import { namesBoundBy } from '../../source/scope';
import { accessedName, plainName } from '../../source/source-module';
import { childrenOf, isFunction, isVariable } from '../../source/tree';
import type { Sources } from '../reading/sources';
import { isPlainTarget, type ContainerLibrary } from '../target';
import type { ServiceRequest } from './types';
import { destructuredIds } from '../reading/calls';

export interface Asking {
  sources: Sources;
  module: Module;
  target: ContainerLibrary;
  /** The variables that hold the container. */
  containers: readonly string[];
  /** The parameter by which a factory asks. */
  receiver?: t.Node;
}

/** Whether a token is the same on every run, which a parameter or a local variable is not. */
export function isConstantToken({ sources, module }: Pick<Asking, 'sources' | 'module'>, token: t.Node): boolean {
  if (token.type === 'MemberExpression') return isConstantToken({ sources, module }, token.object);
  return token.type === 'StringLiteral' || (token.type === 'Identifier' && sources.of(module).bindings.has(token.name));
}

function isOptional(asking: Asking, node: t.Node): boolean {
  if (node.type !== 'CallExpression') return false;
  const [token, options] = node.arguments;
  if (!token || options || /All/.test(accessedName(node.callee) ?? '') || !isConstantToken(asking, token)) return true;
  return asking.target.buildsUnregistered === true && token.type === 'Identifier';
}

/** Every request in a file or in a factory, in source order. */
export function requestsIn(asking: Asking, root: t.Program | t.Function): ServiceRequest[] {
  const { module, target, containers, receiver } = asking;
  const isPlain = isPlainTarget(target);
  const variables = destructuredIds(receiver);
  const own = receiver && plainName(receiver);
  const found: ServiceRequest[] = [];
  const visit = (node: t.Node, parent: t.Node | undefined, isEager: boolean, hidden: readonly string[]): void => {
    const isReceiver = (it: t.Node): boolean =>
      it.type === 'Identifier' && !hidden.includes(it.name) && (it.name === own || containers.includes(it.name));
    // The members of a library's container are its methods; only those of a cradle are services.
    const isMethod =
      !isPlain && node.type === 'MemberExpression' && node.object.type === 'Identifier' && node.object.name !== own;
    const variable = isVariable(node, parent) && !hidden.includes(node.name) ? variables.get(node.name) : undefined;
    const id = variable ?? (isMethod ? undefined : target.requestedAt(node, isReceiver));
    if (id !== undefined) {
      const isCalled = parent?.type === 'CallExpression' && parent.callee === node;
      const isWritten = parent?.type === 'AssignmentExpression' && parent.left === node;
      const asked = { module, node, id, isCalled, isOptional: isWritten || isOptional(asking, node) };
      // A pattern asks before the factory's body runs.
      found.push({ ...asked, isEager: isEager || variable !== undefined });
      return;
    }
    const inner = [...hidden, ...namesBoundBy(node)];
    for (const child of childrenOf(node)) visit(child, node, isEager && !isFunction(node), inner);
  };
  if (root.type === 'Program') visit(root, undefined, true, []);
  else
    visit(
      root.body,
      undefined,
      true,
      namesBoundBy(root).filter((name) => name !== own && !variables.has(name)),
    );
  return found;
}
