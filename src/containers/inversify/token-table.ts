// The project's own table of tokens, such as `TYPES`, which takes a key for each new dependency.
import type * as t from '@babel/types';
import { startOf, stringOf } from '../../facts/syntax';
import type { ClassNode } from '../../graph/types';
import { listAdditions } from '../../source/list-edits';
import { lowerFirst } from '../../source/names';
import { keyName, propertyName } from '../../source/source-module';
import { quoted, type Code } from '../../wire/code/code';
import { isHarmless, usesOf } from '../injection/uses';
import { upperSnake, type Workbench } from '../injection/workbench';
import { calleeName } from '../reading/calls';
import { unwrapped, type Declared, type Placed, type Sources } from '../reading/sources';

export interface TokenTable extends Declared {
  list: t.ObjectExpression | t.TSEnumDeclaration;
  /** A key that it has, and the code of its value, for new ones to take after. */
  model: { key: string; value: t.Node };
}

/** The table in `TYPES.Clock`, if it can take more keys and the class's file can name it. */
export function tableOf(sources: Sources, token: Placed, user: ClassNode): TokenTable | undefined {
  const { graph } = sources;
  const declared =
    token.node.type === 'MemberExpression' && sources.declarationOf({ ...token, node: token.node.object });
  if (!declared || !declared.module.file.selected || declared.module.file.role === 'test') return undefined;
  const { module, binding } = declared;
  const { declaration } = binding;
  const isUntyped = declaration.type === 'VariableDeclarator' && !binding.identifier.typeAnnotation;
  let list =
    isUntyped && declaration.init?.type !== 'TSSatisfiesExpression'
      ? unwrapped(declaration.init ?? declaration)
      : declaration;
  if (list.type === 'CallExpression' && calleeName(list) === 'freeze' && list.arguments[0])
    list = unwrapped(list.arguments[0]);
  if (list.type !== 'ObjectExpression' && list.type !== 'TSEnumDeclaration') return undefined;
  const model = entriesOf(list).findLast(({ value }) => stringIn(value) !== undefined);
  const isReady = module === user.module ? startOf(list) < user.facts.start : !graph.importCycles.has(module);
  // Code that goes through all the keys would meet the new one.
  const isOnlyRead = usesOf(sources, module, binding).every((use) => {
    const [parent] = sources.ancestorsOf(use);
    return !use.isWhole && parent !== undefined && (parent.type === 'MemberExpression' || isHarmless(use.node, parent));
  });
  return model && isReady && isOnlyRead ? { ...declared, list, model } : undefined;
}

function entriesOf(list: TokenTable['list']): TokenTable['model'][] {
  if (list.type === 'TSEnumDeclaration')
    return list.members.flatMap(({ id, initializer: value }) => (value ? { key: keyName(id) ?? '', value } : []));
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

export function addKeys(bench: Workbench, { module, list, model }: TokenTable, added: readonly NewKey[]): void {
  const file = bench.fileOf(module);
  const current = bench.locate({ module, node: list });
  const isEnum = current.type === 'TSEnumDeclaration';
  const { value } = model;
  const maker = value.type === 'CallExpression' ? bench.sources.textAt({ module, node: value.callee }) : undefined;
  const code = ({ key, text }: NewKey): Code => [
    key,
    isEnum ? ' = ' : ': ',
    ...(maker ? [`${maker}(`, quoted(text), ')'] : [quoted(text)]),
  ];
  const print = (): string[] => added.map((it) => file.printer.print(code(it)));
  const items = isEnum ? current.members : current.properties;
  file.add(listAdditions(file.text, file.dialect, { list: current, items, separator: ',', print }));
}
