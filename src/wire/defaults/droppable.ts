import type * as t from '@babel/types';
import { annotationOf } from '../../facts/parameters';
import { endOf, isInlineFunction, isPath, startOf, unwrap } from '../../project/syntax';
import {
  defaultConstruction,
  documentedTypeOf,
  hasDefault,
  isOverloaded,
  ownNamesOf,
  parameterOf,
  type ConstructorSlot,
} from './signature';
import { CONVERSIONS } from '../code/expressions';
import { primitiveTypeOf } from '../registrations/parameters';
import { hasCommentIn, plainName, textOf } from '../../source/source-module';
import { firstName } from '../../source/tree';
import { isEditable } from '../../graph/modules';
import { classBuiltAt } from '../known-classes';

function instanceType({ signature: { graph, module } }: ConstructorSlot, built: t.NewExpression): string | undefined {
  const known = classBuiltAt(graph, module.path, startOf(built));
  const kind = module.bindings.get(firstName(built.callee))?.kind;
  if (!known || (kind !== 'import' && kind !== 'class')) return undefined;
  if (known.kind === 'class') {
    const { typeParameters, declaration, name } = known.facts;
    const infersArguments = typeParameters && !built.typeParameters;
    if (infersArguments || (!declaration && name !== '')) return undefined;
  }
  return textOf(module, built.callee) + (built.typeParameters ? textOf(module, built.typeParameters) : '');
}

/** The type of a read of the environment, or of a function that returns one. */
function settingType(node: t.Node): string | undefined {
  switch (node.type) {
    case 'ArrowFunctionExpression': {
      const result = node.params.length === 0 && !node.async && !node.returnType ? settingType(node.body) : undefined;
      return result && `() => ${result}`;
    }
    case 'MemberExpression':
      return isPath(node.object, 'process', 'env') && !node.computed ? 'string | undefined' : undefined;
    case 'TSNonNullExpression':
      return settingType(node.expression)?.replace(/ \| undefined$/, '');
    case 'LogicalExpression': {
      const [left, right] = [settingType(node.left), settingType(node.right)];
      if (node.operator === '&&' || !left || !right) return undefined;
      return [...new Set([...left.replace(/ \| undefined$/, '').split(' | '), ...right.split(' | ')])].join(' | ');
    }
    case 'BinaryExpression':
      return /^[=!]==?$/.test(node.operator) ? 'boolean' : primitiveTypeOf(node);
    case 'CallExpression':
      return CONVERSIONS.get(plainName(node.callee) ?? '');
    default:
      return primitiveTypeOf(node);
  }
}

/** The type that TypeScript now infers from the default, where it can be written down. */
export function inferredType(slot: ConstructorSlot): string | undefined {
  const { module } = slot.signature;
  const { fallback } = slot;
  const built = defaultConstruction(slot);
  if (fallback?.type === 'Identifier')
    return ownNamesOf(slot.signature).includes(fallback.name) ? undefined : `typeof ${fallback.name}`;
  if (!built && fallback) return settingType(fallback);
  if (!built || !fallback || unwrap(fallback) !== fallback) return undefined;
  if (!isInlineFunction(fallback)) return instanceType(slot, built);
  const isTyped = (it: t.Node): boolean =>
    (it.type === 'Identifier' || it.type === 'RestElement') && !!it.typeAnnotation;
  const returned =
    fallback.returnType?.type === 'TSTypeAnnotation' ? textOf(module, fallback.returnType.typeAnnotation) : undefined;
  const result = returned ?? (fallback.body === built ? instanceType(slot, built) : undefined);
  if (!result || !fallback.params.every(isTyped)) return undefined;
  const generics = fallback.typeParameters ? textOf(module, fallback.typeParameters) : '';
  return `${generics}(${fallback.params.map((it) => textOf(module, it)).join(', ')}) => ${result}`;
}

/** An object of dependencies that takes its whole type from its members' defaults. */
function canBeAnnotated({ annotation, members }: ConstructorSlot): boolean {
  return !annotation && members.every((member) => inferredType(member));
}

/** Whether the parameter can be written as a required one, with the type that it has now. */
export function canBeRequired(slot: ConstructorSlot): boolean {
  const { graph, module, owner } = slot.signature;
  if (isOverloaded(slot.signature) || !isEditable(graph, module.path)) return false;
  if (!slot.guard && hasCommentIn(module, { start: endOf(slot.target) - 1, end: endOf(slot.fallback ?? slot.target) }))
    return false;
  if (module.typescript)
    return slot.key
      ? slot.typeMember !== undefined || canBeAnnotated(parameterOf(slot))
      : !hasDefault(slot) || !!slot.annotation || !!inferredType(slot);
  // Flow wants every parameter annotated, and only the default gave this one a type.
  if (owner.module.facts.types && !annotationOf(slot.target)) return false;
  return !owner.module.settings.typeChecked || (!slot.key && !!documentedTypeOf(slot.signature, slot.name));
}
