import type * as t from '@babel/types';
import { endOf, isNamed, spanOf, startOf } from '../../project/syntax';
import type { Span } from '../../facts/types';
import type { ConstructorChange } from '../defaults/constructor-changes';
import type { ParsedConstructor, ConstructorSlot } from '../defaults/signature';
import { hasCommentIn, textOf, type SourceModule } from '../../source/source-module';
import { indentationAt, lineStart } from '../../source/tree';
import { declarationOfType, newDependencyType } from '../../source/dependency-types';
import { widthOf } from '../../source/style';
import type { EditedFile } from './edited-file';
import { lineRemovals } from '../../source/lines';
import { itemRemovals } from '../../source/lists';
import { insertion, type TextEdit } from '../../source/edit-buffer';

/** Makes the parameters whose defaults go required ones. */
export function dropDefaults(file: EditedFile, change: ConstructorChange): void {
  const { dialect } = file;
  const { signature, dropped, unused, removesUnused, order } = change;
  const { module, slots, owner } = signature;
  const holders = slots.filter(({ members }) => members.some((member) => dropped.has(member)));
  const required = [...dropped.keys(), ...holders];
  const typeOf = (slot: ConstructorSlot): string | undefined => {
    const members = change.objectTypes.get(slot);
    if (!members) return slot.key ? undefined : dropped.get(slot);
    const named = change.objectTypes.size === 1 && newDependencyType(module, owner.name, owner.facts.start);
    if (named) {
      file.add([declarationOfType(named, members, dialect)]);
      return named.name;
    }
    const margin = dialect.newline + indentationAt(module.text, endOf(slot.target));
    return `{${members.map((member) => margin + dialect.indent + member + dialect.semicolon).join('')}${margin}}`;
  };
  const edits = required.flatMap((slot) =>
    removesUnused && unused.includes(slot) ? [] : requiredParameter(module, slot, typeOf(slot)),
  );
  if (removesUnused) {
    const nodesOf = (some: readonly ConstructorSlot[]): t.Node[] => some.map(({ node }) => node);
    edits.push(...itemRemovals(nodesOf(slots), new Set(nodesOf(unused))));
  } else if (module.typescript) {
    // `noUnusedParameters` accepts a name that starts with an underscore.
    edits.push(
      ...unused.filter(({ name }) => !name?.startsWith('_')).map(({ target }) => insertion(startOf(target), '_')),
    );
  }
  file.add([...edits, ...(removesUnused ? [] : visibilityOfForwarder(signature, required))]);
  file.reorder(order.map(({ node }) => spanOf(node)));
  joinLines(file, signature);
  file.add(commentEdits(signature, required, removesUnused ? unused : []));
  const hasMoved = order.some((slot, index) => slot.index < (order[index - 1]?.index ?? 0));
  if (hasMoved) file.reorder(tagsOf(signature, order));
  const guards = required.flatMap(({ guard }) => guard ?? []);
  file.add(lineRemovals(module.text, guards));
}

/**
 * Linters call `constructor(model: Model) { super(model); }` useless unless it says `public`. It is not: it states a
 * type of its own, and the base's constructor may be protected.
 */
function visibilityOfForwarder(
  { module, slots, function: own }: ParsedConstructor,
  required: ConstructorSlot[],
): TextEdit[] {
  if (!module.typescript || own?.type !== 'ClassMethod' || own.accessibility || required.length === 0) return [];
  const [only, more] = own.body.body;
  const call = only?.type === 'ExpressionStatement' && !more ? only.expression : undefined;
  if (call?.type !== 'CallExpression' || call.callee.type !== 'Super') return [];
  const isForwarded = (slot: ConstructorSlot, index: number): boolean =>
    !slot.property && (!slot.fallback || required.includes(slot)) && isNamed(call.arguments[index], slot.name ?? '');
  return call.arguments.length === slots.length && slots.every(isForwarded) ? [insertion(startOf(own), 'public ')] : [];
}

function requiredParameter(module: SourceModule, slot: ConstructorSlot, type: string | undefined): TextEdit[] {
  const { target, node, fallback, guard, optional, typeMember } = slot;
  const questionMark = (from: t.Node): TextEdit => {
    const start = module.text.indexOf('?', startOf(from));
    return { start, end: start + 1, text: '' };
  };
  return [
    ...(optional ? [questionMark(target)] : []),
    ...(typeMember?.optional ? [questionMark(typeMember)] : []),
    ...(fallback && !guard ? [{ start: endOf(target), end: endOf(node), text: type ? `: ${type}` : '' }] : []),
  ];
}

