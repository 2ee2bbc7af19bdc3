import type { Access, LookupFacts } from '../../facts/access-types';
import { nameOf, UNKNOWN, valueAt, type ValueId } from '../../facts/values';
import { append } from '../../graph/collections';
import { Effect } from '../../graph/effects/effect';
import type { Graph } from '../../graph/graph';
import { locatorsOf, type Lookup } from '../../graph/locators/locators';
import { NAMED_AS_SINGLETON } from '../../graph/locators/shared-objects';
import type { ClassNode, Module } from '../../graph/types';
import { judgeOf } from '../classify/judge';
import { camelCase, wordsOf } from '../../source/names';
import { REASONS, type Reason, type ReasonCode } from '../reasons';
import type { LiftableLookup, LiftPlan, SitePlan } from '../types';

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

/** Reading a member of an awilix cradle or a bottle looks like any other read, but it builds the service. */
export function hiddenEffects(graph: Graph, { module }: ClassNode, sites: readonly SitePlan[]): Map<ValueId, Effect> {
  const isOnCradle = ({ receiver = UNKNOWN }: Access): boolean =>
    nameOf(valueAt(module.facts.values, receiver)) === 'cradle';
  const mayMatter = sites.some((it) => it.lookup) || module.facts.accesses.some(isOnCradle);
  const builds = ({ access, container = '' }: Lookup): boolean =>
    access.kind === 'property' && /^the \w+ container$/.test(container);
  const found = mayMatter ? locatorsOf(graph).in(module).filter(builds) : [];
  return new Map(found.map(({ access }) => [access.value, Effect.anything]));
}

function parameterName({ kind, access, subject = '' }: Lookup): string {
  // `TYPES.Mailer`, `'App.Mailer'`, `IMailer` and `MAILER_TOKEN` all stand for a mailer.
  const isToken = kind === 'global' || access.keyValue !== undefined || /\.[A-Z]\w*$/.test(subject);
  const last = subject.split('.').at(-1) ?? '';
  const words = wordsOf(isToken ? last.replace(/^I(?=[A-Z][a-z])|(?<=.)(_TOKEN|Token)$/g, '') : subject);
  const name = camelCase(words.join(' ').toLowerCase());
  return /^\p{L}/u.test(name) ? name : `${kind === 'env' ? 'setting' : 'service'}${name}`;
}

/** Whether `--locators` or `--env` has a parameter to offer for it. */
export function isLiftable({ kind, subject, target, isDefault, callsService }: Lookup): boolean {
  return subject !== undefined && !isDefault && !callsService && (kind !== 'global' || target !== undefined);
}

/** These give what their caller expects, or else `unknown`, for a key that carries no type. */
const INFERRING = /^the (inversify|tsyringe|typedi) container$/;

function infersType({ resolver }: Graph, { container, module, access }: Lookup, { context }: LookupFacts): boolean {
  if (!context || module.facts.types !== 'typescript' || !INFERRING.test(container ?? '')) return false;
  const keys = access.keyValue === undefined ? [] : resolver.resolve(module, access.keyValue);
  return keys.every((it) => it.kind === 'primitive' || (it.kind === 'external' && it.source === 'Symbol'));
}

/** The type that the look-up's place expects, else the one that is expected of the same look-up elsewhere in the class. */
function typeExpectedOf({ facts: owner }: ClassNode, facts: LookupFacts): LookupFacts['variableType'] {
  const written = ({ context, use }: LookupFacts): LookupFacts['variableType'] => {
    const field = use.kind === 'field' && !use.inCollection ? use.name : undefined;
    return context?.type ?? owner.fields.find((it) => field !== undefined && it.name === field)?.type;
  };
  return [facts, ...owner.lookups.filter((it) => it.calleeText === facts.calleeText)].map(written).find(Boolean);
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
    if (!(kind === 'env' ? options.env : options.locators)) return [];
    const inferred = infersType(graph, lookup, facts) ? { type: typeExpectedOf(node, facts) } : undefined;
    return [{ facts, name: parameterName(lookup), kind, inferred }];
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
