// Where a module must still load, dropping the default that uses it would leave `import type { A } from './a'; import './a';`.
import { isInlineFunction, unwrap } from '../../facts/syntax';
import { namesBoundBy } from '../../source/scope';
import { variableNames } from '../../source/tree';
import type { ImportChange } from '../load-order/import-uses';
import type { ConstructorChange } from './constructor-changes';
import { defaultConstruction, type ConstructorSlot } from './signature';

/** Whether the default builds what this import gives, and needs nothing else that the change takes away. */
function needsOnly(slot: ConstructorSlot, own: ImportChange, others: readonly ImportChange[]): boolean {
  const built = defaultConstruction(slot);
  if (!built || !slot.fallback) return false;
  const factory = unwrap(slot.fallback);
  const values = variableNames(built);
  for (const name of isInlineFunction(factory) ? namesBoundBy(factory) : []) values.delete(name);
  const all = variableNames(slot.fallback);
  const isTakenAway = ({ unused, types }: ImportChange): boolean =>
    unused.some(({ name }) => all.has(name)) || types.some(({ name }) => values.has(name));
  return (
    own.types.some(({ name }) => values.has(name)) &&
    !slot.signature.ownNames.some((name) => values.has(name)) &&
    !others.some(isTakenAway)
  );
}

/** A default in front of a required parameter would be no better to read. */
const mayBeOptional = (slot: ConstructorSlot, { order, dropped }: ConstructorChange): boolean =>
  slot.key !== undefined || order.slice(order.indexOf(slot) + 1).every((it) => it.fallback && !dropped.has(it));

/**
 * Puts such defaults back in `constructors`, which leaves every module loading when it would have. Returns the imports
 * that still change. `canStay` says whether the other defaults can go without this one.
 */
export function keepDefaultsThatLoad(
  constructors: readonly ConstructorChange[],
  imports: readonly ImportChange[],
  canStay: (slot: ConstructorSlot) => boolean,
): ImportChange[] {
  return imports.filter((change) => {
    const { module, keepsLoad, types, unused } = change;
    if (!keepsLoad || !module.typescript || types.length === 0 || unused.length > 0) return true;
    const others = imports.filter((it) => it !== change && it.module === module);
    for (const constructor of constructors.filter((it) => it.signature.module === module)) {
      const slot = [...constructor.dropped.keys()].find(
        (it) => needsOnly(it, change, others) && mayBeOptional(it, constructor) && canStay(it),
      );
      if (!slot) continue;
      constructor.dropped.delete(slot);
      for (const members of constructor.objectTypes.values()) {
        const index = members.findIndex((it) => it.startsWith(`${slot.key}: `));
        if (index >= 0) members[index] = (members[index] ?? '').replace(': ', '?: ');
      }
      return false;
    }
    return true;
  });
}
