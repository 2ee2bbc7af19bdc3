import type { ts } from 'ts-morph';
import { memoise } from '../project/helpers/memoise';

const checkers = new WeakMap<ts.Program, ts.TypeChecker>();

/** For going through a program more than once. The compiler works out the type of an expression each time it is asked. */
export function rememberingChecker(program: ts.Program): ts.TypeChecker {
  const checker = program.getTypeChecker();
  const remembering = checkers.get(program) ?? {
    ...checker,
    getTypeAtLocation: memoise((node: ts.Node) => checker.getTypeAtLocation(node)),
    getContextualType: memoise((node: ts.Expression) => checker.getContextualType(node)),
    getResolvedSignature: memoise((call: ts.CallLikeExpression) => checker.getResolvedSignature(call)),
  };
  checkers.set(program, remembering);
  return remembering;
}
