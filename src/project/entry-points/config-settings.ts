import path from 'node:path';
import { parseYaml } from '../config-code';
import { textOnDisk } from '../disk';
import { readJsonObjectIfValid } from '../json-file';

/** One string in a config file. */
export interface Setting {
  /** The keys that lead to it. A position in a list is a key too. */
  keys: readonly string[];
  value: string;
  /** The code worked it out from `__dirname`, so it is a project path and not relative to anything. */
  isProjectPath?: true;
}

/** `.babelrc` and the like, which most often hold JSON. */
export const RC_FILE = /(^|\/)\.\w+rc$/;

/** Guards against YAML whose aliases refer to themselves. */
const MAX_DEPTH = 32;

/** The strings in a JSON, YAML, TOML or JavaScript config. Nothing is run, and a damaged file gives none. */
export function settingsIn(root: string, file: string): Setting[] {
  const absolute = path.join(root, file);
  if (/\.jsonc?$/.test(file) || RC_FILE.test(file)) return flatten(readJsonObjectIfValid(absolute), []);
  const text = textOnDisk(absolute) ?? '';
  try {
    if (file.endsWith('.toml')) return flatten((require('smol-toml') as typeof import('smol-toml')).parse(text), []);
    if (/\.ya?ml$/.test(file)) return flatten(parseYaml(text), []);
    return (require('./settings-in-code') as typeof import('./settings-in-code')).settingsInCode(file, text);
  } catch {
    return [];
  }
}

function flatten(value: unknown, keys: readonly string[]): Setting[] {
  if (typeof value === 'string') return [{ keys, value }];
  if (typeof value !== 'object' || value === null || keys.length > MAX_DEPTH) return [];
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, [...keys, key]));
}

/** Whether a setting is at or below a dotted key, such as `build.*.entry`, or `^main` for one at the top. */
export function isUnder({ keys }: Setting, pattern: string): boolean {
  const wanted = pattern.replace(/^\^/, '').split('.');
  const startsAt = (at: number): boolean =>
    at + wanted.length <= keys.length && wanted.every((key, offset) => key === '*' || key === keys[at + offset]);
  return pattern.startsWith('^') ? startsAt(0) : keys.some((_, at) => startsAt(at));
}

/** The setting of this name beside or above another, or else under a `Globals` section. */
export function settingNear(settings: readonly Setting[], { keys }: Setting, name: string): Setting | undefined {
  const named = settings.filter((it) => it.keys.at(-1) === name);
  const isAround = (other: Setting): boolean => {
    // SAM keeps `CodeUri` under a function's `Properties`, and the bundler's entries under its `Metadata`.
    const holder = other.keys.slice(0, other.keys.at(-2) === 'Properties' ? -2 : -1);
    return holder.every((key, at) => key === keys[at]);
  };
  const innermost = named.filter(isAround).sort((a, b) => b.keys.length - a.keys.length)[0];
  return innermost ?? named.find((it) => it.keys[0] === 'Globals');
}
