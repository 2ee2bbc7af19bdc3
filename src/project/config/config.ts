import path from 'node:path';
import type { z } from 'zod';
import type { configSchema } from './config-schema';
import { statOf } from '../disk';
import { readJsonObject } from '../json-file';

export const CONFIG_FILE = 'unnew.config.json';
export const CONFIG_VERSION = 1;

export type Config = z.output<typeof configSchema>;

/** What an empty file means, spelled out so that a project without one does not pay for loading zod. */
export const DEFAULT_CONFIG: Config = {
  version: CONFIG_VERSION,
  include: [],
  exclude: [],
  entries: [],
  services: [],
  values: [],
};

export function loadConfig(root: string): Config {
  const written = readJsonObject(path.join(root, CONFIG_FILE), CONFIG_FILE);
  if (!written) return DEFAULT_CONFIG;
  const { validateConfig } = require('./config-schema') as typeof import('./config-schema');
  const config = validateConfig(written);
  const fromRoot = (patterns: string[]): string[] => patterns.map((pattern) => relativePattern(root, pattern));
  return { ...config, include: fromRoot(config.include), exclude: fromRoot(config.exclude) };
}

/** An editor's "Copy path" gives the whole path. Otherwise a leading `/` stands for the project's root. */
function relativePattern(root: string, pattern: string): string {
  const [, negation = '', rest = ''] = /^(!?)(.*)$/s.exec(pattern) ?? [];
  const prefix = `${root.replaceAll('\\', '/')}/`;
  const isWhole = rest.replaceAll('\\', '/').startsWith(prefix);
  // With the root at /app, "/app/models" may well mean the folder app/models inside it.
  const meansInside = statOf(path.join(root, prefix)) !== undefined;
  return isWhole && !meansInside ? `${negation}./${rest.slice(prefix.length)}` : pattern;
}
