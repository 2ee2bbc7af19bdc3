import type { Coupling, ReportFinding } from '../types';

/**
 * How hard the class is to test, times how much rests on it. The root and the logarithm keep one long chain or one
 * popular base class from drowning out everything else.
 */
export function scoreOf({ before, fanIn }: Coupling, findings: number): number {
  // Hidden dependencies that only come from a base class are fixed there.
  if (before.hardWired + findings === 0) return 0;
  const difficulty = before.hardWired + Math.sqrt(before.hidden) + 3 * before.reaches.length + findings;
  return Math.round(10 * difficulty * (1 + Math.log2(1 + fanIn))) / 10;
}

/** A finding counts once however often it is repeated, and a `new` is counted already as hard-wired. */
export function problemsAmong(findings: readonly ReportFinding[]): number {
  const others = findings.filter(({ rule }) => rule !== 'hidden-construction');
  return new Set(others.map(({ rule, subject }) => `${rule} ${subject}`)).size;
}
