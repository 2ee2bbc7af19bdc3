import type * as t from '@babel/types';
import { plainName, accessedName, propertyName, type SourceModule } from './source-module';
import { nameOfExport } from '../project/syntax';
import { declarationOf } from '../facts/walk/scope';

// The export statements of one file as they are written, for code that edits them. The graph says what they lead to.

export function isModuleExports(node: t.Node): boolean {
  return node.type === 'MemberExpression' && plainName(node.object) === 'module' && accessedName(node) === 'exports';
}

/** `=` for `module.exports`, `a` for `exports.a` and `module.exports.a`. */
function exportTarget(node: t.Node): string | undefined {
  if (isModuleExports(node)) return '=';
  if (node.type !== 'MemberExpression') return undefined;
  return plainName(node.object) === 'exports' || isModuleExports(node.object) ? accessedName(node) : undefined;
}

interface Export {
  exported: string;
  /** An identifier, or the class or other value that is written in place. */
  value: t.Node;
}

function assignedExports(node: t.Node | null | undefined, variable?: t.Node): Export[] {
  const targets: t.Node[] = [];
  let value = node;
  for (; value?.type === 'AssignmentExpression' && value.operator === '='; value = value.right)
    targets.push(value.left);
  const assigned = value;
  if (!assigned) return [];
  return targets.flatMap((target): Export[] => {
    const exported = exportTarget(target);
    if (!exported) return [];
    const members = exported === '=' && assigned.type === 'ObjectExpression' ? assigned.properties : [];
    return [
      { exported, value: assigned },
      ...(variable ? [{ exported, value: variable }] : []),
      ...members.flatMap((member) => {
        const name = propertyName(member);
        return name && member.type === 'ObjectProperty' ? [{ exported: name, value: member.value }] : [];
      }),
    ];
  });
}

function exportsOfStatement(statement: t.Statement): Export[] {
  switch (statement.type) {
    case 'ExportDefaultDeclaration':
      return [{ exported: 'default', value: statement.declaration }];
    case 'TSExportAssignment':
      return [{ exported: '=', value: statement.expression }];
    case 'ExportNamedDeclaration':
      return statement.specifiers.flatMap((item) =>
        item.type === 'ExportSpecifier' && !statement.source
          ? [{ exported: nameOfExport(item.exported), value: item.local }]
          : [],
      );
    case 'ExpressionStatement':
      return assignedExports(statement.expression);
    case 'VariableDeclaration':
      return statement.declarations.flatMap(({ id, init }) => assignedExports(init, id));
    default:
      return [];
  }
}

/** The exports that still hold once the module has loaded: a later `module.exports =` discards those before it. */
export function exportsOf(module: SourceModule): Export[] {
  let found: Export[] = [];
  for (const statement of module.program.body) {
    const more = exportsOfStatement(statement);
    if (!module.typescript && more.some(({ exported }) => exported === '=')) found = [];
    else if (more.length > 0) found = found.filter((old) => more.every(({ exported }) => exported !== old.exported));
    found.push(...more);
  }
  return found;
}

/** The name under which the module exports one of its own top-level names. */
export function exportedName(module: SourceModule, name: string): string | undefined {
  const binding = module.bindings.get(name);
  const isExportedInPlace =
    binding?.statement.type === 'ExportNamedDeclaration' && declarationOf(binding.statement) !== binding.statement;
  if (isExportedInPlace) return name;
  const matches = exportsOf(module).filter(
    ({ value }) => value === binding?.declaration || (value.type === 'Identifier' && value.name === name),
  );
  return (matches.find(({ exported }) => exported === name) ?? matches[0])?.exported;
}

/** Whether the file has `module.exports =` or `export =`. */
export const replacesExports = (module: SourceModule): boolean => exportsOf(module).some((it) => it.exported === '=');

/** The object in `module.exports = { ... }`, to which a name can be added. */
export function exportsObject(module: SourceModule): t.ObjectExpression | undefined {
  const value = exportsOf(module).find(({ exported }) => exported === '=')?.value;
  return value?.type === 'ObjectExpression' ? value : undefined;
}
