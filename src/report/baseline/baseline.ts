import { compareText, groupBy } from '../../project/helpers/collections';
import { indexCycles } from '../cycles';
import type { Report, ReportFinding } from '../types';
import { fingerprint, type FindingIdentity } from './fingerprint';

/** Findings that were accepted: `count` of them alike. */
export interface BaselineEntry extends FindingIdentity {
  count: number;
}

export interface Comparison {
  /** The findings that the baseline does not cover. */
  fresh: ReportFinding[];
  known: number;
  /** Accepted findings that are gone. */
  fixed: number;
}

/** Whether this run looked at a file. It can say nothing about the entries of one that it did not. */
export type WasChecked = (file: string) => boolean;

export function compareWithBaseline(
  findings: readonly ReportFinding[],
  baseline: readonly BaselineEntry[],
  wasChecked: WasChecked,
  cycles: Report['cycles'] = [],
): Comparison {
  const unused = baseline.filter(({ file }) => wasChecked(file)).map((entry) => ({ ...entry }));
  const inPlace = useUp(findings, unused, fingerprint);
  // A class that moved to another file takes its entries along. Code outside a class has no name to be followed by.
  const moved = useUp(inPlace, unused, (finding) =>
    fingerprint(finding.owner === null ? finding : { ...finding, file: '' }),
  );
  const keyOf = keyThroughLift(cycles);
  // An interface may split an accepted tangle in two, and neither part is new.
  const tangles = new Set(baseline.filter(({ rule }) => rule === 'dependency-cycle').map(keyOf));
  const isPartOfTangle = (finding: ReportFinding): boolean =>
    finding.rule === 'dependency-cycle' && tangles.has(keyOf(finding));
  const fresh = useUp(moved, unused, keyOf).filter((finding) => !isPartOfTangle(finding));
  return { fresh, known: findings.length - fresh.length, fixed: unused.reduce((sum, { count }) => sum + count, 0) };
}

/** Lifting can turn a finding of these rules into a `concrete-dependency` one, as the new parameter is typed as a class. */
const TIED_TO_A_CLASS = ['hidden-construction', 'singleton-access', 'shared-import', 'service-locator'];

/** A key that a finding keeps through `migrate`, which may change its rule, or the edge of a cycle that it names. */
function keyThroughLift(cycles: Report['cycles']): (finding: FindingIdentity) => string {
  const cycleOf = indexCycles(cycles);
  return (finding) => {
    const { rule, file, owner, subject } = finding;
    const cycle = rule === 'dependency-cycle' ? cycleOf.get(`${file}#${owner}`) : undefined;
    if (cycle !== undefined) return `cycle ${cycle}`;
    const isAccepted = 'count' in finding && TIED_TO_A_CLASS.includes(rule);
    if (!isAccepted && rule !== 'concrete-dependency') return fingerprint(finding);
    return fingerprint({ rule: 'concrete-dependency', file, owner, subject: subject.toLowerCase() });
  };
}

/** Sets each finding against an entry with the same key, and returns those for which none is left. */
function useUp(
  findings: readonly ReportFinding[],
  entries: BaselineEntry[],
  keyOf: (finding: FindingIdentity) => string,
): ReportFinding[] {
  const byKey = groupBy(entries, keyOf);
  return findings.filter((finding) => {
    const entry = byKey.get(keyOf(finding))?.find(({ count }) => count > 0);
    if (entry) entry.count--;
    return !entry;
  });
}

export function updatedBaseline(
  findings: readonly ReportFinding[],
  baseline: readonly BaselineEntry[],
  wasChecked: WasChecked,
): BaselineEntry[] {
  const current = [...groupBy(findings, fingerprint).values()].map((alike) => {
    const { file, rule, owner, subject } = alike[0];
    return { file, rule, owner, subject, count: alike.length };
  });
  return [...baseline.filter(({ file }) => !wasChecked(file)), ...current].sort((a, b) =>
    compareText(fingerprint(a), fingerprint(b)),
  );
}
