import type * as t from '@babel/types';
import type { Graph } from '../../graph/graph';
import {
  isInlineFunction,
  isMember,
  lastName,
  startOf,
  unwrap,
  type InlineFunction,
  soleResult,
} from '../../project/syntax';
import { plainName } from '../../source/source-module';
import { lambda, local, type Code } from '../code/code';
import type { RegistrationDrafter } from '../registrations/drafter';
import { readsEnvironment } from '../code/expressions';
import { declaringSlotOf } from './forwarding';
import type { CodeOrigin } from '../code/code-copier';
import { declaredResult } from '../registrations/service-types';
import { sharedObjectAsCode, sharedUseOf } from '../registrations/shared-objects';
import { allSlots, defaultConstruction, ownNamesOf, signatureOf, type ConstructorSlot } from './signature';
import { walk } from '../../source/tree';
import { boundIdentifiers, namesBoundBy } from '../../source/scope';
import type { CopyNode } from '../code/to-code';
import { present } from '../../project/helpers/present';
import type { KnownClass } from '../../graph/types';
import { serviceAt } from '../known-classes';
import { declaredTypeOf } from '../../facts/parameters';
import { memoiseWeakly } from '../../project/helpers/memoise';

/** `mailer` for `mailer` and `Mailer` for `createMailer`. */
const useOf = ({ name = '' }: ConstructorSlot): string => name.replace(/^(create|make|build|new)(?=[A-Z])/, '');

/** One walk of a constructor serves all of its parameters, of which there may be a thousand. */
const fieldsByVariable = memoiseWeakly((body: t.Node) => {
  const fields = new Map<string, string | undefined>();
  walk(body, (node) => {
    if (node.type !== 'AssignmentExpression' || !isMember(node.left) || node.right.type !== 'Identifier') return;
    fields.set(node.right.name, fields.get(node.right.name) ?? lastName(node.left));
  });
  return fields;
});

/** The field that the constructor stores the parameter in, or else what the parameter is called. */
export function fieldOf(slot: ConstructorSlot): string {
  const body = slot.signature.function?.body ?? slot.node;
  return fieldsByVariable(body).get(slot.name ?? '') ?? useOf(slot);
}

/** Whether the default builds a service, is a shared one or reads the environment, which is a container's business. */
export function hasDependencyAsDefault(slot: ConstructorSlot): boolean {
  const { graph, module } = slot.signature;
  const built = defaultConstruction(slot);
  if (built && slot.fallback) {
    const isInFactory = isInlineFunction(unwrap(slot.fallback));
    return serviceAt(graph, module.path, startOf(built), fieldOf(slot), isInFactory) !== undefined;
  }
  return slot.fallback !== undefined && (readsEnvironment(slot.fallback) || sharedUseOf(slot) !== undefined);
}

/** The same, for a parameter that may only hand a base class its dependency, or an object of them. */
export function leadsToDependency(slot: ConstructorSlot): boolean {
  const declaring = declaringSlotOf(slot);
  return (declaring === slot ? [slot] : [declaring, ...declaring.members]).some(hasDependencyAsDefault);
}

export function hasDependencies(graph: Graph, known: KnownClass): boolean {
  const signature = signatureOf(graph, known);
  return signature !== undefined && allSlots(signature).some(leadsToDependency);
}

/** A parameter's default as code for the container. `parameter` gives the other parameters that it uses. */
export function defaultAsCode(
  drafter: RegistrationDrafter,
  slot: ConstructorSlot,
  parameter: CodeOrigin['parameter'],
): Code {
  const shared = sharedUseOf(slot);
  if (shared) return sharedObjectAsCode(drafter, slot, shared);
  const { signature } = slot;
  const { copier } = drafter;
  const written = present(slot.fallback, 'a default');
  const fallback = unwrap(written);
  const built = defaultConstruction(slot);
  const factory = built && isInlineFunction(fallback) ? fallback : undefined;

  const enclosing = new Set([
    ...signature.enclosing,
    ...ownNamesOf(signature),
    ...(factory ? namesBoundBy(factory) : []),
  ]);
  const declared = declaredResult(slot);
  const typeOfVariable = (name: string): Code | undefined => {
    const own = factory?.params.flatMap(boundIdentifiers).find((it) => it.name === name);
    const annotation = (own && declaredTypeOf(own)) ?? signature.slots.find((it) => it.name === name)?.annotation;
    return annotation && copier.type(annotation, { module: signature.module, enclosing });
  };
  const hints = { use: useOf(slot), owner: signature.owner.name };
  return drafter.toContainerCode(
    built ? fallback : written,
    { module: signature.module, enclosing, parameter },
    (site) => ({
      isService: site === built && hasDependencyAsDefault(slot),
      hints,
      typeOfVariable,
      declared: site === built && declared ? copier.type(declared, signature) : undefined,
    }),
    (node, copy) => (node === factory ? untyped(factory, copy, copier.destination.es5) : undefined),
  );
}

/** The constructor's parameter types the function, so the container need not import what it was annotated with. */
function untyped(factory: InlineFunction, copy: CopyNode, es5: boolean): Code | undefined {
  const parameters = factory.params.map((parameter: t.Node): Code | undefined => {
    if (parameter.type === 'Identifier') return [local(parameter.name)];
    const rest = parameter.type === 'RestElement' ? plainName(parameter.argument) : undefined;
    return rest === undefined ? undefined : ['...', local(rest)];
  });
  const returned = soleResult(factory);
  const own = parameters.filter((it) => it !== undefined);
  if (!returned || own.length < parameters.length) return undefined;
  const result = copy(unwrap(returned));
  const [service] = result;
  const onlyForwards =
    result.length === 1 &&
    typeof service === 'object' &&
    service.kind === 'service' &&
    JSON.stringify(service.args ?? []) === JSON.stringify(own);
  return onlyForwards ? [{ ...service, isDeferred: true }] : lambda({ es5 }, own, result);
}
