import { FOLDER_KEYS, READING_COMMANDS, SELECTING_KEYS } from '../../ecosystem/module-loaders';
import type { PathMention } from '../../facts/types';
import { unlessThrown } from '../../project/helpers/unless-thrown';
import { RC_FILE } from '../../project/tool-configs/config-value';
import { settingsIn } from '../../project/tool-configs/settings';
import { specifiersIn } from '../../project/other-code/specifiers-in-text';
import { below, joinPath, baseName, parentOf } from '../../project/paths';
import type { Project, SourceFile, SourceText } from '../../project/types';
import type { Module } from '../types';
import { firstFound, type FileFinder } from './file-finder';
import { obtain } from '../../project/helpers/collections';

/** A string in source, config or a script that may name source files. */
export interface NamedPath extends Omit<PathMention, 'line'> {
  file: string;
  line?: number;
}

const MOST_OF_THE_SOURCE = 0.8;
const DATA_FILE = /\.(jsonc?|ya?ml|toml)$/;
const PATH_IN_TEXT = /[\w<>@.*{},/-]*(?:\/[\w@.*{},-]+|\.[cm]?[jt]sx?\b)/g;
/** Nearly all text lacks it, and is then passed over at once. */
const SIGN_OF_PATH = /\/|\.[cm]?[jt]s/;

/** The text of a file outlives the graph, which is linked again after every codemod. */
const pathsByText = new WeakMap<SourceText, NamedPath[]>();

/** The paths in shell commands or plain text, without those given to a command that only reads them. */
function pathsInCommands(text: string): string[] {
  const commands = text.split(/\n|&&|\|\||;/).filter((it) => SIGN_OF_PATH.test(it));
  return commands.flatMap((command) => {
    const program = /^[\s@]*(?:npx |yarn |pnpm (?:exec )?)?(\S*)/.exec(command)?.[1] ?? '';
    const isRead = !program.startsWith('#') && !READING_COMMANDS.test(baseName(program));
    const run = command.replace(/(--(watch|ignore|include|exclude|out-?[dD]ir)|-w)[= ]\S+/g, '');
    const words = isRead ? run.split(/\s+/).filter((word) => word.length < 300 && !word.includes('://')) : [];
    return words.flatMap((word) => word.match(PATH_IN_TEXT) ?? []);
  });
}

/** A position in a list is no key. */
export const hasFolderKey = ({ keys }: NamedPath): boolean =>
  FOLDER_KEYS.test(keys.findLast((key) => !/^\d+$/.test(key)) ?? '');

