import type * as t from '@babel/types';
import { syntaxOfClass } from '../../source/class-syntax';
import { mapParts, type Code } from '../code/code';
import type { DraftRegistration } from './draft';
import { primitiveTypeOf } from './parameters';
import type { CodeCopier } from '../code/code-copier';
import { Unportable } from '../refusals';
import type { ConstructorSlot } from '../defaults/signature';
import { textOf } from '../../source/source-module';

export function asType(code: Code): Code {
  return mapParts(code, (part) =>
    part.kind === 'import' ? [{ ...part, reference: { ...part.reference, typeOnly: true } }] : undefined,
  );
}

interface TypeEvidence {
  /** The type arguments written on the `new`, if they mean the same in the container. */
  typeArguments?: Code;
  /** What the parameter that receives the service is declared as. */
  declared?: Code;
}

/** Gives a draft the type of its service. Returns the type parameters of a class whose type arguments are not known here. */
export function typeService(draft: DraftRegistration, evidence: TypeEvidence, copier: CodeCopier): string[] {
  const { typeArguments, declared } = evidence;
  const found = draft.target?.kind === 'class' ? syntaxOfClass(copier.graph, draft.target) : undefined;
  const generics = found?.node.typeParameters;
  const own = asType(draft.callee);
  if (declared && !declared.some((part) => typeof part === 'string' && part.includes('|')))
    draft.declaredType = declared;
  if (typeArguments) draft.callee = [...draft.callee, ...typeArguments];
  if (typeArguments || !found || generics?.type !== 'TSTypeParameterDeclaration') {
    // Without its declaration there is no telling whether a package's class needs type arguments.
    draft.type = (!found && !typeArguments && declared) || [...own, ...(typeArguments ?? [])];
    return [];
  }
  if (declared) {
    draft.type = declared;
    return [];
  }
  const names = generics.params.map(({ name }) => name);
  draft.typeParameters = copier.type(generics, { module: found.module, enclosing: new Set() }, names);
  if (!draft.typeParameters)
    throw new Unportable('unnamed-type', `the type parameters of ${draft.hints.base} use types that are not exported`);
  draft.typeParameters = mapParts(draft.typeParameters, (part) => (part.kind === 'local' ? [part.name] : undefined));
  draft.type = [...own, `<${names.join(', ')}>`];
  draft.isFactory = true;
  return names;
}

/** The type of the argument at `index`, from the constructor if it can be named, or else from where it is passed. */
export function argumentType(
  draft: DraftRegistration,
  index: number,
  typeParameters: string[],
  copier: CodeCopier,
  atSite: Code | undefined,
): Code {
  const slot = draft.signature?.slots[index];
  const inherits = draft.signature?.owner !== draft.target;
  const declared =
    slot?.annotation && !slot.rest && copier.type(slot.annotation, slot.signature, inherits ? [] : typeParameters);
  const inferred = slot && !slot.annotation && primitiveTypeOf(slot.fallback);
  return (
    declared ||
    (inferred && [inferred]) ||
    atSite || [...constructorParameters(draft, typeParameters, copier), `[${index}]`]
  );
}

export function constructorParameters(
  { callee }: DraftRegistration,
  typeParameters: string[],
  copier: CodeCopier,
): Code {
  const full = typeParameters.length > 0 ? [...callee, `<${typeParameters.join(', ')}>`] : callee;
  const angle = full.findIndex((part) => typeof part === 'string' && part.startsWith('<'));
  // Most constructors do not use their class's type parameters. The type check finds one that does.
  const named = angle < 0 || copier.destination.instantiatesTypeof ? full : full.slice(0, angle);
  return ['ConstructorParameters<typeof ', ...named, '>'];
}

/** The type that a default's `new` is declared to give: the parameter's own, or what its function returns. */
export function declaredResult({ annotation, fallback }: ConstructorSlot): t.Node | undefined {
  if (annotation?.type === 'TSFunctionType')
    return annotation.typeParameters ? undefined : annotation.typeAnnotation?.typeAnnotation;
  if (fallback?.type !== 'ArrowFunctionExpression') return annotation;
  const { returnType, typeParameters } = fallback;
  return returnType?.type === 'TSTypeAnnotation' && !typeParameters ? returnType.typeAnnotation : undefined;
}

/** Whether the type of the constructor's parameter at `index` could involve one of the class's type parameters. */
export function mayMention({ signature, target }: DraftRegistration, index: number, typeParameters: string[]): boolean {
  if (!signature || signature.owner !== target) return true;
  const annotation = signature.slots[index]?.annotation;
  return (
    !annotation ||
    textOf(signature.module, annotation)
      .split(/[^\w$]+/)
      .some((word) => typeParameters.includes(word))
  );
}

/** An argument that is first put in a variable no longer gets its type from the parameter, so the variable needs it. */
export function localType(
  draft: DraftRegistration,
  slot: ConstructorSlot,
  value: Code,
  copier: CodeCopier,
): Code | undefined {
  const [only, more] = value;
  const hasOwnType = !more && typeof only === 'object' && (only.kind === 'service' || only.kind === 'parameter');
  if (!copier.destination.typescript || !slot.annotation || hasOwnType) return undefined;
  const declared = copier.type(slot.annotation, slot.signature);
  if (declared || slot.key) return declared;
  return ['NonNullable<', ...constructorParameters(draft, [], copier), `[${slot.index}]>`];
}
