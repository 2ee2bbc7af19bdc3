// The project's own table of tokens, such as `TYPES`, which takes a key for each new dependency.
import type * as t from '@babel/types';
import { stringOf, unwrap } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import { moduleAt } from '../../graph/modules';
import { exportedName } from '../../source/module-exports';
import { lowerFirst } from '../../source/names';
import { plainName, propertyName } from '../../source/source-module';
import { quoted, type Code } from '../../wire/code/code';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { isQuiet } from '../injection/loads';
import { isHarmless, usesOf } from '../injection/uses';
import { upperSnake } from '../injection/workbench';
import type { ContainerSource } from '../reading/read';
import type { ProjectTokens } from '../target';
import { calleeName, chainOf } from '../reading/calls';
import { Sources, type Declared, type Placed } from '../reading/sources';
import { parsedFile } from '../../source/parsed-files';

export interface TokenTable extends Declared {
  list: t.ObjectExpression | t.TSEnumDeclaration;
  /** A key that it has, and the code of its value, for new ones to take after. */
  model: { key: string; value: t.Node };
}

/** The table in `TYPES.Clock`, if it can take more keys. */
export function tableOf(sources: Sources, token: Placed): TokenTable | undefined {
  const declared =
    token.node.type === 'MemberExpression' && sources.declarationOf({ ...token, node: token.node.object });
  if (!declared || !declared.module.file.selected || declared.module.file.role === 'test') return undefined;
  const { module, binding } = declared;
  const { declaration } = binding;
  const isUntyped = declaration.type === 'VariableDeclarator' && !binding.identifier.typeAnnotation;
  let list =
    isUntyped && declaration.init?.type !== 'TSSatisfiesExpression'
      ? unwrap(declaration.init ?? declaration)
      : declaration;
  if (list.type === 'CallExpression' && calleeName(list) === 'freeze' && list.arguments[0])
    list = unwrap(list.arguments[0]);
  if (list.type !== 'ObjectExpression' && list.type !== 'TSEnumDeclaration') return undefined;
  const model = entriesOf(list).findLast(({ value }) => stringIn(value) !== undefined);
  // Code that goes through all the keys would meet the new one.
  const isOnlyRead = usesOf(sources, module, binding).every((use) => {
    const [parent] = sources.ancestorsOf(use);
    return !use.isWhole && parent !== undefined && (parent.type === 'MemberExpression' || isHarmless(use.node, parent));
  });
  return model && isOnlyRead ? { ...declared, list, model } : undefined;
}

function entriesOf(list: TokenTable['list']): TokenTable['model'][] {
  if (list.type === 'TSEnumDeclaration')
    return list.members.flatMap(({ id, initializer: value }) => (value ? { key: plainName(id) ?? '', value } : []));
  return list.properties.flatMap((it) =>
    it.type === 'ObjectProperty' ? { key: propertyName(it) ?? '', value: it.value } : [],
  );
}

/** The text of `'Clock'`, `Symbol('Clock')` and `Symbol.for('Clock')`. */
const stringIn = (value: t.Node): string | undefined =>
  stringOf(
    value.type === 'CallExpression' && /^(Symbol|for)$/.test(calleeName(value) ?? '') ? value.arguments[0] : value,
  );

/** A name, spelt as the table spells its keys. */
export function keyFor({ model }: TokenTable, name: string): string {
  if (/^[A-Z\d_]{2,}$/.test(model.key)) return upperSnake(name);
  return /^[a-z]/.test(model.key) ? lowerFirst(name) : name;
}

export const hasKey = ({ list }: TokenTable, key: string): boolean => entriesOf(list).some((it) => it.key === key);

export interface NewKey {
  key: string;
  /** What the symbol or string says. */
  text: string;
}

/** `current` is the table's list in the file as it is now. */
export function addKeys(
  file: EditedFile,
  { model }: TokenTable,
  current: TokenTable['list'],
  added: readonly NewKey[],
): void {
  const isEnum = current.type === 'TSEnumDeclaration';
  const { value } = model;
  const maker = value.type !== 'CallExpression' ? undefined : calleeName(value) === 'for' ? 'Symbol.for' : 'Symbol';
  const code = ({ key, text }: NewKey): Code => [
    key,
    isEnum ? ' = ' : ': ',
    ...(maker ? [`${maker}(`, quoted(text), ')'] : [quoted(text)]),
  ];
  file.addItems(current, isEnum ? current.members : current.properties, added.map(code));
}

/** The table that a container's bindings take their ids from, unless an earlier run gave it one of its own. */
function tableOfContainer(
  graph: Graph,
  { module: source, registrations, layout }: ContainerSource,
): { table: TokenTable; local: string } | undefined {
  if (!source.typescript || source.bindings.has(layout.names.tokens)) return undefined;
  const sources = new Sources(graph);
  const module = moduleAt(graph, source.path);
  const tokens = registrations.flatMap(({ found: { node } }) =>
    node.type === 'ExpressionStatement' ? (chainOf(node.expression).calls[0]?.args ?? []) : [],
  );
  const token = tokens.find((it) => it.type === 'MemberExpression');
  const local = token && plainName(token.object);
  const table = token && tableOf(sources, { module, node: token });
  return table && local && (table.module === module || isQuiet(graph, table.module.path))
    ? { table, local }
    : undefined;
}

export function keysOfContainer(graph: Graph, container: ContainerSource): string[] {
  const list = tableOfContainer(graph, container)?.table.list;
  const bound = new Set(container.registrations.map(({ id }) => id));
  return (list ? entriesOf(list) : [])
    .map(({ key }) => key)
    .filter((key) => !bound.has(key) && !container.parameters.some(({ name }) => name === key));
}

export function projectTokens(graph: Graph, container: ContainerSource): ProjectTokens | undefined {
  const { table, local } = tableOfContainer(graph, container) ?? {};
  const exported = table && exportedName(parsedFile(graph.project, table.module.path), table.binding.name);
  if (!table || !local || !exported) return undefined;
  const keyOf = (id: string): NewKey => ({ key: id, text: id });
  const add: ProjectTokens['add'] = (file, ids) => addKeys(file, table, table.list, ids.map(keyOf));
  return { path: table.module.path, exported, local, add };
}
