// awilix finds a dependency by its name: that of a parameter in the classic mode, else that of a member of the first.
import type * as t from '@babel/types';
import { endOf, spanOf, startOf } from '../../facts/syntax';
import { listAdditions } from '../../source/list-edits';
import { textOf } from '../../source/source-module';
import { indentationAt, isFunction, pathTo } from '../../source/tree';
import type { EditedFile } from '../../wire/rewrite/edited-file';
import { readsOf, type LiftedClass, type LiftedDependency } from '../injection/lifted-class';
import { defaultOf } from '../injection/rewrite-consumer';
import { partsOfParameter } from '../../source/parameters';

export type Keys = ReadonlyMap<LiftedDependency, string>;

const keyOf = (keys: Keys, item: LiftedDependency): string => keys.get(item) ?? item.dependency.name;

/** Replaces each read of the new parameter. */
function replaceReads(file: EditedFile, item: LiftedDependency, text: string): void {
  for (const { node, parent } of readsOf(item)) {
    const isShorthand = parent?.type === 'ObjectProperty' && parent.shorthand;
    file.replace(spanOf(node), isShorthand ? `${node.name}: ${text}` : text);
  }
}

export function askByName(file: EditedFile, { dependencies, keepsDefaults, source }: LiftedClass, keys: Keys): void {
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

export function askCradle(file: EditedFile, lifted: LiftedClass, keys: Keys): void {
  const { method, dependencies, keepsDefaults, source } = lifted;
  const { dialect } = file;
  const [first] = method.params;
  const last = method.params.at(-1);
  if (!first || !last) return;
  const members = (indentation: string): string[] =>
    dependencies.map((item) => {
      const { name } = item.dependency;
      const head = keyOf(keys, item) === name ? name : `${keyOf(keys, item)}: ${name}`;
      return keepsDefaults ? `${head} = ${file.printer.print(defaultOf(item), indentation)}` : head;
    });
  const braced = (items: string[], separator: string): string =>
    `{${dialect.padding}${items.join(separator)}${dialect.padding}}`;
  const types = dependencies.map((item) => `${keyOf(keys, item)}${keepsDefaults ? '?' : ''}: ${item.type}`);
  const indentation = indentationAt(file.text, startOf(method));
  const open = file.text.indexOf('(', endOf(method.key));
  const close = file.text.lastIndexOf(')', startOf(method.body));

  if (method.params.length === dependencies.length) {
    const annotation = source.typescript ? `: ${braced(types, '; ')}` : '';
    return file.replace(
      { start: open + 1, end: close },
      `${braced(members(indentation), ', ')}${annotation}${keepsDefaults ? ' = {}' : ''}`,
    );
  }
  const { target, type } = partsOfParameter(first);
  const original = lifted.node.facts.ownConstructor?.parentheses ?? spanOf(first);
  // `lift` breaks a list that has grown too long, which this one will not.
  const wasOnOneLine = original.end - original.start - '()'.length <= endOf(first) - startOf(first);
  if (wasOnOneLine) file.remove({ start: open + 1, end: startOf(first) });
  file.remove({ start: endOf(first), end: wasOnOneLine ? close : endOf(last) });
  if (type) addToType(file, type, types);
  if (target.type === 'ObjectPattern') {
    const list = { ...target, end: file.text.lastIndexOf('}', type ? startOf(type) - 1 : endOf(target) - 1) + 1 };
    return void file.add(
      listAdditions(file.text, dialect, {
        list,
        items: target.properties,
        separator: ',',
        print: members,
        compact: true,
      }),
    );
  }
  const cradle = target.type === 'Identifier' ? target.name : textOf(source, target);
  if (!keepsDefaults && dependencies.every(isReadOnceInPlace)) {
    for (const item of dependencies) replaceReads(file, item, `${cradle}.${keyOf(keys, item)}`);
    return;
  }
  const inner = indentation + dialect.indent;
  file.insert(
    startOf(method.body) + 1,
    `${dialect.newline}${inner}const ${braced(members(inner), ', ')} = ${cradle}${dialect.semicolon}`,
  );
}

/** Each read of a cradle's member builds another instance. */
function isReadOnceInPlace(item: LiftedDependency): boolean {
  const [read, ...others] = readsOf(item);
  if (!read || others.length > 0) return false;
  const isNested = pathTo(item.owner.method.body, startOf(read.node)).some(
    (it) => isFunction(it) || /^(For|While|DoWhile|If)/.test(it.type),
  );
  const isStored = read.parent?.type === 'AssignmentExpression' || read.parent?.type === 'CallExpression';
  return !isNested && isStored;
}

function addToType(file: EditedFile, type: t.TSType, members: string[]): void {
  const { dialect } = file;
  if (type.type === 'TSAnyKeyword') return;
  if (type.type === 'TSTypeLiteral' && type.members.length > 0) {
    const addition = { list: type, items: type.members, separator: dialect.semicolon, print: () => members };
    return void file.add(listAdditions(file.text, dialect, addition));
  }
  const needsParentheses = type.type === 'TSUnionType' || type.type === 'TSConditionalType';
  if (needsParentheses) file.insert(startOf(type), '(');
  file.insert(
    endOf(type),
    `${needsParentheses ? ')' : ''} & {${dialect.padding}${members.join('; ')}${dialect.padding}}`,
  );
}
