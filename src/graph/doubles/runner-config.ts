import nodePath from 'node:path';
import { TEST_RUNNERS } from '../../ecosystem/testing';
import type { RunnerConfig } from '../../ecosystem/testing/types';
import { readJsonObjectIfValid } from '../../project/json-file';
import { baseName, isWithin, joinPath, parentOf } from '../../project/paths';
import type { Project } from '../../project/types';
import type { Module } from '../types';
import { doublesOfSwitch, keysOf, packageKey } from './calls';
import { compiled, RunnerSettings, type Redirect } from './runner-settings';
import type { Double } from './types';
import { isFile, namesInFolder } from '../../project/disk';

/** Where a package keeps the config of its runner, beside its package.json. */
const CONFIG_FOLDERS = ['', 'test', 'tests', 'config'];

export interface ConfigFile {
  path: string;
  packageDirectory: string;
  runner: RunnerConfig;
  settings: RunnerSettings;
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
    config.runner.setUp.flatMap((name) => config.settings.strings(name).flatMap((it) => filesAt(project, config, it))),
  );
  const switched = configs.flatMap(({ path, runner, settings }) =>
    Object.entries(runner.switches ?? {}).flatMap(([name, action]) =>
      settings.isOn(name) ? doublesOfSwitch(action, path) : [],
    ),
  );
  const redirected = configs.flatMap((config) => redirectsOf(project, modules, config));
  return { doubles: [...switched, ...redirected, ...tests.flatMap(packageMockIn)], setUpFiles: new Set(setUpFiles) };
}

export function configsOf(project: Project, packageDirectory: string): ConfigFile[] {
  const manifestPath = joinPath(packageDirectory, 'package.json');
  const manifest = readJsonObjectIfValid(nodePath.join(project.root, manifestPath)) ?? {};
  const candidates = CONFIG_FOLDERS.map((name) => joinPath(packageDirectory, name)).flatMap((folder) =>
    namesInFolder(nodePath.join(project.root, folder)).map((name) => joinPath(folder, name)),
  );
  return TEST_RUNNERS.flatMap(({ config: runner }) => {
    if (!runner) return [];
    const texts = candidates
      .filter((path) => runner.files.test(baseName(path)) && isFile(nodePath.join(project.root, path)))
      .map((path): [string, string] => [path, project.read(path).text]);
    const section = runner.manifestKey && manifest[runner.manifestKey];
    if (section) texts.push([manifestPath, JSON.stringify(section)]);
    return texts.map(([path, text]) => ({ path, packageDirectory, runner, settings: new RunnerSettings(path, text) }));
  });
}

/** The project's files that these configs take settings from, as a preset or by an import. */
function inheritedBy(project: Project, modules: ReadonlyMap<string, Module>, own: readonly ConfigFile[]): ConfigFile[] {
  const seen = new Set(own.map(({ path, packageDirectory }) => `${packageDirectory} ${path}`));
  const all = [...own];
  for (const config of all) {
    const { preset } = config.runner;
    const named = preset ? config.settings.strings(preset.setting).flatMap((it) => [it, `${it}/${preset.file}`]) : [];
    const imported = modules.get(config.path)?.resolutions.flatMap((it) => (it.kind === 'file' ? it.path : [])) ?? [];
    for (const path of [...named.flatMap((it) => filesAt(project, config, it)), ...imported]) {
      const key = `${config.packageDirectory} ${path}`;
      if (!seen.has(key)) all.push({ ...config, path, settings: new RunnerSettings(path, project.read(path).text) });
      seen.add(key);
    }
  }
  return all.slice(own.length);
}

/** The files that a path in a config may mean, from each folder that could be its root. */
function filesAt(project: Project, { path, packageDirectory, settings }: ConfigFile, target: string): string[] {
  const folder = parentOf(path);
  const roots = [...settings.strings('rootDir').map((it) => joinPath(folder, it)), folder, packageDirectory];
  return roots.flatMap((root) => {
    const resolution = project.resolve(
      'package.json',
      `./${joinPath(root, target.replace('<rootDir>', '.'))}`,
      'require',
    );
    return resolution.kind === 'file' ? resolution.path : [];
  });
}

/** What the first matching entry makes of a specifier. */
function redirecting(
  redirects: readonly Redirect[],
  by: 'pattern' | 'prefix',
): (specifier: string) => string | undefined {
  const rules = redirects.map(({ from, to }) => {
    const pattern = typeof from !== 'string' ? from : by === 'pattern' ? compiled(from) : undefined;
    const target = to.filter((it) => it !== '').join('/');
    return (specifier: string): string | undefined => {
      const match = pattern?.exec(specifier);
      // A pattern replaces the whole specifier, and a prefix only itself.
      if (match && by === 'pattern')
        return target.replace(/\$(\d+)/g, (_, group: string) => match[Number(group)] ?? '');
      if (match && pattern) return specifier.replace(pattern, `${target}${match[0].endsWith('/') ? '/' : ''}`);
      const hasPrefix =
        by === 'prefix' && typeof from === 'string' && `${specifier}/`.startsWith(from.replace(/\/?$/, '/'));
      return hasPrefix ? joinPath(target, specifier.slice(from.length)) : undefined;
    };
  });
  return (specifier) => rules.map((rule) => rule(specifier)).find((it) => it !== undefined);
}

/** An entry that leads where the import leads anyway is only an alias. */
function redirectsOf(project: Project, modules: ReadonlyMap<string, Module>, config: ConfigFile): Double[] {
  const { path: file, runner, settings, packageDirectory } = config;
  return Object.entries(runner.redirects ?? {}).flatMap(([name, by]): Double[] => {
    const redirects = settings.redirects(name, runner.aliasHelpers ?? []);
    if (!redirects) return [{ kind: 'redirect', file, targets: 'any' }];
    if (redirects.length === 0) return [];
    const redirect = redirecting(redirects, by);
    const targets = new Set<string>();
    for (const { path, facts, resolutions, file: source } of modules.values()) {
      if (source.role === 'test' || !isWithin(packageDirectory, path)) continue;
      for (const [index, { specifier, kind, typeOnly }] of facts.imports.entries()) {
        const [target, resolution] = [typeOnly ? undefined : redirect(specifier), resolutions[index]];
        const [real] = target !== undefined && resolution ? keysOf(resolution) : [];
        if (target === undefined || real === undefined) continue;
        const reached = [...filesAt(project, config, target), ...keysOf(project.resolve(path, target, kind))];
        if (!reached.includes(real)) targets.add(real);
      }
    }
    return targets.size > 0 ? [{ kind: 'redirect', file, targets: [...targets] }] : [];
  });
}

/** `__mocks__/pg.js` stands in for the package `pg` in every test. */
function packageMockIn({ path }: Module): Double[] {
  return TEST_RUNNERS.flatMap(({ packageMocks }): Double[] => {
    const [, name] = packageMocks ? `/${path}`.split(`/${packageMocks}/`) : [];
    return name ? [{ kind: 'mock', file: path, targets: [packageKey(name.replace(/(\/index)?\.\w+$/, ''))] }] : [];
  });
}
