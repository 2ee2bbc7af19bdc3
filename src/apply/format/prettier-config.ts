import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import type * as Prettier from 'prettier';
import { isFile } from '../../project/disk';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { isJsonObject, parseJson } from '../../project/json-file';
import { absoluteFoldersFrom, toProjectPath } from '../../project/paths';

type Settings = Record<string, unknown>;

const CODE_ENDINGS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
/** These count only if they have a `prettier` key. */
const MANIFESTS = ['package.json', 'package.yaml'];
/** How many shared configs may extend one another. It ends a loop. */
const LONGEST_CHAIN = 10;
/** In Prettier's order of precedence. */
const CONFIG_NAMES = [
  ...MANIFESTS,
  '.prettierrc',
  ...['json', 'yml', 'yaml', 'json5'].map((ending) => `.prettierrc.${ending}`),
  ...CODE_ENDINGS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  '.prettierrc.toml',
];

/** Everything else is dropped, above all `plugins` and a `parser` that is a path. */
const LAYOUT_OPTIONS = new Set([
  'arrowParens',
  'bracketSameLine',
  'bracketSpacing',
  'embeddedLanguageFormatting',
  'endOfLine',
  'experimentalOperatorPosition',
  'experimentalTernaries',
  'jsxBracketSameLine',
  'jsxSingleQuote',
  'objectWrap',
  'printWidth',
  'quoteProps',
  'requirePragma',
  'semi',
  'singleAttributePerLine',
  'singleQuote',
  'tabWidth',
  'trailingComma',
  'useTabs',
]);
const BUILT_IN_PARSERS = new Set<unknown>(['babel', 'babel-flow', 'babel-ts', 'flow', 'typescript']);

/** Our own manifest has no `prettier` key. Given as the config, it keeps Prettier from searching for one. */
const NO_CONFIG = path.join(__dirname, '../../../package.json');

/** The nearest config file from `directory` upwards. Like Prettier, it does not stop at the project's root. */
export function findConfig(directory: string): string | undefined {
  return absoluteFoldersFrom(directory)
    .flatMap((folder) => CONFIG_NAMES.map((name) => path.join(folder, name)))
    .find(isConfig);
}

function isConfig(file: string): boolean {
  if (!isFile(file)) return false;
  return !MANIFESTS.includes(path.basename(file)) || Boolean(dataIn(file));
}

/** The options for `file`, or undefined if they cannot be known without running code. */
export async function optionsFor(
  prettier: typeof Prettier,
  file: string,
  config: string | undefined,
): Promise<Prettier.Options | undefined> {
  const resolve = (from: string): Promise<Settings | null> =>
    prettier.resolveConfig(file, { config: from, editorconfig: true, useCache: false });
  if (config === undefined) return layoutOnly({ ...(await resolve(NO_CONFIG)) });
  const data = followShared(dataIn(config), config, 0);
  if (isJsonObject(data)) return layoutOnly({ ...(await resolve(NO_CONFIG)), ...withOverrides(data, config, file) });
  return isOtherMapping(config) ? layoutOnly({ ...(await resolve(config)) }) : undefined;
}

function textOf(file: string): string {
  return fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
}

function isCode(file: string): boolean {
  return CODE_ENDINGS.includes(path.extname(file).slice(1));
}

/** Undefined if it cannot be read, or only by running it. */
function dataIn(file: string, depth = 0): unknown {
  const name = path.basename(file);
  if (isCode(file)) {
    const { staticExportOf } = require('./static-export') as typeof import('./static-export');
    return staticExportOf(textOf(file), (specifier) => followShared(specifier, file, depth));
  }
  const isYaml = /\.ya?ml$/.test(name);
  const json = isYaml ? undefined : unlessThrown(() => parseJson(textOf(file), name));
  const data = json ?? (isYaml || name === '.prettierrc' ? yamlIn(textOf(file)) : undefined);
  return MANIFESTS.includes(name) && isJsonObject(data) ? data.prettier : data;
}

function yamlIn(text: string): unknown {
  return unlessThrown(() => (require('yaml') as typeof import('yaml')).parse(text, { logLevel: 'error' }) ?? {});
}

/** A config that is a string names a shared one, which Prettier would load as a module. */
function followShared(data: unknown, config: string, depth: number): unknown {
  if (typeof data !== 'string') return data;
  if (depth >= LONGEST_CHAIN) return undefined;
  return unlessThrown(() => dataIn(require.resolve(data, { paths: [path.dirname(config)] }), depth + 1));
}

/** JSON5 or TOML that Prettier may read for us, because it plainly is a mapping and not a module's name. */
function isOtherMapping(config: string): boolean {
  if (!config.endsWith('.json5')) return config.endsWith('.toml');
  const lines = textOf(config).split(/\r\n?|[\n\u2028\u2029]/);
  return /^\s*\{/.test(lines.find((line) => !/^\s*(\/\/.*)?$/.test(line)) ?? '');
}

function withOverrides(settings: Settings, config: string, file: string): Settings {
  const relative = toProjectPath(path.dirname(config), file);
  const matches = (globs: unknown): boolean =>
    [globs]
      .flat()
      .some(
        (glob) =>
          typeof glob === 'string' && picomatch.isMatch(relative, glob, { dot: true, basename: !glob.includes('/') }),
      );
  const overrides = [settings.overrides].flat().filter(isJsonObject);
  const applying = overrides.filter(({ files, excludeFiles }) => matches(files) && !matches(excludeFiles));
  return Object.assign({}, settings, ...applying.map(({ options }) => options)) as Settings;
}

function layoutOnly(settings: Settings): Prettier.Options {
  return Object.fromEntries(
    Object.entries(settings).filter(([key, value]) =>
      key === 'parser' ? BUILT_IN_PARSERS.has(value) : LAYOUT_OPTIONS.has(key),
    ),
  );
}
