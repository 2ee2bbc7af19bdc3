// What another tool's config holds, be it data or code. Nothing is run.
import type * as t from '@babel/types';
import { unlessThrown } from '../helpers/unless-thrown';
import { parseJson } from '../json-file';

export type ConfigValue =
  | ConfigText
  | { kind: 'literal'; value: unknown }
  | { kind: 'object' | 'list'; members: ConfigMember[] }
  /** The two sides of a condition. */
  | { kind: 'either'; options: ConfigValue[] }
  /** Only running `node` would tell. `parts` are what it is computed from, such as the arguments of a call. */
  | { kind: 'unknown'; node?: t.Node; parts: ConfigValue[] };

export interface ConfigText {
  kind: 'text';
  value: string;
  /** The code built it from `__dirname`, so it is a path that starts at the config's own folder and nowhere else. */
  isFromOwnFolder?: true;
}

export interface ConfigMember {
  /** In a list, the position. Undefined for a spread, and for a computed key that is unknown. */
  key: string | undefined;
  value: ConfigValue;
  isSpread?: true;
}

export const UNKNOWN_SETTING: ConfigValue = { kind: 'unknown', parts: [] };

/** `.babelrc` and the like, which most often hold JSON. */
export const RC_FILE = /(^|\/)\.\w+rc$/;

/** Guards against YAML whose aliases refer to themselves. */
const MAX_DEPTH = 32;

/** A damaged file holds nothing, as its tool cannot read it either. */
export function readToolConfig(path: string, text: string): ConfigValue {
  return unlessThrown(() => parseToolConfig(path, text)) ?? valueOfData({});
}

function parseToolConfig(path: string, text: string): ConfigValue {
  if (/\.jsonc?$/.test(path) || RC_FILE.test(path)) return valueOfData(parseJson(text, path));
  if (path.endsWith('.toml')) return valueOfData((require('smol-toml') as typeof import('smol-toml')).parse(text));
  if (/\.ya?ml$/.test(path)) {
    // A tag of the tool's own, such as CloudFormation's `!Ref`, must not stop the reading.
    const options = { logLevel: 'silent', merge: true, uniqueKeys: false } as const;
    return valueOfData((require('yaml') as typeof import('yaml')).parse(text, options));
  }
  const { ConfigCode } = require('./config-code') as typeof import('./config-code');
  return new ConfigCode(path, text).allSettings();
}

export function valueOfData(data: unknown, depth = 0): ConfigValue {
  if (typeof data === 'string') return { kind: 'text', value: data };
  if (typeof data !== 'object' || data === null) return { kind: 'literal', value: data };
  if (depth > MAX_DEPTH) return UNKNOWN_SETTING;
  const members = Object.entries(data).map(([key, inner]) => ({ key, value: valueOfData(inner, depth + 1) }));
  return { kind: Array.isArray(data) ? 'list' : 'object', members };
}

/** The members of an object or a list, or the sides of a condition. */
export function valuesInside(value: ConfigValue): ConfigValue[] {
  if (value.kind === 'either') return value.options;
  return 'members' in value ? value.members.map((it) => it.value) : [];
}
