import type { ts } from 'ts-morph';
import { memoise, memoiseWeakly } from '../project/helpers/memoise';

/** For going through a program more than once. The compiler works out the type of an expression each time it is asked. */
export const rememberingChecker = memoiseWeakly((program: ts.Program): ts.TypeChecker => {
  const checker = program.getTypeChecker();
  return {
    ...checker,
    getTypeAtLocation: memoise((node: ts.Node) => checker.getTypeAtLocation(node)),
    getContextualType: memoise((node: ts.Expression) => checker.getContextualType(node)),
    getResolvedSignature: memoise((call: ts.CallLikeExpression) => checker.getResolvedSignature(call)),
  };
});
