import type { MethodFacts } from '../../facts/class-types';
import { valueOfStep, type Step } from '../../facts/steps';
import { nameOf, rootOf } from '../../facts/values';
import { lineageOf } from '../hierarchy';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, External, Referent } from '../types';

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

/** The class of a package that the thing is an instance of. */
function packageClassOf({ referents }: ValueResolver, { origin, source, path }: External): External | undefined {
  if (origin !== 'package' || path.at(-1) !== 'new') return undefined;
  return path.slice(0, -1).reduce((parent, name) => referents.below(parent, name), referents.external(origin, source));
}

/** The one class that these instances, classes or factories stand for. */
export function classBehind(resolver: ValueResolver, referents: Iterable<Referent>): ClassNode | External | undefined {
  const classes = new Set<ClassNode | External | undefined>();
  for (const given of referents) {
    for (const referent of given.kind === 'function' ? resolver.returned(given) : [given]) {
      if (referent.kind === 'class') classes.add(referent);
      else if (referent.kind === 'instance') classes.add(referent.of);
      else if (referent.kind === 'external') classes.add(packageClassOf(resolver, referent));
    }
  }
  classes.delete(undefined);
  return classes.size === 1 ? [...classes][0] : undefined;
}

const NAMED_AS_NOTHING = /^(Null|No[Oo]p|Nop|No|Empty|Void|Dummy|Silent)[A-Z]/;

/** A stand-in whose methods all do nothing and which holds nothing, so that sharing it ties no test to another. */
export function isNullObject({ name, module, facts, base }: ClassNode): boolean {
  const standsIn = base !== undefined || facts.implements.length > 0 || NAMED_AS_NOTHING.test(name);
  const methods = facts.methods.filter((method) => !method.static);
  const stepsOf = ({ function: index }: MethodFacts): Step[] => module.facts.functions[index ?? -1]?.steps ?? [];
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
    methods.flatMap(stepsOf).every(isIdle)
  );
}
