import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import { isWithin, parentOf } from '../../project/paths';
import { posix } from 'node:path';
import { matchGlobs } from '../../project/globs';
import { memoise } from '../../project/helpers/memoise';
import type { Project } from '../../project/types';

/** Where new containers could go. The paths depend on the project alone, so that a second run finds the same ones. */
export class ContainerPlaces {
  private readonly entryPoints: ReadonlySet<string>;
  private readonly sources: ReadonlySet<string>;
  /** A framework would take a container among its routes for one more. */
  private readonly searchedFolders: string[];

  constructor(private readonly project: Project) {
    this.entryPoints = new Set(project.entryPoints);
    this.sources = new Set(project.files.map((file) => file.path));
    this.searchedFolders = [...new Set([...project.hosted.values()].flatMap(({ folder }) => folder ?? []))];
  }

  /** A package that lists its `files` would be published without a container that is not among them. */
  private readonly publishedBy = memoise((packageDirectory: string): ((file: string) => boolean) => {
    const listed = this.project.manifestOf(posix.join(packageDirectory, 'package.json')).files;
    if (!Array.isArray(listed)) return () => true;
    const matches = matchGlobs(listed.filter((it) => typeof it === 'string' && !it.startsWith('!')));
    return (file) => matches(posix.relative(packageDirectory, file));
  });

  private readonly holdsSources = memoise((folder: string) =>
    this.project.files.some((it) => isWithin(folder, it.path)),
  );

  /** `./container` must not be read as another file or folder that is there already. */
  private readonly isFree = memoise((file: string): boolean => {
    const { project } = this;
    return (
      !project.exists(file) && project.resolve(file, `./${posix.parse(file).name}`, 'require').kind === 'unresolved'
    );
  });

  private isTakenByOther(file: string): boolean {
    return !this.isFree(file) && !(this.sources.has(file) && this.project.read(file).text.includes(FACTORY_FUNCTION));
  }

  private fits(file: string, model: string): boolean {
    const [own, wanted] = [this.project.settingsOf(file), this.project.settingsOf(model)];
    const isPublished = this.publishedBy(own.packageDirectory);
    return (
      own.packageDirectory === wanted.packageDirectory &&
      own.tsconfig === wanted.tsconfig &&
      own.moduleFormat === wanted.moduleFormat &&
      !this.searchedFolders.some((folder) => isWithin(folder, file)) &&
      (isPublished(file) || !isPublished(model))
    );
  }

  /** For the start-up file `user`, best first. The container is written like `model`, and builds the class in `rootFile`. */
  pathsFor(user: string, model: string, rootFile: string, program = user, isInHandlers = false): string[] {
    const { packageDirectory } = this.project.settingsOf(model);
    const extension = /\.([cm]?[jt]s)x?$/.exec(model)?.[1] ?? 'js';
    const [first = '', below] = posix.relative(packageDirectory, rootFile).split('/');
    const sourceFolder = below !== undefined && first !== '..' ? posix.join(packageDirectory, first) : packageDirectory;
    const own = parentOf(user);
    // A file of routes or the like shares the container of the program that loads it.
    const start = parentOf(program);
    const besideStart =
      isWithin(start, rootFile) && (start !== packageDirectory || !/(^|\/)(src|lib|app)$/.test(sourceFolder));
    const at = (folder: string, name: string): string => posix.join(folder, `${name}.${extension}`);
    const fits = (folder: string): boolean => this.fits(at(folder, 'container'), model);
    const withSources = ['src', 'lib'].map((name) => posix.join(packageDirectory, name)).filter(this.holdsSources);
    const main = [besideStart ? start : sourceFolder, ...withSources, own, parentOf(rootFile), packageDirectory].find(
      fits,
    );
    if (main === undefined) return [];
    const beside = isWithin(main, own) && fits(own) ? [at(own, 'container')] : [];
    const isNamedByFolder = own !== main && own !== packageDirectory;
    // One name for all the handlers of a server, or each would get a container.
    const isHandler = this.entryPoints.has(user) ? this.project.hosted.get(user)?.server !== undefined : isInHandlers;
    const stem = isHandler ? 'handlers' : this.entryPoints.has(user) && stemOf(user, isNamedByFolder);
    const named = stem ? [at(main, `${stem}-container`)] : [];
    return [...new Set([at(main, 'container'), ...beside, ...named])]
      .map((file) => (this.isTakenByOther(file) ? at(parentOf(file), 'service-container') : file))
      .filter(this.isFree);
  }
}

function stemOf(entry: string, isNamedByFolder: boolean): string {
  const { name, dir } = posix.parse(entry);
  const stem = isNamedByFolder && /^(index|main|page|route)$/i.test(name) ? posix.basename(dir) : name;
  return stem
    .replace(/[^\w-]+/g, '-')
    .replace(/^-|-$/g, '')
    .toLowerCase();
}
