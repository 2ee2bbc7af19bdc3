import type { SiteFacts } from '../../facts/class-types';
import { append } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { isKnownClass, type ClassNode, type KnownClass } from '../../graph/types';

export interface OwnedSite {
  owner: ClassNode;
  site: SiteFacts;
}

/** Every `new` in the project's own classes, by the class that it may build. Tests have no say in what a class is. */
export function sitesByTarget({ classes, resolver }: Graph): Map<KnownClass, OwnedSite[]> {
  const found = new Map<KnownClass, OwnedSite[]>();
  for (const owner of classes) {
    if (owner.module.file.role === 'test') continue;
    for (const site of owner.facts.sites) {
      const targets = resolver.resolve(owner.module, site.callee).filter(isKnownClass);
      for (const target of targets) append(found, target, { owner, site });
    }
  }
  return found;
}
