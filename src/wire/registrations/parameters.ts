import type * as t from '@babel/types';
import type { Code } from '../code/code';
import { lowerFirst } from '../../source/names';
import type { CodeCopier } from '../code/code-copier';
import { isOverloaded, type ConstructorSlot } from '../defaults/signature';
import { plainName, accessedName, propertyName, textOf } from '../../source/source-module';
import { isVariable, walk } from '../../source/tree';
import { isInlineFunction } from '../../project/syntax';

const PRIMITIVE_TYPES: Partial<Record<t.Node['type'], string>> = {
  StringLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
};

/** A host, path or sentence, as opposed to a word such as 'utf8' that is likely one of a fixed set. */
const FREE_TEXT = /[./:@ ]|^localhost$/;

/** Prose about the object itself, which nobody would configure. */
const PROSE_KEY = /^(help|description|summary)$/;

export interface ParameterSite {
  name: string;
  type: Code | undefined;
}

export function primitiveTypeOf(node: t.Node | undefined): string | undefined {
  const isArithmetic =
    node?.type === 'BinaryExpression' && [node.left, node.right].every((side) => primitiveTypeOf(side) === 'number');
  if (isArithmetic && /^[-+*/]$/.test(node.operator)) return 'number';
  if (node?.type === 'UnaryExpression' && node.operator === '-') return primitiveTypeOf(node.argument);
  return node && PRIMITIVE_TYPES[node.type];
}

/** A named parameter gives all instances the same function. A class that only calls it cannot notice that. */
function isOnlyCalled({ name, signature: { module, node, owner } }: ConstructorSlot): boolean {
  if (!name || owner.subclasses.length > 0 || owner.facts.form !== 'class') return false;
  let isPassedOn = false;
  const isIt = (it: t.Node): boolean => (it.type === 'MemberExpression' ? accessedName(it) : plainName(it)) === name;
  walk(node, (inner, parent) => {
    if (!parent || !isIt(inner) || !(inner.type === 'MemberExpression' || isVariable(inner, parent))) return;
    const isStored = parent.type === 'AssignmentExpression' && textOf(module, parent.left) === `this.${name}`;
    const isDeclared =
      parent.type === 'TSParameterProperty' ||
      parent.type === 'ClassMethod' ||
      (parent.type === 'AssignmentPattern' && parent.left === inner);
    isPassedOn ||= !(isStored || isDeclared || ('callee' in parent && parent.callee === inner));
  });
  return !isPassedOn;
}

/**
 * The literals in one argument that become named parameters. An object stays in the registration, so that each
 * instance still gets its own, and its values become the parameters.
 */
export function parameterSites(
  argument: t.Node,
  slot: ConstructorSlot | undefined,
  copier: CodeCopier,
): Map<t.Node, ParameterSite> {
  const { typescript } = copier.destination;
  const sites = new Map<t.Node, ParameterSite>();
  // The type of the literal chooses the overload.
  if (isOverloaded(slot?.signature)) return sites;
  const addValues = (node: t.Node, name: string | undefined): void => {
    if (node.type === 'ObjectExpression') {
      for (const member of node.properties)
        if (member.type === 'ObjectProperty') addValues(member.value, propertyName(member));
      return;
    }
    const type = primitiveTypeOf(node);
    const keepsItsType = node.type !== 'StringLiteral' || !copier.destination.typed || FREE_TEXT.test(node.value);
    const isSetting = name !== undefined && /^[A-Za-z]/.test(name) && !PROSE_KEY.test(name);
    if (isSetting && type && type !== 'boolean' && keepsItsType)
      sites.set(node, { name: lowerFirst(name), type: [type] });
  };
  const isValue =
    primitiveTypeOf(argument) !== undefined || (isInlineFunction(argument) && slot !== undefined && isOnlyCalled(slot));
  if (slot?.name && isValue) {
    const inferred = primitiveTypeOf(slot.fallback);
    const type = slot.annotation ? copier.type(slot.annotation, slot.signature) : inferred ? [inferred] : undefined;
    const usesTypeParameter = slot.signature.owner.facts.typeParameters !== undefined;
    const isKeyword = slot.annotation?.type.endsWith('Keyword');
    const hasType = type && (isKeyword || !usesTypeParameter);
    if (typescript ? hasType : !copier.destination.typed) sites.set(argument, { name: lowerFirst(slot.name), type });
    else addValues(argument, slot.name);
  } else {
    addValues(argument, argument.type === 'StringLiteral' && argument.value.includes('://') ? 'url' : undefined);
  }
  return sites;
}
