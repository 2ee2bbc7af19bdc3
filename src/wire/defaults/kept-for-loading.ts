// Where a module must still load, dropping the default that uses it would leave `import type { A } from './a'; import './a';`.
import type * as t from '@babel/types';
import { isInlineFunction, unwrap } from '../../project/syntax';
import { namesBoundBy } from '../../source/scope';
import { variableNames } from '../../source/tree';
import type { ImportChange } from '../load-order/import-uses';
import type { ConstructorChange } from './constructor-changes';
import { defaultConstruction, ownNamesOf, parameterOf, type ConstructorSlot } from './signature';

/** The names that a default needs at run time. */
function valuesOf(slot: ConstructorSlot, fallback: t.Node): Set<string> {
  const value = unwrap(fallback);
  const built = defaultConstruction(slot);
  const isShared = value.type === 'Identifier';
  const names = built ? variableNames(built) : new Set(isShared ? [value.name] : []);
  for (const name of isInlineFunction(value) ? namesBoundBy(value) : []) names.delete(name);
  return names;
}

/** Whether the parameter is still there, and set, when the default runs. */
function precedes(name: string, slot: ConstructorSlot, { order, unused }: ConstructorChange): boolean {
  const earlier = order.slice(0, order.indexOf(parameterOf(slot)));
  return earlier.some((it) => it.name === name && !unused.includes(it));
}

/** Whether the default uses what this import gives, and needs nothing else that the change takes away. */
function wouldKeepImport(
  slot: ConstructorSlot,
  constructor: ConstructorChange,
  own: ImportChange,
  others: readonly ImportChange[],
): boolean {
  if (!slot.fallback) return false;
  const [values, all] = [valuesOf(slot, slot.fallback), variableNames(slot.fallback)];
  const isTakenAway = ({ unused, types }: ImportChange): boolean =>
    unused.some(({ name }) => all.has(name)) || types.some(({ name }) => values.has(name));
  return (
    [...own.types, ...own.unused].some(({ name }) => values.has(name)) &&
    own.unused.every(({ name }) => all.has(name)) &&
    ownNamesOf(slot.signature).every((name) => !values.has(name) || precedes(name, slot, constructor)) &&
    !others.some(isTakenAway)
  );
}

/** Whether no required parameter follows it. A default in front of one would read no better than the bare import. */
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
    const { module, keepsLoad, bindings, unused } = change;
    if (!keepsLoad || !module.typescript || unused.length === bindings.length) return true;
    const others = imports.filter((it) => it !== change && it.module === module);
    for (const constructor of constructors.filter((it) => it.signature.module === module)) {
      const slot = [...constructor.dropped.keys()].find(
        (it) => wouldKeepImport(it, constructor, change, others) && mayBeOptional(it, constructor) && canStay(it),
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
