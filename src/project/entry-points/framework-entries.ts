import type { EntryRole, EntrySource, Framework, NamedBySetting } from '../../ecosystem/framework';
import { FRAMEWORKS } from '../../ecosystem/framework-list';
import { sourceCandidates } from '../discovery/build-output';
import { isSourceName } from '../discovery/file-kinds';
import { matchGlobs } from '../globs';
import { isJsonObject } from '../json-file';
import { memoise } from '../helpers/memoise';
import type { Package } from '../resolution/packages';
import { below, isWithin, joinPath, baseName, parentOf } from '../paths';
import { isUnder, pathOfSetting, settingNear, settingsIn, type Setting } from '../tool-configs/settings';
import type { RoleContext } from './package-roles';

export interface FrameworkEntry {
  file: string;
  role: EntryRole;
  framework: Framework;
  /** The source file whose call hands it to the framework. */
  namedIn?: string;
  /** The folder that the framework searches. */
  folder?: string;
}

type Found = Omit<FrameworkEntry, 'framework' | 'role'> & { role?: EntryRole };

const globOf = memoise((patterns: readonly string[]) => matchGlobs(patterns));

/** The frameworks that a package may use. One that names no dependency is in use if its config is there. */
export function frameworksOf({ layout }: RoleContext, owner: Package): Framework[] {
  const manifestFile = joinPath(owner.directory, 'package.json');
  const hasKey = (dotted: string): boolean =>
    dotted
      .split('.')
      .reduce<unknown>((value, key) => (isJsonObject(value) ? value[key] : undefined), owner.manifest) !== undefined;
  const isListed = (name: string): boolean => layout.packages.rangeOf(manifestFile, name) !== undefined;
  return FRAMEWORKS.filter(
    ({ manifestKeys, dependencies }) =>
      (!manifestKeys && !dependencies) || manifestKeys?.some(hasKey) || dependencies?.some(isListed),
  );
}

/** The files of a package that its frameworks start or load. */
export function frameworkEntries(context: RoleContext, owner: Package): FrameworkEntry[] {
  return frameworksOf(context, owner).flatMap((framework) =>
    (framework.entryPoints ?? []).flatMap((source) =>
      filesFrom(context, owner, source).map((found) => ({ role: source.role, ...found, framework })),
    ),
  );
}

function filesFrom(context: RoleContext, owner: Package, source: EntrySource): Found[] {
  const { directory } = owner;
  if ('files' in source) {
    const matches = globOf(source.files);
    return (source.folders ?? ['']).flatMap((name) => {
      const base = joinPath(directory, name);
      const files = context.sourcesOf(owner).filter((file) => isWithin(base, file) && matches(below(base, file)));
      const isApart = (file: string): boolean => source.apartIf?.test(context.textOf(file)) === true;
      return files.map((file) => ({
        file,
        folder: source.folders && base,
        role: isApart(file) ? 'program' : source.role,
      }));
    });
  }
  if ('configs' in source) {
    const matches = globOf(source.configs);
    const configs = context.filesOf(owner).filter((file) => matches(baseName(file)));
    return configs.flatMap((config) => filesNamedIn(context, owner, config, source));
  }
  if (context.layout.packages.rangeOf(joinPath(directory, 'package.json'), source.importersOf) === undefined) return [];
  const imports = (file: string): boolean =>
    ["'", '"'].some((quote) => context.textOf(file).includes(quote + source.importersOf));
  const mayHaveKey = (file: string): boolean => source.keys.some((key) => context.textOf(file).includes(key));
  return context
    .sourcesOf(owner)
    .filter((file) => imports(file) && mayHaveKey(file))
    .flatMap((namedIn) => filesNamedIn(context, owner, namedIn, source).map((found) => ({ ...found, namedIn })));
}

function filesNamedIn(context: RoleContext, owner: Package, config: string, source: NamedBySetting): Found[] {
  const settings = settingsIn(context.root, config);
  const filesOf = (setting: Setting, base: string): Found[] => {
    const folder = source.relativeTo === undefined ? undefined : settingNear(settings, setting, source.relativeTo);
    const target = pathOfSetting(setting, folder ? pathOfSetting(folder, base) : base);
    if (source.form === 'folder') return sourcesBelow(context, owner, target, config);
    if (target.includes('*'))
      return context
        .sourcesOf(owner)
        .filter(matchGlobs([target]))
        .map((file) => ({ file }));
    const file = context.sourceAt(source.form === 'handler' ? target.replace(/\.[\w$]+$/, '') : target);
    return file === undefined ? [] : [{ file }];
  };
  // Most tools read a path as relative to the config, and some as relative to where they are run.
  const bases = [...new Set([parentOf(config), owner.directory])];
  return settings
    .filter((setting) => setting.value !== '' && source.keys.some((key) => isUnder(setting, key)))
    .flatMap((setting) => bases.map((base) => filesOf(setting, base)).find(({ length }) => length > 0) ?? []);
}

function sourcesBelow(context: RoleContext, owner: Package, named: string, loader: string): Found[] {
  const inFolder = (folder: string): Found[] =>
    context
      .sourcesOf(owner)
      .filter((file) => file.startsWith(`${folder}/`) && isSourceName(file) && file !== loader)
      .map((file) => ({ file, folder }));
  return [named, ...sourceCandidates(context.layout, named)].map(inFolder).find(({ length }) => length > 0) ?? [];
}
