import { ts } from 'ts-morph';
import type { TokenDecorator } from '../../ecosystem/containers/entry';
import { CONTAINER_ENTRIES } from '../../ecosystem/containers/list';
import { holderOf, type Slot } from './slots';
import type { Subject } from './subject';

const TOKEN_DECORATORS = CONTAINER_ENTRIES.flatMap(({ builds }) => builds?.tokenDecorator ?? []);

const decoratorsOf = (node: ts.Node): readonly ts.Decorator[] =>
  (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

/**
 * Decorators may read a declared type at run time, when an interface is gone. Some containers can be told the class by
 * a decorator instead, as in `@Inject(Mailer)`, and that decorator is returned.
 */
export function runtimeUseOf({ checker }: Subject, slot: Slot): 'none' | 'unknown' | TokenDecorator {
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
    const decorator = TOKEN_DECORATORS.find((it) => it.from === from);
    if (decorator) return decorator;
  }
  return 'unknown';
}