/** `'./'` and `'./*'` are what code that handles paths compares and joins, in any folder. */
export const namesNothing = ({ path, from }: NamedPath): boolean => !from && /^[./*]+$/.test(path);

/** False for a mere word, for a path that names nothing, and for a path under a key such as `exclude` or `outDir`. */
export function mayBeLoaded(named: NamedPath): boolean {
  const { path, keys, from } = named;
  const isMereWord = ((!from && /^[\w-]+$/.test(path)) || namesNothing(named)) && !hasFolderKey(named);
  return !isMereWord && !keys.some((key) => SELECTING_KEYS.test(key));
}

export class NamedPaths {
  readonly all: NamedPath[];
  private inSource: Set<Module> | undefined;

  constructor(
    private readonly project: Project,
    modules: Iterable<Module>,
    private readonly finder: FileFinder,
  ) {
    const inSource = [...modules].flatMap(({ facts, path }) => facts.pathMentions.map((it) => ({ ...it, file: path })));
    this.all = [...inSource, ...project.textFiles.flatMap((file) => this.inTextFile(file))];
  }

  /** The file, the files of the folder, or the matches of the glob. */
  modulesAt(named: NamedPath): readonly Module[] {
    const inlineImports = specifiersIn(named.path);
    if (inlineImports.length > 0) return inlineImports.flatMap((path) => this.modulesAt({ ...named, path }));
    const found = firstFound(this.placesOf(named), (it) => this.finder.under(it));
    const mayStartAnywhere = named.from === 'anywhere' || (named.from !== 'file' && /^[^.].*\*/.test(named.path));
    if (found.length > 0 || !mayStartAnywhere) return found;
    // `join(dataFolder, 'streams')` is no reason to suspect a `streams` deep in the source.
    const isOneWord = !/[/*]/.test(named.path);
    const isNearTop = ({ path, settings }: Module): boolean =>
      below(settings.packageDirectory, path)
        .split('/')
        .slice(0, 3)
        .some((segment) => segment.startsWith(named.path));
    return this.finder.underAnyFolder(named.path).filter((it) => !isOneWord || isNearTop(it));
  }

  /** A path such as `src` or `**` describes the whole program, and an entry point is run rather than loaded. */
  coversProgram(modules: readonly Module[]): boolean {
    const { entryPoints, mainFiles, hosted, files } = this.project;
    const paths = new Set(modules.map((it) => it.path));
    const isProgram = (file: string): boolean => paths.has(file) && hosted.get(file)?.server === undefined;
    if (entryPoints.some(isProgram) || mainFiles.some(isProgram)) return true;
    const countSource = (all: readonly SourceFile[]): number => all.filter((it) => it.role === 'source').length;
    return modules.length > 1 && countSource(modules.map((it) => it.file)) > countSource(files) * MOST_OF_THE_SOURCE;
  }

  /** The modules that a path in the program's own code or settings names, so that a computed `require` may be given them. */
  namedInSource(): ReadonlySet<Module> {
    if (this.inSource) return this.inSource;
    const sources = new Set(this.project.files.flatMap((it) => (it.role === 'source' ? it.path : [])));
    for (const file of this.project.textFiles) if (DATA_FILE.test(file)) sources.add(file);
    const named = this.all.filter((it) => sources.has(it.file) && mayBeLoaded(it)).map((it) => this.modulesAt(it));
    return (this.inSource = new Set(named.filter((it) => it.length > 0 && !this.coversProgram(it)).flat()));
  }

  /** What a specifier means if some config has it as a key, as in `alias: { '@db': './src/database' }`. */
  aliased(specifier: string): readonly Module[] {
    return this.all.flatMap((named) => {
      const alias = named.keys.at(-1)?.replace(/[/$]$/, '');
      if (!alias || !`${specifier}/`.startsWith(`${alias}/`)) return [];
      return firstFound(this.placesOf(named), (it) => this.finder.at(joinPath(it, specifier.slice(alias.length))));
    });
  }

  /** Unless the code says so, a path may start at the file, or at the folder in which the program is run. */
  private placesOf({ file, path, from }: NamedPath): string[] {
    const relative = path.replace(/^(<rootDir>)?\//, '');
    const own = from === 'anywhere' ? [] : [parentOf(file)];
    const bases = from === 'file' ? own : [...own, this.project.settingsOf(file).packageDirectory, ''];
    return [...new Set(bases)].map((base) => joinPath(base, relative));
  }

  private inTextFile(file: string): NamedPath[] {
    const source = readIfText(this.project, file);
    return source ? obtain(pathsByText, source, () => this.scan(file, source.text)) : [];
  }

  private scan(file: string, text: string): NamedPath[] {
    const namesSource = (named: NamedPath): boolean => this.modulesAt(named).length > 0;
    const inText = (it: string, keys: string[]): NamedPath[] =>
      pathsInCommands(it)
        .map((path) => ({ file, path, keys }))
        .filter(namesSource);
    if (!DATA_FILE.test(file) && !(RC_FILE.test(file) && text.trimStart().startsWith('{'))) return inText(text, []);
    // Parsing is slow, and most data names no source.
    const mayName = (text.match(/[^\s"',]{1,300}/g) ?? []).some(
      (word) => SIGN_OF_PATH.test(word) && inText(word, []).length > 0,
    );
    return (mayName ? settingsIn(this.project.root, file) : []).flatMap(({ keys, value }) => inText(value, [...keys]));
  }
}

/** Undefined for a binary file, and for one that cannot be read. */
export function readIfText(project: Project, file: string): SourceText | undefined {
  const source = unlessThrown(() => project.read(file));
  return source?.text.slice(0, 1000).includes('\0') ? undefined : source;
}
