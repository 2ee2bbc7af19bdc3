import type { PackageKnowledge } from '../../ecosystem/package-knowledge';
import { PACKAGES } from '../../ecosystem/package-list';
import { memoise } from '../../project/memoise';

/** All that the entries say of a package. */
export const knowledgeOf = memoise((name: string): Omit<PackageKnowledge, 'names'> => {
  return Object.assign({}, ...PACKAGES.filter(({ names }) => names.test(name)));
});
