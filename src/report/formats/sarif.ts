import { createHash } from 'node:crypto';
import type { Location, Log, ReportingDescriptor, Result } from 'sarif';
import { groupBy } from '../collections';
import { fingerprint } from '../fingerprint';
import type { Report, ReportFinding } from '../types';
import { printable } from '../wording';
import { renderJson } from './json';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

export function renderSarif({ findings, skipped }: Pick<Report, 'findings' | 'skipped'>): string {
  const byRule = groupBy(findings, ({ rule }) => rule);
  const rules = [...byRule.keys()].sort();
  const notifications = skipped.map(({ file, line, reason }) => ({
    level: 'warning' as const,
    message: { text: plainText(`Skipped: ${reason}`) },
    locations: [locationOf(file, line === null ? undefined : { startLine: line })],
  }));
  const log: Log = {
    $schema: SCHEMA,
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'unnew', rules: rules.map(describeRule) } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results: resultsOf(findings, rules),
      },
    ],
  };
  return renderJson(log);
}

function describeRule(id: string): ReportingDescriptor {
  return { id, shortDescription: { text: id.charAt(0).toUpperCase() + id.slice(1).replaceAll('-', ' ') } };
}

function resultsOf(findings: readonly ReportFinding[], rules: string[]): Result[] {
  const occurrences = new Map<string, number>();
  return findings.map((finding) => {
    const hash = createHash('sha256').update(fingerprint(finding)).digest('hex').slice(0, 32);
    const occurrence = (occurrences.get(hash) ?? 0) + 1;
    occurrences.set(hash, occurrence);
    return {
      ruleId: finding.rule,
      ruleIndex: rules.indexOf(finding.rule),
      level: 'warning',
      message: { text: plainText(`${finding.message} ${finding.remedy}`) },
      locations: [locationOf(finding.file, { startLine: finding.line, startColumn: finding.column })],
      partialFingerprints: { 'unnew/v1': `${hash}:${occurrence}` },
    };
  });
}

function locationOf(file: string, region: { startLine: number; startColumn?: number } | undefined): Location {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } };
}

/** In a SARIF message, square brackets make a link and braces a placeholder. */
function plainText(text: string): string {
  return printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');
}
