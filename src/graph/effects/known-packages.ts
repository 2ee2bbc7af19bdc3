import type { PackageKnowledge } from '../../ecosystem/package-knowledge';
import { PACKAGES } from '../../ecosystem/package-list';
import { memoise } from '../../project/helpers/memoise';
import { MAX_EXTERNAL_PATH } from '../resolve/referent-table';
import type { External } from '../types';
import { Effect } from './effect';

/** All that the entries say of a package. */
export const knowledgeOf = memoise((name: string): Omit<PackageKnowledge, 'names'> => {
  return Object.assign({}, ...PACKAGES.filter(({ names }) => names.test(name)));
});

/** What calling or constructing a member of a package does, if an entry says. */
export function effectOfKnownMember({ origin, source, path }: External): Effect | undefined {
  // A path of the greatest length stands for everything below it too.
  if (origin !== 'package' || path.length >= MAX_EXTERNAL_PATH) return undefined;
  const { builds, configures } = knowledgeOf(source);
  if (builds?.test(path.join('.'))) return Effect.reads;
  return configures?.test(path.join('.')) ? Effect.reads | Effect.io : undefined;
}