/** A list that was broken over lines only for the sake of its defaults goes back on one. */
function joinLines(file: EditedFile, { module, facts, slots }: ParsedConstructor): void {
  const { width, padding } = file.dialect;
  const { start = 0, end = 0 } = facts?.parentheses ?? {};
  const before = module.text.slice(start, end);
  if (!before.includes('\n') || hasCommentIn(module, { start, end })) return;
  const after = file.slice({ start, end });
  const prefersLines = slots.length > 1 && slots.some(({ property }) => property);
  const hasBody = (node: t.Node | undefined): boolean =>
    node !== undefined && after.includes(textOf(module, node)) && textOf(module, node).includes('\n');
  if (
    prefersLines ||
    after.includes('@') ||
    /[^\s,;({]\s*\n\s*[^\s)}]/.test(after) ||
    slots.some(({ fallback }) => hasBody(fallback))
  )
    return;
  const flat = (text: string): string =>
    text
      .replace(/\(\s*\n\s*/g, '(')
      .replace(/,?\s*\n\s*\)/g, ')')
      .replace(/\{\s*\n\s*/g, `{${padding}`)
      .replace(/[,;]?\s*\n\s*\}/g, `${padding}}`)
      .replace(/\s*\n\s*/g, ' ');
  const fits = (text: string): boolean =>
    widthOf(`${module.text.slice(lineStart(module.text, start), start)}${flat(text)} {`) <= width;
  if (fits(after) && !fits(before)) file.replace({ start, end }, flat(after));
}

const PARAMETER_TAG = /(@param\s+)(?:\{(.*)\}(\s+))?(?:\[([\w$.]+)(?:=.*)?\]|([\w$.]+))/g;

type Tag = { match: RegExpExecArray; name: string };

/** The constructor's JSDoc comment, its offset, and its tags for parameters and for members such as `deps.db`. */
function docOf({ module, facts }: ParsedConstructor): { doc: string; at: number; tags: Tag[] } {
  const { start = 0, end = 0 } = facts?.doc ?? {};
  const doc = module.text.slice(start, end);
  const tags = Array.from(doc.matchAll(PARAMETER_TAG), (match) => ({ match, name: match[4] ?? match[5] ?? '' }));
  return { doc, at: start, tags };
}

/** The `@param` tags of these parameters, each with its description. */
function tagsOf(signature: ParsedConstructor, order: readonly ConstructorSlot[]): Span[] {
  const { doc, at, tags } = docOf(signature);
  const own = order.flatMap((slot) => tags.filter(({ name }) => name.split('.')[0] === slot.name));
  return own.map(({ match: { index } }) => ({
    start: at + index,
    end: at + index + doc.slice(index).search(/[\s*]*(\n[ \t*]*@| @param|\*\/$)/),
  }));
}

/** Keeps `@param` tags true. */
function commentEdits(
  signature: ParsedConstructor,
  required: ConstructorSlot[],
  removed: ConstructorSlot[],
): TextEdit[] {
  const { doc, at, tags } = docOf(signature);
  const members = tags.filter(({ name }) => required.some(({ key }) => key && name.endsWith(`.${key}`)));
  const names = new Set([
    ...required.flatMap(({ key, name }) => (key ? [] : name)),
    ...members.flatMap(({ name }) => [name, name.split('.')[0]]),
  ]);
  return tags.flatMap(({ match, name }): TextEdit[] => {
    const start = at + match.index;
    if (removed.some((slot) => slot.name === name.split('.')[0])) {
      const length = doc.slice(match.index + 1).search(/(?<=\n[ \t*]*)@|\s*\*\/$/) + 1;
      const isLast = doc[match.index + length] !== '@';
      const margin = isLast ? (/\r?\n[ \t*]*$/.exec(doc.slice(0, match.index))?.[0].length ?? 0) : 0;
      return [{ start: start - margin, end: start + length, text: '' }];
    }
    if (!names.has(name)) return [];
    const type =
      match[2] === undefined ? '' : `{${match[2].replace(/^\((.*=>.*)\)=$/, '$1').replace(/=$/, '')}}${match[3]}`;
    return [{ start, end: start + match[0].length, text: match[1] + type + name }];
  });
}
