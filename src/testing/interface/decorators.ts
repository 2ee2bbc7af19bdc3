import { ts } from 'ts-morph';
import { holderOf, type Slot } from './slots';
import type { Subject } from './subject';

export const NEST_COMMON = '@nestjs/common';

const decoratorsOf = (node: ts.Node): readonly ts.Decorator[] =>
  (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

/**
 * Decorators may read a declared type at run time, when an interface is gone. NestJS can be told the class with
 * `@Inject(Class)`.
 */
export function runtimeUseOf({ checker }: Subject, slot: Slot): 'none' | 'unknown' | 'nest' {
  const holder = holderOf(slot);
  if (!ts.isParameter(holder)) return decoratorsOf(holder).length > 0 ? 'unknown' : 'none';
  const method = holder.parent;
  const owner = ts.isConstructorDeclaration(method) ? method.parent : method;
  if ([owner, ...method.parameters].flatMap(decoratorsOf).length === 0) return 'none';
  if (!ts.isClassLike(owner)) return 'unknown';
  if (decoratorsOf(holder).some((it) => /^@inject\w*\([^)]/i.test(it.getText()))) return 'none';
  for (const { expression } of holder.type === slot ? decoratorsOf(owner) : []) {
    const [imported] =
      checker.getSymbolAtLocation(ts.isCallExpression(expression) ? expression.expression : expression)?.declarations ??
      [];
    const from = ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier.getText().slice(1, -1);
    if (from === NEST_COMMON) return 'nest';
  }
  return 'unknown';
}
