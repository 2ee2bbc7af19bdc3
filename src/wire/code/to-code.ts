import type * as t from '@babel/types';
import { local, property, quoted, verbatim, type Code } from './code';
import type { SourceModule } from '../../source/source-module';
import { childrenOf, indentationAt, isVariable } from '../../source/tree';
import { asOperand } from './operands';
import { namesBoundBy } from '../../source/scope';
import { endOf, startOf } from '../../project/syntax';

export interface Translation {
  /** The code for a name that the copied text does not bind itself. */
  free(name: string, node: t.Identifier): Code;
  /** Other code for this node, or undefined to copy it. `copy` goes on with a node inside it. */
  replace?(node: t.Node, copy: CopyNode): Code | undefined;
}

export interface CopyNode {
  (node: t.Node): Code;
  /** Whether the copied text binds this name at this place. */
  binds(name: string): boolean;
}

const OPERATES_ON_CHILD = /^((Optional)?Member|Binary|Logical|Unary|Conditional|TSAs|TSNonNull)Expression$/;

/** Copies a node's text, with a hole for every name and string. Later lines lose the indentation of the first. */
export function toCode(module: SourceModule, root: t.Node, translation: Translation, bound: string[] = []): Code {
  const { text } = module;

  const copyIn = (scope: ReadonlySet<string>, indentation: string): CopyNode =>
    Object.assign((node: t.Node) => visit(node, undefined, scope, indentationAt(text, startOf(node)) || indentation), {
      binds: (name: string) => scope.has(name),
    });

  const visit = (node: t.Node, parent: t.Node | undefined, outer: ReadonlySet<string>, indentation: string): Code => {
    const names = namesBoundBy(node);
    const scope = names.length > 0 ? new Set([...outer, ...names]) : outer;
    const replaced = translation.replace?.(node, copyIn(scope, indentation));
    if (replaced) return replaced;
    const slice = (start: number, end: number): string =>
      text.slice(start, end).replaceAll('\r\n', '\n').replaceAll(`\n${indentation}`, '\n');
    const source = text.slice(startOf(node), endOf(node));
    if (node.type === 'StringLiteral' && !/['"\\]/.test(source.slice(1, -1))) return [quoted(node.value)];
    if (/^(StringLiteral|RegExpLiteral|TemplateElement)$/.test(node.type)) return [verbatim(source)];
    if (node.type === 'ObjectProperty' && node.shorthand && node.key.type === 'Identifier') {
      return property(node.key.name, visit(node.value, node, scope, indentation));
    }
    const code: Code = [];
    let at = startOf(node);
    if (isVariable(node, parent) && node.name !== 'undefined') {
      const value = scope.has(node.name) ? [local(node.name)] : translation.free(node.name, node);
      code.push(...(OPERATES_ON_CHILD.test(parent?.type ?? '') ? asOperand(value) : value));
      at += node.name.length;
    }
    for (const child of childrenOf(node)) {
      code.push(slice(at, startOf(child)), ...visit(child, node, scope, indentation));
      at = endOf(child);
    }
    code.push(slice(at, endOf(node)));
    return code.filter((part) => part !== '');
  };

  const code = visit(root, undefined, new Set(bound), indentationAt(text, startOf(root)));
  // A node's text leaves out its own parentheses, without which `(a, b)` would be two arguments.
  return root.type === 'SequenceExpression' ? ['(', ...code, ')'] : code;
}
