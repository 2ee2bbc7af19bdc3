import { createHash } from 'node:crypto';
import type { Location, Log, Region, ReportingDescriptor, Result } from 'sarif';
import { VERSION } from '../../project/version';
import { fingerprint } from '../baseline/fingerprint';
import { guideTo } from '../rule-guides';
import type { Report, ReportFinding } from '../types';
import { printable } from '../wording';
import { renderJson } from './json';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

export function renderSarif({ findings, skipped }: Pick<Report, 'findings' | 'skipped'>): string {
  const rules = [...new Set(findings.map(({ rule }) => rule))].sort();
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
        tool: { driver: { name: 'unnew', version: VERSION, rules: rules.map(describeRule) } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results: resultsOf(findings, rules),
      },
    ],
  };
  return renderJson(log);
}

function describeRule(id: string): ReportingDescriptor {
  const title = id.charAt(0).toUpperCase() + id.slice(1).replaceAll('-', ' ');
  const { finds, help } = guideTo(id);
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: finds },
    help: { text: help },
    defaultConfiguration: { level: 'warning' },
    properties: { tags: ['maintainability'] },
  };
}

function resultsOf(findings: readonly ReportFinding[], rules: string[]): Result[] {
  const occurrences = new Map<string, number>();
  return findings.map((finding) => {
    const { file, line: startLine, column: startColumn, endLine, endColumn } = finding;
    const hash = createHash('sha256').update(fingerprint(finding)).digest('hex').slice(0, 32);
    const occurrence = (occurrences.get(hash) ?? 0) + 1;
    occurrences.set(hash, occurrence);
    return {
      ruleId: finding.rule,
      ruleIndex: rules.indexOf(finding.rule),
      level: 'warning',
      message: { text: plainText(`${finding.message} ${finding.remedy}`) },
      locations: [locationOf(file, { startLine, startColumn, endLine, endColumn })],
      partialFingerprints: { 'unnew/v1': `${hash}:${occurrence}` },
    };
  });
}

function locationOf(file: string, region: Region | undefined): Location {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } };
}

/** In a SARIF message, square brackets make a link and braces a placeholder. */
function plainText(text: string): string {
  return printable(text)
    .replace(/[\\[\]]/g, '\\$&')
    .replace(/[{}]/g, '$&$&');
}
