import type * as t from '@babel/types';
import { isPath, keyName } from '../../project/syntax';
import { ConfigCode } from '../../project/config-code';
import { requiredSpecifier } from '../../source/source-module';

class NotStatic extends Error {}

function known<Value>(value: Value | null | undefined): Value {
  if (value == null) throw new NotStatic();
  return value;
}

/**
 * What a module exports, if it is nothing but literals and what `load` finds in other modules. Undefined for any other
 * module.
 */
export function staticExportOf(text: string, load: (specifier: string) => unknown): unknown {
  try {
    return exportOf(new ConfigCode('config.ts', text), load);
  } catch (error) {
    if (error instanceof NotStatic || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function exportOf(code: ConfigCode, load: (specifier: string) => unknown): unknown {
  /** The specifier behind each default import, which is read only if it is used. */
  const imports = new Map<string, string>();
  const valueOf = (written: t.Node | null | undefined): unknown =>
    code.follow(known(written), (node) => {
      if (node.type === 'StringLiteral' || node.type === 'NumericLiteral' || node.type === 'BooleanLiteral')
        return node.value;
      if (node.type === 'ArrayExpression') return node.elements.map(valueOf);
      if (node.type === 'ObjectExpression') return Object.fromEntries(node.properties.flatMap(entriesOf));
      return known(load(known(node.type === 'Identifier' ? imports.get(node.name) : requiredSpecifier(node))));
    });
  const entriesOf = (member: t.Node): [string, unknown][] => {
    if (member.type === 'SpreadElement') return Object.entries(valueOf(member.argument) ?? {});
    if (member.type !== 'ObjectProperty') throw new NotStatic();
    const key = known(keyName(member.key, member.computed));
    // Plugins are never loaded, so how they are named does not matter.
    return [[key, key === 'plugins' ? [] : valueOf(member.value)]];
  };

  let exported: unknown;
  for (const statement of code.program.body) {
    if (statement.type === 'ImportDeclaration') {
      const imported = statement.specifiers.find(({ type }) => type === 'ImportDefaultSpecifier');
      if (imported) imports.set(imported.local.name, statement.source.value);
    } else if (statement.type === 'VariableDeclaration') {
      // Even an unused variable must be static: a call in it could change the others.
      for (const { init } of statement.declarations) valueOf(init);
    } else exported = valueOf(exportedBy(statement));
  }
  return exported;
}

function exportedBy(statement: t.Statement): t.Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  return node?.type === 'AssignmentExpression' && isPath(node.left, 'module', 'exports') ? node.right : undefined;
}
