import type MagicString from 'magic-string';
import { ts } from 'ts-morph';
import { holderOf, type Slot } from './slots';
import type { Subject } from './subject';

const decoratorsOf = (node: ts.Node): readonly ts.Decorator[] =>
  (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

/**
 * Decorators may read a declared type at run time, when an interface is gone. NestJS can be told the class with
 * `@Inject(Class)`; for such a slot this gives the import that `Inject` belongs in.
 */
export function runtimeUseOf({ checker }: Subject, slot: Slot): 'none' | 'unknown' | ts.NamedImports {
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
    if (from === '@nestjs/common' && ts.isImportSpecifier(imported!)) return imported.parent;
  }
  return 'unknown';
}

export function importInject({ elements }: ts.NamedImports, text: MagicString): void {
  if (elements.some((it) => it.name.text === 'Inject')) return;
  const next = elements.find((it) => it.name.text > 'Inject');
  const gap = /\r?\n[ \t]*(?=\S+$)/.exec((next ?? elements.at(-1)!).getFullText())?.[0] ?? ' ';
  if (next) text.prependRight(next.getStart(), `Inject,${gap}`);
  else text.appendLeft(elements.at(-1)!.end, `,${gap}Inject`);
}
