import type { SiteFacts } from '../../facts/class-types';
import { append } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import type { KnownClass } from '../types';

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
      for (const target of resolver.resolve(owner.module, site.callee)) {
        if (target.kind === 'class' || target.kind === 'external') append(found, target, { owner, site });
      }
    }
  }
  return found;
}
