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

/** What each environment registers in place of the container's own services and parameters. */
export function overridesIn({ module, target }: ContainerLayout): Map<string, FoundRegistration[]> {
  const declaration = module.bindings.get(environmentFunctionOf(target))?.declaration;
  const overrides = new Map<string, FoundRegistration[]>();
  if (declaration?.type !== 'FunctionDeclaration') return overrides;
  walk(declaration.body, (branch) => {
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
