import path from 'node:path';
import type { z } from 'zod';
import type { configSchema } from './config-schema';
import { readJsonObject } from './json-file';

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
  return validateConfig(written);
}
