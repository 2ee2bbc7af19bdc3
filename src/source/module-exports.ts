import type * as t from '@babel/types';
import { memoiseWeakly } from '../project/helpers/memoise';
import type { Dialect } from './dialect';
import { insertion, type TextEdit } from './edit-buffer';
import { insertionAfter } from './lines';
import { listAdditions } from './lists';
import { accessedName, plainName, propertyName, statementsDeclaring, textOf, type SourceModule } from './source-module';
import { nameOfExport, startOf } from '../project/syntax';
import { declarationOf } from '../facts/walk/scope';

// Reads and writes the export statements of one file, also of edited text, which has no facts. Only the graph follows
// an export into other files.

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
export const exportsOf = memoiseWeakly((module: SourceModule): readonly Export[] => {
  let found: Export[] = [];
  for (const statement of module.program.body) {
    const more = exportsOfStatement(statement);
    if (!module.typescript && more.some(({ exported }) => exported === '=')) found = [];
    else if (more.length > 0) found = found.filter((old) => more.every(({ exported }) => exported !== old.exported));
    found.push(...more);
  }
  return found;
});

/** What is written as the export of that name. */
export const exportedNode = (module: SourceModule, name: string): t.Node | undefined =>
  exportsOf(module).find(({ exported }) => exported === name)?.value;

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
export const replacesExports = (module: SourceModule): boolean => exportedNode(module, '=') !== undefined;

/** The object in `module.exports = { ... }`, to which a name can be added. */
export function exportsObject(module: SourceModule): t.ObjectExpression | undefined {
  const value = exportedNode(module, '=');
  return value?.type === 'ObjectExpression' ? value : undefined;
}

/** Exports top-level names in the way that the file exports its others. New ones are declared at `declaredAt`. */
export function addExports(
  module: SourceModule,
  dialect: Dialect,
  names: readonly string[],
  declaredAt = 0,
): TextEdit[] {
  const { text, program } = module;
  if (dialect.syntax === 'esm') {
    return statementsDeclaring(module, names)
      .filter((statement) => declarationOf(statement) === statement)
      .map((statement) => insertion(startOf(statement), 'export '));
  }
  const list = exportsObject(module);
  // An object further up would read the names before they have a value, and an empty one is filled by assignments.
  if (list && list.properties.length > 0 && startOf(list) >= declaredAt) {
    const print = (): string[] => names.map((name) => (dialect.es5 ? `${name}: ${name}` : name));
    return listAdditions(text, dialect, { list, items: list.properties, separator: ',', print });
  }
  const usesShortName = !list && program.body.some((it) => textOf(module, it).startsWith('exports.'));
  const holder = usesShortName ? 'exports' : 'module.exports';
  const lines = names.map((name) => `${holder}.${name} = ${name}${dialect.semicolon}`);
  return [insertionAfter(text, program.body.at(-1) ?? program, lines, dialect.newline)];
}
