// Where a person would put what a class gains.
import type * as t from '@babel/types';
import { spanOf } from '../../project/syntax';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { syntaxOfClass } from '../../source/class-syntax';
import { withoutBorrowedSemicolon } from '../../source/lines';
import { isFunction } from '../../source/tree';

/** A field that holds a function reads as a method. */
const isDataField = (member: t.Node): boolean =>
  /^Class(Private|Accessor)?Property$/.test(member.type) &&
  !('value' in member && member.value && isFunction(member.value as t.Node));

/** The offsets after which a new constructor and new fields go. Some classes list their fields last. */
export function placesIn(graph: Graph, node: ClassNode): { constructorAt: number; fieldsAt: number } {
  const { module, members } = syntaxOfClass(graph, node);
  const after = (member: t.Node | undefined): number =>
    member ? withoutBorrowedSemicolon(module.text, spanOf(member)).end : node.facts.bodyStart;
  const isOfInstances = (member: t.Node): boolean => !('static' in member && member.static);
  const firstMethod = members.findIndex((it) => !isDataField(it) && it.type !== 'StaticBlock' && isOfInstances(it));
  const leading = members.slice(0, firstMethod < 0 ? undefined : firstMethod).filter(isDataField);
  // A static field that follows a static method belongs to that method.
  const firstOther = members.find((it) => !isDataField(it));
  const last = leading.findLast((it) => isOfInstances(it) || spanOf(it).end <= (firstOther?.start ?? Infinity));
  const closing = members.at(-1);
  const listsFieldsLast = !leading.some(isOfInstances) && closing && isDataField(closing) && isOfInstances(closing);
  return { constructorAt: after(last), fieldsAt: after(listsFieldsLast ? closing : last) };
}
