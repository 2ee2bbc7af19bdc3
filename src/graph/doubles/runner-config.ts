import nodePath from 'node:path';
import { TEST_RUNNERS } from '../../ecosystem/testing';
import type { RunnerConfig } from '../../ecosystem/testing/types';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { memoise } from '../../project/helpers/memoise';
import { baseName, isWithin, joinPath, parentOf } from '../../project/paths';
import { readToolConfig, valueOfData, type ConfigValue } from '../../project/tool-configs/config-value';
import type { Project } from '../../project/types';
import type { Module } from '../types';
import { doublesOfSwitch, keysOf, packageKey } from './calls';
import { isSettingOn, redirectsIn, textsOfSetting, valuesOfSetting, type Redirect } from './runner-settings';
import type { Double } from './types';
import { isFile, namesInFolder } from '../../project/disk';

/** Where a package keeps the config of its runner, beside its package.json. */
const CONFIG_FOLDERS = ['', 'test', 'tests', 'config'];

export interface ConfigFile {
  path: string;
  packageDirectory: string;
  runner: RunnerConfig;
  settings: ConfigValue;
}

/** What the config of the test runners does to every test of a package. */
export function readRunnerConfigs(
  project: Project,
  modules: ReadonlyMap<string, Module>,
): { doubles: Double[]; setUpFiles: Set<string> } {
  const tests = [...modules.values()].filter(({ file }) => file.role === 'test');
  const packages = new Set(tests.flatMap(({ settings }) => [settings.packageDirectory, '']));
  const own = [...packages].flatMap((directory) => configsOf(project, directory));
  const configs = [...own, ...inheritedBy(project, modules, own)];
  const setUpFiles = configs.flatMap((config) =>
    config.runner.setUp.flatMap((name) =>
      textsOfSetting(config.settings, name).flatMap((it) => filesAt(project, config, it)),
    ),
  );
  const switched = configs.flatMap(({ path, runner, settings }) =>
    Object.entries(runner.switches ?? {}).flatMap(([name, action]) =>
      isSettingOn(settings, name) ? doublesOfSwitch(action, path) : [],
    ),
  );
  const redirected = configs.flatMap((config) => redirectsOf(project, modules, config));
  return { doubles: [...switched, ...redirected, ...tests.flatMap(packageMockIn)], setUpFiles: new Set(setUpFiles) };
}

export function configsOf(project: Project, packageDirectory: string): ConfigFile[] {
  const manifestPath = joinPath(packageDirectory, 'package.json');
  const manifest = project.manifestOf(manifestPath);
  const candidates = CONFIG_FOLDERS.map((name) => joinPath(packageDirectory, name)).flatMap((folder) =>
    namesInFolder(nodePath.join(project.root, folder)).map((name) => joinPath(folder, name)),
  );
  return TEST_RUNNERS.flatMap(({ config: runner }) => {
    if (!runner) return [];
    const configs = candidates
      .filter((path) => runner.files.test(baseName(path)) && isFile(nodePath.join(project.root, path)))
      .map((path) => ({ path, settings: readToolConfig(path, project.read(path).text) }));
    const section = runner.manifestKey && manifest[runner.manifestKey];
    if (section) configs.push({ path: manifestPath, settings: valueOfData(section) });
    return configs.map((it) => ({ ...it, packageDirectory, runner }));
  });
}

/** The project's files that these configs take settings from, as a preset or by an import. */
function inheritedBy(project: Project, modules: ReadonlyMap<string, Module>, own: readonly ConfigFile[]): ConfigFile[] {
  const seen = new Set(own.map(({ path, packageDirectory }) => `${packageDirectory} ${path}`));
  const all = [...own];
  for (const config of all) {
    const { preset } = config.runner;
    const named = preset
      ? textsOfSetting(config.settings, preset.setting).flatMap((it) => [it, `${it}/${preset.file}`])
      : [];
    const imported = modules.get(config.path)?.resolutions.flatMap((it) => (it.kind === 'file' ? it.path : [])) ?? [];
    for (const path of [...named.flatMap((it) => filesAt(project, config, it)), ...imported]) {
      const key = `${config.packageDirectory} ${path}`;
      if (!seen.has(key)) all.push({ ...config, path, settings: readToolConfig(path, project.read(path).text) });
      seen.add(key);
    }
  }
  return all.slice(own.length);
}

