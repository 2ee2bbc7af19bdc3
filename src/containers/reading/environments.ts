import type * as t from '@babel/types';
import { stringOf } from '../../project/syntax';
import { isFunction, walk } from '../../source/tree';
import { isPlainTarget, type FoundRegistration } from '../target';
import { environmentFunctionOf, type ContainerLayout } from './layout';
import { obtain } from '../../project/helpers/collections';

/** The name in `environment === 'test'` and in `case 'test':`. */
function environmentAt(node: t.Node): string | undefined {
  if (node.type === 'SwitchCase') return stringOf(node.test ?? undefined);
  const test = node.type === 'IfStatement' ? node.test : undefined;
  return test?.type === 'BinaryExpression' && test.operator === '===' ? stringOf(test.right) : undefined;
}

/** The body of the function that has a branch for each environment. */
export function environmentsIn({ module, target }: ContainerLayout): t.BlockStatement | undefined {
  const declaration = module.bindings.get(environmentFunctionOf(target))?.declaration;
  return declaration?.type === 'FunctionDeclaration' ? declaration.body : undefined;
}

/** What each environment registers in place of the container's own services and parameters. */
export function overridesIn(layout: ContainerLayout): Map<string, FoundRegistration[]> {
  const { module, target } = layout;
  const body = environmentsIn(layout);
  const overrides = new Map<string, FoundRegistration[]>();
  if (!body) return overrides;
  walk(body, (branch) => {
    const name = environmentAt(branch);
    if (name === undefined) return;
    const found = obtain(overrides, name, () => []);
    walk(branch.type === 'IfStatement' ? branch.consequent : branch, (node) => {
      const here =
        isPlainTarget(target) && node.type !== 'ReturnStatement' ? [] : target.registrationsAt(node, module.text);
      found.push(...here);
      return here.length === 0 && !isFunction(node);
    });
  });
  return overrides;
}
