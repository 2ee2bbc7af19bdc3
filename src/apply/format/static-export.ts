import type * as t from '@babel/types';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { present } from '../../project/helpers/present';
import { isPath } from '../../project/syntax';
import { ConfigCode } from '../../project/tool-configs/config-code';
import type { ConfigMember, ConfigValue } from '../../project/tool-configs/config-value';
import { requiredSpecifier } from '../../source/source-module';

/** What a module exports, if all of it is known, or found by `load` in other modules. Undefined for any other module. */
export function staticExportOf(text: string, load: (specifier: string) => unknown): unknown {
  return unlessThrown(() => exportOf(new ConfigCode('config.ts', text), load));
}

/** Throws at the first thing that is unknown. */
function exportOf(code: ConfigCode, load: (specifier: string) => unknown): unknown {
  /** The specifier behind each default import, which is read only if it is used. */
  const imports = new Map<string, string>();
  const dataOf = (value: ConfigValue): unknown => {
    if ('value' in value) return value.value;
    if (value.kind === 'list')
      return value.members.flatMap((it) => (it.isSpread ? dataOf(it.value) : [dataOf(it.value)]));
    if (value.kind === 'object') return Object.assign({}, ...value.members.map(settingsOf));
    const node = value.kind === 'unknown' ? value.node : undefined;
    const specifier = node?.type === 'Identifier' ? imports.get(node.name) : requiredSpecifier(node);
    return present(load(present(specifier, 'a known value')), 'a known module');
  };
  const settingsOf = ({ key, value, isSpread }: ConfigMember): unknown => {
    // Plugins are never loaded, so how they are named does not matter.
    if (key === 'plugins') return {};
    return isSpread ? dataOf(value) : { [present(key, 'a known key')]: dataOf(value) };
  };

  let exported: unknown;
  for (const statement of code.program.body) {
    if (statement.type === 'ImportDeclaration') {
      const imported = statement.specifiers.find(({ type }) => type === 'ImportDefaultSpecifier');
      if (imported) imports.set(imported.local.name, statement.source.value);
    } else if (statement.type === 'VariableDeclaration') {
      // Even an unused variable must be known: a call in it could change the others.
      for (const { init } of statement.declarations) dataOf(code.valueOf(init));
    } else exported = dataOf(code.valueOf(exportedBy(statement)));
  }
  return exported;
}

function exportedBy(statement: t.Statement): t.Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  return node?.type === 'AssignmentExpression' && isPath(node.left, 'module', 'exports') ? node.right : undefined;
}
