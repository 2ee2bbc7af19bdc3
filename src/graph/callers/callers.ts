import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { groupBy } from '../../project/helpers/collections';
import type { Flow } from '../instances/flow';
import { namesOf, type NamedClasses } from './named-classes';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Referent } from '../types';

/** Finds every invocation of each class. One that cannot be resolved counts for all classes of its name. */
export function linkCallers(
  resolver: ValueResolver,
  flow: Flow,
  named: NamedClasses,
  classes: readonly ClassNode[],
): void {
  const byName = groupBy(classes, ({ name }): string | null => name);
  // A global that the platform lacks, or a package that is neither declared nor installed.
  const mayBeOurs = (it: Referent): boolean =>
    it.kind === 'external' &&
    (it.origin === 'global' ? !STANDARD_GLOBALS.has(it.source) : resolver.index.isStrayPackage(it.source));
  for (const module of resolver.index.modules.values()) {
    for (const invocation of module.facts.invocations) {
      const { callee, kind } = invocation;
      const resolved = resolver.resolve(module, callee);
      const isKnown = resolved.length > 0 && resolved.every((it) => it.kind !== 'unknown');
      for (const referent of isKnown ? resolved : flow.mayHold(module, callee)) {
        if (referent.kind === 'class' && (kind !== 'call' || referent.facts.form !== 'class'))
          referent.callers.push(
            resolved.includes(referent) ? { module, invocation } : { module, invocation, indirect: true },
          );
      }
      if (kind === 'call') continue;
      const namesakes =
        isKnown && !resolved.some(mayBeOurs) ? [] : namesOf(module, callee).flatMap((name) => byName.get(name) ?? []);
      for (const node of [...namesakes, ...named.at(module, callee, true)]) {
        if (node.callers.at(-1)?.invocation !== invocation) node.callers.push({ module, invocation, byNameOnly: true });
      }
    }
  }
}
