// awilix finds a dependency by its name: that of a parameter in the classic mode, else that of a member of the first.
import type * as t from '@babel/types';
import { endOf, findToken, spanOf, startOf } from '../../project/syntax';
import { listAdditions, listOnLines, listOnOneLine } from '../../source/lists';
import { EditBuffer } from '../../source/edit-buffer';
import { endOfLine } from '../../source/lines';
import type { Style } from '../../source/style';
import { objectOf, type Code } from '../../wire/code/code';
import type { Workbench } from '../injection/workbench';
import { indentationAt, isFunction, isLoop, pathTo } from '../../source/tree';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { readsOf, type LiftedClass, type LiftedDependency } from '../injection/lifted-class';
import { defaultOf } from '../injection/rewrite-consumer';
import { partsOfParameter } from '../../facts/parameters';

export type Keys = ReadonlyMap<LiftedDependency, string>;

const keyOf = (keys: Keys, item: LiftedDependency): string => keys.get(item) ?? item.dependency.name;

/** Replaces each read of the new parameter. */
function replaceReads(file: EditedFile, item: LiftedDependency, text: string): void {
  for (const { node, parent } of readsOf(item)) {
    const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
    file.replace(spanOf(node), isShorthand ? `${node.name}: ${text}` : text);
  }
}

export function askByName(
  bench: Workbench,
  { node, dependencies, keepsDefaults, source }: LiftedClass,
  keys: Keys,
): void {
  const file = bench.open(node);
  for (const item of dependencies) {
    const { dependency, target, parameter, annotation, type } = item;
    const key = keyOf(keys, item);
    if (key !== dependency.name) {
      file.replace({ start: startOf(target), end: startOf(target) + dependency.name.length }, key);
      replaceReads(file, item, key);
    }
    if (keepsDefaults) continue;
    file.replace({ start: endOf(target), end: endOf(parameter) }, source.typescript && !annotation ? `: ${type}` : '');
  }
}

export function askCradle(bench: Workbench, lifted: LiftedClass, keys: Keys): void {
  const { node, method, dependencies, keepsDefaults, source } = lifted;
  const file = bench.open(node);
  const { dialect } = file;
  const members = dependencies.map((item): Code => {
    const { name } = item.dependency;
    const head = keyOf(keys, item) === name ? name : `${keyOf(keys, item)}: ${name}`;
    return keepsDefaults ? [`${head} = `, ...defaultOf(item)] : [head];
  });
  const types = dependencies.map((item) => `${keyOf(keys, item)}${keepsDefaults ? '?' : ''}: ${item.type}`);
  const open = findToken(file.text, '(', endOf(method.key));
  const parentheses = { start: open, end: file.text.lastIndexOf(')', startOf(method.body)) + 1 };
  const own = node.facts.ownConstructor;
  const [first] = bench.sources.syntaxOf(node).parameters;
  if (!own || !first) {
    const annotation = source.typescript ? `: ${typeLiteral(types, dialect, indentationAt(file.text, open))}` : '';
    return file.write({
      ...parentheses,
      code: ['(', objectOf(members), { kind: 'verbatim', text: annotation }, keepsDefaults ? ' = {})' : ')'],
    });
  }
  // `lift` may have laid the list out anew for parameters that it will not have, so its first text is edited instead.
  const original = new EditBuffer(file.path, bench.sources.textOf(node.module));
  const { target, type } = partsOfParameter(first);
  if (target.type === 'ObjectPattern') {
    const print = (indentation: string): string[] => members.map((it) => file.printer.print(it, indentation));
    original.add(
      listAdditions(original.text, dialect, {
        list: target,
        items: target.properties,
        separator: ',',
        print,
        compact: true,
      }),
    );
  }
  if (type) addToType(original, dialect, type, types);
  file.replace(parentheses, original.slice(own.parentheses));
  if (target.type === 'Identifier') readFromCradle(file, lifted, keys, target.name, members);
}

function typeLiteral(members: readonly string[], style: Style, indentation: string): string {
  const { newline, semicolon: separator, width } = style;
  if (members.join('; ').length < width / 2) return listOnOneLine('{', members, style, separator);
  return listOnLines('{', members, style, { indentation, separator, newline });
}

function readFromCradle(file: EditedFile, lifted: LiftedClass, keys: Keys, cradle: string, members: Code[]): void {
  const { method, dependencies, keepsDefaults } = lifted;
  const { newline, indent, semicolon } = file.dialect;
  if (!keepsDefaults && dependencies.every(isReadOnceInPlace)) {
    for (const item of dependencies) replaceReads(file, item, `${cradle}.${keyOf(keys, item)}`);
    return;
  }
  const inner = indentationAt(file.text, startOf(method)) + indent;
  const statement = file.printer.print(['const ', objectOf(members), ` = ${cradle}`], inner);
  const isOnSameLine = endOfLine(file.text, startOf(method.body) + 1) === undefined;
  file.insert(startOf(method.body) + 1, isOnSameLine ? ` ${statement};` : newline + inner + statement + semicolon);
}

/** Each read of a cradle's member builds another instance. */
function isReadOnceInPlace(item: LiftedDependency): boolean {
  const [read, ...others] = readsOf(item);
  if (!read || others.length > 0) return false;
  const isNested = pathTo(item.owner.method.body, startOf(read.node)).some(
    (it) => isFunction(it) || isLoop(it) || it.type === 'IfStatement',
  );
  const isStored = read.parent?.type === 'AssignmentExpression' || read.parent?.type === 'CallExpression';
  return !isNested && isStored;
}

function addToType(file: EditBuffer, style: Style, type: t.TSType, members: string[]): void {
  if (type.type === 'TSAnyKeyword') return;
  if (type.type === 'TSTypeLiteral' && type.members.length > 0) {
    const addition = { list: type, items: type.members, separator: style.semicolon, print: () => members };
    return void file.add(listAdditions(file.text, style, addition));
  }
  const needsParentheses = type.type === 'TSUnionType' || type.type === 'TSConditionalType';
  if (needsParentheses) file.insert(startOf(type), '(');
  file.insert(
    endOf(type),
    `${needsParentheses ? ')' : ''} & ${typeLiteral(members, style, indentationAt(file.text, endOf(type)))}`,
  );
}
