import type { SiteFacts } from '../facts/class-types';
import { append } from '../graph/collections';
import type { Graph } from '../graph/graph';
import { locatorsOf, type Lookup } from '../graph/locators';
import { NAMED_AS_SINGLETON } from '../graph/locators-shared';
import type { ClassNode, Module } from '../graph/types';
import { judgeOf } from './judge';
import { REASONS, type Reason, type ReasonCode } from './reasons';
import type { LiftPlan, SitePlan } from './types';

export interface LiftableLookup {
  facts: SiteFacts;
  /** For the parameter. It may still clash with another name. */
  name: string;
  kind: 'locator' | 'env';
}

/** The look-ups of a file. A value that a class keeps for reuse, such as `Range.empty()` or a null object, is no singleton. */
export function lookupsIn(graph: Graph, module: Module): Lookup[] {
  const isValue = ({ kind, access, target }: Lookup): boolean =>
    kind === 'singleton' &&
    !(target && judgeOf(graph).isService(target)) &&
    (!NAMED_AS_SINGLETON.test(access.name ?? '') || access.returned === true);
  return locatorsOf(graph)
    .in(module)
    .filter((it) => !isValue(it));
}

function camelCase(text: string): string {
  const words = text.match(/\p{Lu}+(?!\p{Ll})\p{N}*|\p{Lu}?\p{Ll}+\p{N}*|\p{N}+/gu) ?? [];
  const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  return words.map((word, at) => (at === 0 ? word.toLowerCase() : capitalised(word.toLowerCase()))).join('');
}

function parameterName({ kind, access, subject = '' }: Lookup): string {
  // `TYPES.Mailer`, `'App.Mailer'`, `IMailer` and `MAILER_TOKEN` all stand for a mailer.
  const isToken = kind === 'global' || access.keyValue !== undefined || /\.[A-Z]\w*$/.test(subject);
  const last = subject.split('.').at(-1) ?? '';
  const name = camelCase(isToken ? last.replace(/^I(?=[A-Z][a-z])|(?<=.)(_TOKEN|Token)$/g, '') : subject);
  return /^\p{L}/u.test(name) ? name : `${kind === 'env' ? 'setting' : 'service'}${name}`;
}

/** Whether `--locators` or `--env` has a parameter to offer for it. */
export function isLiftable({ kind, subject, target, isDefault, callsService }: Lookup): boolean {
  return subject !== undefined && !isDefault && !callsService && (kind !== 'global' || target !== undefined);
}

/** The look-ups of a class that can become parameters, in source order and none inside another. */
export function liftableLookups(
  graph: Graph,
  node: ClassNode,
  options: { locators?: boolean; env?: boolean },
): LiftableLookup[] {
  if ((!options.locators && !options.env) || node.facts.lookups.length === 0) return [];
  const byAccess = new Map(lookupsIn(graph, node.module).map((it) => [it.access, it]));
  const chosen = node.facts.lookups.flatMap((facts): LiftableLookup[] => {
    const access = node.module.facts.accesses[facts.access];
    const lookup = access && byAccess.get(access);
    if (!lookup || !isLiftable(lookup) || facts.needsContext || facts.directive === 'keep') return [];
    const kind = lookup.kind === 'env' ? 'env' : 'locator';
    return (kind === 'env' ? options.env : options.locators) ? [{ facts, name: parameterName(lookup), kind }] : [];
  });
  let end = 0;
  return chosen
    .sort((a, b) => a.facts.start - b.facts.start || b.facts.end - a.facts.end)
    .filter(({ facts }) => {
      if (facts.start < end) return false;
      end = facts.end;
      return true;
    });
}

/** One line for each reason that kept look-ups in place. The report explains only `new`, so the summary does this. */
export function notesOnLookups({ lookups }: LiftPlan): string[] {
  const byReason = new Map<ReasonCode, SitePlan[]>();
  for (const site of lookups) if (site.verdict === 'blocked') append(byReason, site.reason, site);
  return [...byReason].map(([reason, sites]) => {
    const { message, remedy }: Reason = REASONS[reason];
    const { owner, facts } = sites[0]!;
    const more = sites.length > 1 ? ` and ${sites.length - 1} more` : '';
    return `Left the look-up at ${owner.module.path}:${facts.line}${more}: ${message}. ${remedy ?? ''}`.trimEnd();
  });
}
