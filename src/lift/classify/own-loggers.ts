import { isNamedAsLogger } from '../../graph/module-scope/shared-values';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { OwnedSite } from './class-verdicts';

/** With this many owners that each label their own, it is the project's habit. */
const FEWEST_OWNERS = 3;

/**
 * Whether each class makes a logger of its own, labelled for it, as in `new Logger(OrderService.name)`. A parameter for
 * that in every constructor is noise: tests silence such a logger, and do not replace it.
 */
export const isPerClassLogger = (name: string, sites: readonly OwnedSite[]): boolean =>
  isNamedAsLogger(name) && areLabelledByOwner(sites);

/** Remembered, as it is asked for each of the sites. */
const areLabelledByOwner = memoiseWeakly((sites: readonly OwnedSite[]): boolean => {
  const labelled = sites.filter(({ site }) => site.use.kind === 'field' && site.arguments.length > 0);
  const namesItsOwner = labelled.some(({ owner, site }) => site.freeNames.includes(owner.name));
  const withText = labelled.filter(({ site }) => site.arguments[0]?.kind === 'primitive');
  return namesItsOwner || new Set(withText.map(({ owner }) => owner)).size >= FEWEST_OWNERS;
});
