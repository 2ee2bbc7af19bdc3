import { isJsonObject, readJsonObject } from '../../project/json-file';
import { UserError } from '../../project/user-error';
import type { BaselineEntry } from './baseline';
import { printable } from '../wording';

export const BASELINE_FILE = 'unnew.baseline.json';
const BASELINE_VERSION = 1;

/** Undefined if there is no such file. `name` is the file as errors call it. */
export function readBaseline(absolute: string, name: string): BaselineEntry[] | undefined {
  const written = readJsonObject(absolute, name);
  if (!written) return undefined;
  const { version, findings } = written;
  if (typeof version === 'number' && version > BASELINE_VERSION) {
    throw new UserError(`${name}: version ${version} was written by a newer unnew; upgrade to read it`);
  }
  if (version !== BASELINE_VERSION || !Array.isArray(findings)) {
    throw new UserError(`${name}: not a baseline; expected "version": ${BASELINE_VERSION} and a list of "findings"`);
  }
  return findings.map((entry: unknown, index) => {
    if (isEntry(entry)) return entry;
    throw new UserError(`${name}: findings[${index}] needs a file, rule, owner, subject and count`);
  });
}

/** The later rules that the baseline was written with. One from the first release lists none. */
export function readBaselineRules(absolute: string, name: string): string[] {
  const { rules = [] } = readJsonObject(absolute, name) ?? {};
  if (Array.isArray(rules) && rules.every((it) => typeof it === 'string')) return rules;
  throw new UserError(`${name}: "rules" must be a list of rule names`);
}

function isEntry(value: unknown): value is BaselineEntry {
  if (!isJsonObject(value)) return false;
  const { file, rule, owner, subject, count } = value;
  const texts = [file, rule, subject, owner === null ? '' : owner];
  return texts.every((text) => typeof text === 'string') && Number.isInteger(count) && Number(count) > 0;
}

/** One entry to a line, so that changes review and merge well. */
export function formatBaseline(entries: readonly BaselineEntry[], rules: readonly string[] = []): string {
  const listed =
    rules.length > 0 ? `\n  "rules": [${rules.map((it) => printable(JSON.stringify(it))).join(', ')}],` : '';
  const lines = entries.map((entry) => `\n    ${printable(JSON.stringify(entry))}`);
  return `{\n  "version": ${BASELINE_VERSION},${listed}\n  "findings": [${lines.join(',')}${lines.length > 0 ? '\n  ' : ''}]\n}\n`;
}
