import path from 'node:path';
import { CONFIG_FILE, type Config } from './config';
import { statOf, textOnDisk } from '../disk';
import { fixedPartOf, matchGlob } from '../globs';
import { isWithin } from '../paths';

/** Settings that are valid and yet do nothing. `listed` are the project's files of every type. */
export function configWarnings(root: string, config: Config, listed: readonly string[]): string[] {
  const patterns = (['include', 'exclude'] as const).flatMap((key) =>
    config[key]
      .filter(
        (pattern) => !listed.some(matchGlob(pattern)) && !(key === 'exclude' && isNeverRead(root, pattern, listed)),
      )
      .map((pattern) => `"${key}" has ${JSON.stringify(pattern)}, which matches no file.${hintFor(pattern, listed)}`),
  );
  const keys = repeatedKeys(textOnDisk(path.join(root, CONFIG_FILE)) ?? '');
  const repeats = keys.map((key) => `${JSON.stringify(key)} is written twice, and only the last counts.`);
  return [...patterns, ...repeats].map((warning) => `${CONFIG_FILE}: ${warning}`);
}

/** To exclude build output or installed packages is needless, but no mistake. */
function isNeverRead(root: string, pattern: string, listed: readonly string[]): boolean {
  if (/(^|[\\/])node_modules([\\/]|$)/.test(pattern)) return true;
  const folder = fixedPartOf(pattern);
  const isInside = folder !== '' && !folder.startsWith('..');
  const hasListed = listed.some((file) => isWithin(folder.toLowerCase(), file.toLowerCase()));
  return isInside && !hasListed && statOf(path.join(root, folder)) !== undefined;
}

function hintFor(pattern: string, listed: readonly string[]): string {
  const trimmed = pattern.trim();
  const anywhere = trimmed.replace(/^(!?)(\.?\/)?/, '$1**/');
  const meant = [trimmed, anywhere].find((candidate) => listed.some(matchGlob(candidate)));
  if (meant !== undefined) return ` Did you mean ${JSON.stringify(meant)}?`;
  const matchesInLowerCase = matchGlob(trimmed.toLowerCase());
  return listed.some((file) => matchesInLowerCase(file.toLowerCase())) ? ' Letter case counts.' : '';
}

function repeatedKeys(text: string): string[] {
  if (text === '') return [];
  const { visit } = require('jsonc-parser') as typeof import('jsonc-parser');
  const seen = new Set<string>();
  const repeated = new Set<string>();
  visit(text, {
    onObjectProperty(name, _offset, _length, _line, _column, pathOf) {
      const keyPath = [...pathOf(), name];
      const isInRepeated = keyPath.some((_, end) => repeated.has(keyPath.slice(0, end).join('.')));
      if (seen.has(JSON.stringify(keyPath)) && !isInRepeated) repeated.add(keyPath.join('.'));
      seen.add(JSON.stringify(keyPath));
    },
  });
  return [...repeated];
}
