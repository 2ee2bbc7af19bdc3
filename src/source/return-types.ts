import type * as t from '@babel/types';
import { memoiseWeakly } from '../project/helpers/memoise';
import type { SourceModule } from './source-module';
import { walk } from './tree';

/** One function alone shows no habit. */
const FEWEST_FUNCTIONS = 2;

const namedFunctionsOf = memoiseWeakly(({ program }: SourceModule): t.Function[] => {
  const functions: t.Function[] = [];
  walk(program, (node) => {
    const isMethod =
      (node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod') && /method|get/.test(node.kind);
    if (isMethod || node.type === 'FunctionDeclaration') functions.push(node);
  });
  return functions;
});

/** Whether every named function and method of these files states what it returns. */
export function writesReturnTypes(...modules: readonly SourceModule[]): boolean {
  const functions = modules.flatMap((it) => namedFunctionsOf(it));
  return functions.length >= FEWEST_FUNCTIONS && functions.every((it) => it.returnType);
}
