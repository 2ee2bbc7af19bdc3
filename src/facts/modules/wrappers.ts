import type * as t from '@babel/types';
import { evaluate } from '../walk/expressions';
import { walkInline } from '../walk/functions';
import { exportsValue, requireValue } from './modules';
import {
  isCall,
  isInlineFunction,
  isNamed,
  isPath,
  someNode,
  stringOf,
  type Call,
  type InlineFunction,
} from '../../project/syntax';
import { UNKNOWN, type ValueId } from '../values';
import type { Walk } from '../walk/walk';

const isModuleReference = (node: t.Node): boolean => isPath(node, 'module', 'exports') || isPath(node, 'define', 'amd');

function exportResult(walk: Walk, factory: InlineFunction, given: ValueId[]): void {
  const result = walkInline(walk, factory, given, UNKNOWN);
  exportsValue(walk);
  if (result !== UNKNOWN) walk.facts.moduleExports.push(result);
}

/** The arguments that a UMD wrapper gives its factory under CommonJS. */
function commonJsArguments(wrapper: InlineFunction, factoryName: string): t.Node[] {
  let found: t.Node[] = [];
  someNode(wrapper.body, (node) => {
    const loads = (it: t.Node): boolean => isNamed(it, 'exports') || (isCall(it) && isNamed(it.callee, 'require'));
    if (!isCall(node) || !isNamed(node.callee, factoryName) || !node.arguments.some(loads)) return false;
    found = node.arguments;
    return true;
  });
  return found;
}

/** Reads a UMD wrapper as the CommonJS module it is under Node. False for any other call. */
export function walkUmd(walk: Walk, wrapper: InlineFunction, node: Call): boolean {
  const position = node.arguments.findLastIndex(isInlineFunction);
  const [factory, parameter] = [node.arguments[position], wrapper.params[position]];
  if (walk.frame.index !== 0 || !isInlineFunction(factory) || parameter?.type !== 'Identifier') return false;
  if (!someNode(wrapper.body, isModuleReference)) return false;
  const given = commonJsArguments(wrapper, parameter.name).map((argument) => evaluate(walk, argument));
  exportResult(walk, factory, given);
  // In a browser the same exports become globals, for scripts that are not in the project.
  walk.facts.exposed.push(exportsValue(walk));
  return true;
}

/** Reads `define(['./a'], function (a) {})`. False for any other call. */
export function walkAmd(walk: Walk, node: Call): boolean {
  const factory = node.arguments.at(-1);
  if (!isNamed(node.callee, 'define') || walk.scope.find('define') || !isInlineFunction(factory)) return false;
  const list = node.arguments.find((it) => it.type === 'ArrayExpression');
  const names = list ? list.elements.map((it) => stringOf(it ?? undefined)) : ['require', 'exports'];
  const given = names.map((name) => {
    if (name === 'exports') return exportsValue(walk);
    return name === undefined || name === 'require' || name === 'module' ? UNKNOWN : requireValue(walk, node, name);
  });
  exportResult(walk, factory, given);
  return true;
}
