import type { ReportFinding } from '../types';

/** What makes a finding the same one later. It has no line, so code can move. */
export type FindingIdentity = Pick<ReportFinding, 'rule' | 'file' | 'owner' | 'subject'>;

export function fingerprint({ file, rule, owner, subject }: FindingIdentity): string {
  return JSON.stringify([file, rule, owner, subject]);
}
