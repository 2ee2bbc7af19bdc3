import type { SiteFacts } from '../../facts/class-types';
import type { ClassNode } from '../../graph/types';
import type { ReasonCode } from '../reasons';

/** Nobody would want a parameter for each of more parts than this. */
const MAX_ALIKE = 10;

/** Why a site that looks like a service is kept, if it is one of very many like it. */
export function bulkCause({ facts }: ClassNode, site: SiteFacts): ReasonCode | undefined {
  const isOneOfMany = (isAlike: (other: SiteFacts) => boolean): boolean =>
    isAlike(site) && facts.sites.filter(isAlike).length > MAX_ALIKE;
  if (isOneOfMany((it) => it.place === 'method' && it.member === site.member && it.use.kind === 'called')) {
    return 'assembled';
  }
  const isEntry = (it: SiteFacts): boolean =>
    it.place !== 'method' && it.use.kind === 'field' && it.calleeText === site.calleeText;
  return isOneOfMany(isEntry) ? 'table-entry' : undefined;
}
