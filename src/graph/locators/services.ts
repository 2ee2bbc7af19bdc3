import { lineageOf } from '../hierarchy';
import type { Resolver } from '../resolve/resolver';
import type { ClassNode, External, Thing } from '../types';

const hasBehaviour = (node: ClassNode): boolean =>
  lineageOf(node).some(
    (it) => it.facts.methods.some((method) => !method.static) || it.base === 'unknown' || it.base?.kind === 'external',
  );

/** Whether the thing could be a service, or a way to make one, as opposed to data or a callback. */
export function mayBeService(resolver: Resolver, thing: Thing): boolean {
  switch (thing.kind) {
    case 'instance':
      return hasBehaviour(thing.of);
    case 'class':
      return hasBehaviour(thing);
    case 'external':
      return thing.origin === 'package';
    case 'function':
      return resolver.returned(thing).some((it) => it.kind !== 'function' && mayBeService(resolver, it));
    case 'module':
    case 'object':
      return resolver.member(thing, null).some((it) => it.kind === 'function');
    default:
      return false;
  }
}

/** The class of a package that the thing is an instance of. */
function packageClassOf({ things }: Resolver, { origin, source, path }: External): External | undefined {
  if (origin !== 'package' || path.at(-1) !== 'new') return undefined;
  return path.slice(0, -1).reduce((parent, name) => things.below(parent, name), things.external(origin, source));
}

/** The one class that these instances, classes or factories stand for. */
export function classBehind(resolver: Resolver, things: Iterable<Thing>): ClassNode | External | undefined {
  const classes = new Set<ClassNode | External | undefined>();
  for (const given of things) {
    for (const thing of given.kind === 'function' ? resolver.returned(given) : [given]) {
      if (thing.kind === 'class') classes.add(thing);
      else if (thing.kind === 'instance') classes.add(thing.of);
      else if (thing.kind === 'external') classes.add(packageClassOf(resolver, thing));
    }
  }
  classes.delete(undefined);
  return classes.size === 1 ? [...classes][0] : undefined;
}
