import { valueOfStep, type Step } from '../../facts/steps';
import { nameOf, rootOf } from '../../facts/values';
import { lineageOf } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, KnownClass, Referent } from '../types';
import { stepsOf } from '../functions';
import { sole } from '../../project/helpers/collections';

const hasBehaviour = (node: ClassNode): boolean =>
  lineageOf(node).some(
    (it) => it.facts.methods.some((method) => !method.static) || it.base === 'unknown' || it.base?.kind === 'external',
  );

/** Whether the thing could be a service, or a way to make one, as opposed to data or a callback. */
export function mayBeService(resolver: ValueResolver, referent: Referent): boolean {
  switch (referent.kind) {
    case 'instance':
      return hasBehaviour(referent.of);
    case 'class':
      return hasBehaviour(referent);
    case 'external':
      return referent.origin === 'package';
    case 'function':
      return resolver.returned(referent).some((it) => it.kind !== 'function' && mayBeService(resolver, it));
    case 'module':
    case 'object':
      return resolver.member(referent, null).some((it) => it.kind === 'function');
    default:
      return false;
  }
}

/** The class, of the project or of a package, that the referent is an instance of. */
export function classOfInstance({ referents }: ValueResolver, referent: Referent): KnownClass | undefined {
  if (referent.kind === 'instance') return referent.of;
  const isBuilt = referent.kind === 'external' && referent.origin === 'package' && referent.path.at(-1) === 'new';
  return isBuilt ? referents.above(referent) : undefined;
}

/** The one class that these instances, classes or factories stand for. */
export function classBehind(resolver: ValueResolver, referents: Iterable<Referent>): KnownClass | undefined {
  const classes = [...referents]
    .flatMap((it) => (it.kind === 'function' ? resolver.returned(it) : it))
    .flatMap((it) => (it.kind === 'class' ? it : (classOfInstance(resolver, it) ?? [])));
  return sole([...new Set(classes)]);
}

const NAMED_AS_NOTHING = /^(Null|No[Oo]p|Nop|No|Empty|Void|Dummy|Silent)[A-Z]/;

/** A stand-in whose methods all do nothing and which holds nothing, so that sharing it ties no test to another. */
export function isNullObject({ name, module, facts, base }: ClassNode): boolean {
  const standsIn = base !== undefined || facts.implements.length > 0 || NAMED_AS_NOTHING.test(name);
  const methods = facts.methods.filter((method) => !method.static);
  // `return Promise.resolve()` is how an asynchronous method does nothing.
  const isIdle = (step: Step): boolean => nameOf(rootOf(module.facts.values, valueOfStep(step))) === 'Promise';
  const inherited = typeof base === 'object' && base.kind === 'class' ? base.facts.methods : [];
  const overridesAll =
    (base === undefined || inherited.length > 0) &&
    inherited.every((it) => it.static || it.private || methods.some((own) => own.name === it.name));
  return (
    standsIn &&
    methods.length > 0 &&
    facts.stores.length === 0 &&
    overridesAll &&
    methods.every((it) => stepsOf({ module }, it.function).every(isIdle))
  );
}