/** The files that a path in a config may mean, from each folder that could be its root. */
function filesAt(project: Project, { path, packageDirectory, settings }: ConfigFile, target: string): string[] {
  const folder = parentOf(path);
  const roots = [...textsOfSetting(settings, 'rootDir').map((it) => joinPath(folder, it)), folder, packageDirectory];
  return roots.flatMap((root) => {
    const resolution = project.resolve(
      'package.json',
      `./${joinPath(root, target.replace('<rootDir>', '.'))}`,
      'require',
    );
    return resolution.kind === 'file' ? resolution.path : [];
  });
}

/** What an entry makes of a specifier. Undefined if it does not match. */
function redirected({ from, to = '' }: Redirect, by: 'pattern' | 'prefix', specifier: string): string | undefined {
  if (by === 'prefix' && typeof from === 'string') {
    const hasPrefix = `${specifier}/`.startsWith(from.replace(/\/?$/, '/'));
    return hasPrefix ? joinPath(to, specifier.slice(from.length)) : undefined;
  }
  const match = patternOf(from)?.exec(specifier);
  if (!match) return undefined;
  // A pattern replaces the whole specifier, and a prefix only itself.
  if (by === 'pattern') return to.replace(/\$(\d+)/g, (_, group: string) => match[Number(group)] ?? '');
  return specifier.replace(from, `${to}${match[0].endsWith('/') ? '/' : ''}`);
}

const patternOf = memoise((from: string | RegExp) => unlessThrown(() => new RegExp(from)));

/** The modules for which some import gets another. An entry that leads where the import leads anyway is only an alias. */
function replacedBy(
  project: Project,
  modules: ReadonlyMap<string, Module>,
  config: ConfigFile,
  redirects: readonly Redirect[],
  by: 'pattern' | 'prefix',
): string[] {
  const replaced = new Set<string>();
  for (const { path, facts, resolutions, file } of redirects.length > 0 ? modules.values() : []) {
    if (file.role === 'test' || !isWithin(config.packageDirectory, path)) continue;
    for (const [index, { specifier, kind, typeOnly }] of facts.imports.entries()) {
      const entry = typeOnly ? undefined : redirects.find((it) => redirected(it, by, specifier) !== undefined);
      const [real] = entry && resolutions[index] ? keysOf(resolutions[index]) : [];
      if (!entry || real === undefined) continue;
      const target = entry.to === undefined ? undefined : redirected(entry, by, specifier);
      const reached =
        target === undefined
          ? []
          : [...filesAt(project, config, target), ...keysOf(project.resolve(path, target, kind))];
      if (!reached.includes(real)) replaced.add(real);
    }
  }
  return [...replaced];
}

function redirectsOf(project: Project, modules: ReadonlyMap<string, Module>, config: ConfigFile): Double[] {
  const { path: file, runner, settings } = config;
  return Object.entries(runner.redirects ?? {}).flatMap(([name, by]) =>
    valuesOfSetting(settings, name).flatMap((value): Double[] => {
      const redirects = redirectsIn(value, runner.aliasHelpers ?? []);
      const isKnown = redirects.every((it) => it !== undefined);
      const targets = isKnown ? replacedBy(project, modules, config, redirects, by) : 'any';
      return targets === 'any' || targets.length > 0 ? [{ kind: 'redirect', file, targets }] : [];
    }),
  );
}

/** `__mocks__/pg.js` stands in for the package `pg` in every test. */
function packageMockIn({ path }: Module): Double[] {
  return TEST_RUNNERS.flatMap(({ packageMocks }): Double[] => {
    const [, name] = packageMocks ? `/${path}`.split(`/${packageMocks}/`) : [];
    return name ? [{ kind: 'mock', file: path, targets: [packageKey(name.replace(/(\/index)?\.\w+$/, ''))] }] : [];
  });
}
