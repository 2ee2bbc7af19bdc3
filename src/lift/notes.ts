import { append } from '../graph/collections';
import { REASONS, type Reason } from './reasons';
import type { LiftPlan, SitePlan } from './types';

/** One line for each reason that kept in place what a flag asked for. The report explains only `new`. */
export function notesOnBlocked({ requested }: LiftPlan): string[] {
  const alike = new Map<string, SitePlan[]>();
  for (const site of requested) if (site.verdict === 'blocked') append(alike, `${site.kind.noun} ${site.reason}`, site);
  return [...alike.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const { message, remedy }: Reason = REASONS[first.reason];
    const place = `${first.owner.module.path}:${first.facts.line}`;
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return `Left the ${first.kind.noun} at ${place}${more}: ${message}. ${remedy ?? ''}`.trimEnd();
  });
}
