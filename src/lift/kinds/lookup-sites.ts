// What look-ups in a locator and reads of the environment have in common.
import type { LookupFacts } from '../../facts/access-types';
import type { Graph } from '../../graph/graph';
import { locatorsOf, type Lookup } from '../../graph/locators/locators';
import { isNullObject } from '../../graph/locators/services';
import { NAMED_AS_SINGLETON } from '../../graph/locators/shared-objects';
import type { ClassNode, Module } from '../../graph/types';
import { camelCase, wordsOf } from '../../source/names';
import { judgeOf } from '../classify/judge';
import type { SitePlan } from '../types';
import type { DependencyKind } from './kind';

/** The look-ups of a file. A value that a class keeps for reuse, such as `Range.empty()` or a null object, is no singleton. */
export function lookupsIn(graph: Graph, module: Module): Lookup[] {
  const isValue = ({ kind, access, target, mayBeValue }: Lookup): boolean => {
    if (kind !== 'singleton' && !mayBeValue) return false;
    if (target?.kind === 'class' && isNullObject(target)) return true;
    const isNamedAsShared = kind === 'singleton' && NAMED_AS_SINGLETON.test(access.name ?? '') && !access.returned;
    return !isNamedAsShared && !(target && judgeOf(graph).isService(target));
  };
  return locatorsOf(graph)
    .in(module)
    .filter((it) => !isValue(it));
}

/** After `global.app = new App()` in the class, a parameter for reading it would miss what the class puts there. */
function isSetByOwner({ module, access }: Lookup): boolean {
  const { kind, name, owner } = access;
  return module.facts.accesses.some((it) => it.write && it.kind === kind && it.name === name && it.owner === owner);
}

/** Whether `--locators` or `--env` has a parameter to offer for it. */
export function isLiftable(lookup: Lookup): boolean {
  const { kind, subject, target, isDefault, callsService } = lookup;
  if (subject === undefined || isDefault || callsService) return false;
  return kind !== 'global' || (target !== undefined && !isSetByOwner(lookup));
}

/** The look-ups of a class that can become parameters. */
export function liftableLookups(graph: Graph, node: ClassNode): { lookup: Lookup; facts: LookupFacts }[] {
  if (node.facts.lookups.length === 0) return [];
  const byAccess = new Map(lookupsIn(graph, node.module).map((it) => [it.access, it]));
  return node.facts.lookups.flatMap((facts) => {
    const access = node.module.facts.accesses[facts.access];
    const lookup = access && byAccess.get(access);
    return lookup && isLiftable(lookup) && !facts.needsContext && facts.directive !== 'keep' ? { lookup, facts } : [];
  });
}

/** `smtpHost` for `SMTP_HOST`. A name that would begin with a digit gets the prefix. */
export function nameFromWords(text: string, prefix: string): string {
  const name = camelCase(wordsOf(text).join(' ').toLowerCase());
  return /^\p{L}/u.test(name) ? name : prefix + name;
}

export function siteOfLookup(kind: DependencyKind, owner: ClassNode, facts: LookupFacts, name: string): SitePlan {
  return {
    kind,
    owner,
    facts,
    target: undefined,
    targetName: name,
    evidence: [],
    verdict: 'factory',
    reason: 'per-call',
  };
}
