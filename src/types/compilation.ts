import fs from 'node:fs';
import path from 'node:path';
import type { ts } from 'ts-morph';
import { obtain, reachable } from '../project/helpers/collections';
import type { TypeScriptVersion } from '../project/typescript-version';
import type { Compiler } from './compiler';
import { readTsconfig } from './compiler-options';
import type { Overlay, ParsedFiles } from './parsed-files';

type Host = ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, 'useSourceOfProjectReferenceRedirect'>;

/** The compiler's name for a file of the project. `toProjectPath` is the reverse. */
export function compilerName(root: string, file: string): string {
  return path.resolve(root, file).replaceAll(path.sep, '/');
}

/** One tsconfig.json, from which programs are made with some files replaced in memory. */
export class Compilation {
  /** Every import that any of its programs has had, from the imported file to the importing ones. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly resolutions = new Map<string, ts.ModuleResolutionCache>();

  private constructor(
    readonly compiler: Compiler,
    private readonly config: ts.ParsedCommandLine,
    private readonly directory: string,
    private readonly parsed: ParsedFiles,
  ) {}

  /** Undefined if the file cannot be read as a tsconfig.json. `version` is that of the project's TypeScript. */
  static open(
    compiler: Compiler,
    configName: string,
    version: TypeScriptVersion | undefined,
    parsed: ParsedFiles,
  ): Compilation | undefined {
    const config = readTsconfig(compiler, configName, version);
    return config && new Compilation(compiler, config, path.dirname(configName), parsed);
  }

  /** `created` are the files of the overlay that the project lacks; `extraRoots` those this tsconfig would include. */
  program(overlay: Overlay, created: string[], extraRoots: string[]): ts.Program {
    const { options, fileNames, projectReferences } = this.config;
    const host = this.hostFor(overlay, created);
    const rootNames = [...fileNames, ...extraRoots];
    return this.compiler.api.createProgram({ rootNames, options, projectReferences, host });
  }

  /** The files of `program` whose errors can depend on the given ones, the nearest first. */
  affectedBy(program: ts.Program, names: string[]): readonly ts.SourceFile[] {
    // An import of a referenced project names its declaration file, for which the program holds the source.
    for (const [name, importers] of [...this.importers]) {
      const source = program.getSourceFile(name)?.fileName ?? name;
      if (source !== name) for (const importer of importers) this.noteImport(importer, source);
    }
    const reached = reachable(names, (name) => this.importers.get(name) ?? []);
    const sources = [...reached].flatMap((name) => program.getSourceFile(name) ?? []);
    const reachesAll = sources.some((source) => declaresGlobals(this.compiler.api, source));
    return [...new Set(reachesAll ? [...sources, ...program.getSourceFiles()] : sources)];
  }

  private hostFor(overlay: Overlay, created: string[]): Host {
    const { options } = this.config;
    const { api, libraryFolder } = this.compiler;
    const disk = api.createCompilerHost(options);
    // A new file can change what a specifier means, so each set of new files has a cache of its own.
    const cache = obtain(this.resolutions, created.join('\0'), () =>
      api.createModuleResolutionCache(this.directory, disk.getCanonicalFileName, options),
    );
    const resolve = (
      specifier: string,
      importer: string,
      reference: ts.ResolvedProjectReference | undefined,
      mode: ts.ResolutionMode,
    ): ts.ResolvedModuleWithFailedLookupLocations => {
      const found = api.resolveModuleName(specifier, importer, options, host, cache, reference, mode);
      if (found.resolvedModule) this.noteImport(importer, found.resolvedModule.resolvedFileName);
      return found;
    };
    const host: Host = {
      ...disk,
      // Absent before 5.3.
      jsDocParsingMode: api.JSDocParsingMode?.ParseForTypeErrors,
      getCurrentDirectory: () => this.directory,
      getSourceFile: this.parsed.loaderFor(this.compiler, options, overlay),
      fileExists: (name) => overlay.has(name) || disk.fileExists(name),
      directoryExists: (name) =>
        api.sys.directoryExists(name) || created.some((file) => file.startsWith(name.replace(/\/?$/, '/'))),
      realpath: (name) => (disk.realpath && fs.existsSync(name) ? disk.realpath(name) : name),
      // A referenced project's built declarations would not show the change, and may not exist.
      useSourceOfProjectReferenceRedirect: () => true,
      getModuleResolutionCache: () => cache,
      resolveModuleNameLiterals: (literals, importer, reference, settings, source) =>
        literals.map((literal) => {
          const mode = api.getModeForUsageLocation(source, literal, reference?.commandLine.options ?? settings);
          return resolve(literal.text, importer, reference, mode);
        }),
      // What compilers before 5.0 call instead. Those before 4.7 know no modes.
      resolveModuleNames: (specifiers, importer, _reused, reference, settings, source) =>
        specifiers.map((specifier, index) => {
          const mode = source?.impliedNodeFormat && api.getModeForResolutionAtIndex(source, index, settings);
          return resolve(specifier, importer, reference, mode).resolvedModule;
        }),
    };
    if (libraryFolder !== undefined) {
      host.getDefaultLibLocation = () => libraryFolder;
      host.getDefaultLibFileName = (settings) => `${libraryFolder}/${api.getDefaultLibFileName(settings)}`;
    }
    return host;
  }

  private noteImport(importer: string, imported: string): void {
    obtain(this.importers, imported, () => new Set<string>()).add(importer);
  }
}

/** Such a file reaches others without being imported. */
function declaresGlobals(api: typeof ts, source: ts.SourceFile): boolean {
  const isAugmentation = (node: ts.Statement): boolean =>
    api.isModuleDeclaration(node) && (api.isStringLiteral(node.name) || node.name.text === 'global');
  const isCommonJs = /\.[cm]?jsx?$/.test(source.fileName) && /\b(require|exports)\b/.test(source.text);
  return (!api.isExternalModule(source) && !isCommonJs) || source.statements.some(isAugmentation);
}
