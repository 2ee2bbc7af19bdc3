import { isWithin } from '../../project/paths';
import path from 'node:path';
import { matchGlobs } from '../../project/globs';
import { readJsonObject } from '../../project/json-file';
import type { Project } from '../../project/types';

const { posix } = path;

export const folderOf = (file: string): string => posix.dirname(file).replace(/^\.$/, '');

/** A package that lists its `files` would be published without a container that is not among them. */
function isPublished(project: Project, packageDirectory: string, file: string): boolean {
  const manifest = posix.join(packageDirectory, 'package.json');
  const listed = readJsonObject(path.join(project.root, manifest), manifest)?.files;
  const globs = Array.isArray(listed)
    ? listed.filter((it) => typeof it === 'string' && !it.startsWith('!'))
    : undefined;
  return !globs || matchGlobs(globs)(posix.relative(packageDirectory, file));
}

/**
 * Where a new container for the start-up file `user` could go, best first. It is written like `model`, and builds the
 * class in `rootFile`. The paths depend on nothing else, so that a second run finds the same ones.
 */
export function containerPaths(
  project: Project,
  user: string,
  model: string,
  rootFile: string,
  program = user,
): string[] {
  const settings = project.settingsOf(model);
  const { packageDirectory } = settings;
  const extension = /\.([cm]?[jt]s)x?$/.exec(model)?.[1] ?? 'js';
  const [first = '', below] = posix.relative(packageDirectory, rootFile).split('/');
  const sourceFolder = below !== undefined && first !== '..' ? posix.join(packageDirectory, first) : packageDirectory;
  const own = folderOf(user);
  // A file of routes or the like shares the container of the program that loads it.
  const start = folderOf(program);
  const besideStart =
    isWithin(start, rootFile) && (start !== packageDirectory || !/(^|\/)(src|lib|app)$/.test(sourceFolder));
  const fits = (file: string): boolean => {
    const { tsconfig, moduleFormat, packageDirectory: holder } = project.settingsOf(file);
    const isAlike =
      holder === packageDirectory && tsconfig === settings.tsconfig && moduleFormat === settings.moduleFormat;
    // A framework would take a container among its routes for one more.
    if ([...project.hosted.values()].some(({ folder }) => folder !== undefined && isWithin(folder, file))) return false;
    return isAlike && (isPublished(project, holder, file) || !isPublished(project, holder, model));
  };
  const at = (folder: string, name: string): string => posix.join(folder, `${name}.${extension}`);
  const usualFolders = ['src', 'lib'].map((name) => posix.join(packageDirectory, name));
  const withSources = usualFolders.filter((folder) => project.files.some((file) => isWithin(folder, file.path)));
  const main = [besideStart ? start : sourceFolder, ...withSources, own, folderOf(rootFile)].find((folder) =>
    fits(at(folder, 'container')),
  );
  if (main === undefined) return [];
  const { name } = posix.parse(user);
  const stem = (/^(index|main)$/i.test(name) && own !== main && own !== packageDirectory ? posix.basename(own) : name)
    .replace(/[^\w-]+/g, '-')
    .toLowerCase();
  const beside = isWithin(main, own) && fits(at(own, 'container')) ? [at(own, 'container')] : [];
  const named = project.entryPoints.includes(user) ? [at(main, `${stem}-container`)] : [];
  // `./container` must not be read as another file or folder that is there already.
  const isFree = (file: string): boolean =>
    !project.exists(file) && project.resolve(file, `./${posix.parse(file).name}`, 'require').kind === 'unresolved';
  const usual = [...new Set([at(main, 'container'), ...beside, ...named])];
  const isTakenByOther = (file: string): boolean =>
    !isFree(file) && !project.files.some((it) => it.path === file && /createContainer/.test(project.read(file).text));
  return usual.map((file) => (isTakenByOther(file) ? at(folderOf(file), 'service-container') : file)).filter(isFree);
}
