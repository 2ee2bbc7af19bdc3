import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { installedPackage } from '../../project/installed-package';

/** Changed and new files, by the compiler's name for them. */
export type Overlay = ReadonlyMap<string, string>;

export function compilerName(root: string, file: string): string {
  return path.resolve(root, file).replaceAll(path.sep, '/');
}

/** Parsed files, shared by every program whose settings parse and bind them alike. */
export class ParsedFiles {
  private readonly registry = ts.createDocumentRegistry();
  private readonly onDisk = new Map<string, ts.SourceFile | undefined>();
  private readonly inMemory = new Map<string, ts.SourceFile>();

  loaderFor(options: ts.CompilerOptions, overlay: Overlay): ts.CompilerHost['getSourceFile'] {
    const settings = this.registry.getKeyForCompilationSettings(options);
    return (name, language) => {
      const key = `${settings}|${name}`;
      const text = overlay.get(name);
      if (text !== undefined) {
        if (this.inMemory.get(key)?.text !== text) this.inMemory.set(key, ts.createSourceFile(name, text, language));
        return this.inMemory.get(key);
      }
      if (!this.onDisk.has(key)) {
        const saved = ts.sys.readFile(name);
        this.onDisk.set(key, saved === undefined ? undefined : ts.createSourceFile(name, saved, language));
      }
      return this.onDisk.get(key);
    };
  }
}

/** One tsconfig.json, from which programs are made with some files replaced in memory. */
export class Compilation {
  /** Every import that any of its programs has had, from the imported file to the importing ones. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly resolutions = new Map<string, ts.ModuleResolutionCache>();

  private constructor(
    private readonly config: ts.ParsedCommandLine,
    private readonly directory: string,
    private readonly parsed: ParsedFiles,
  ) {}

  /** Undefined if the file cannot be read as a tsconfig.json. */
  static open(configName: string, parsed: ParsedFiles): Compilation | undefined {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
    const config = ts.getParsedCommandLineOfConfigFile(configName, undefined, host);
    if (!config) return undefined;
    const directory = path.dirname(configName);
    keepOlderDefaults(config.options, directory);
    return new Compilation(config, directory, parsed);
  }

  /** `created` are the files of the overlay that the project lacks; `extraRoots` those this tsconfig would include. */
  program(overlay: Overlay, created: string[], extraRoots: string[]): ts.Program {
    const { options, fileNames, projectReferences } = this.config;
    const host = this.hostFor(overlay, created);
    return ts.createProgram({ rootNames: [...fileNames, ...extraRoots], options, projectReferences, host });
  }

  /** The files of `program` whose errors can depend on the given ones. */
  affectedBy(program: ts.Program, names: string[]): readonly ts.SourceFile[] {
    // An import of a referenced project names its declaration file, for which the program holds the source.
    for (const [name, importers] of [...this.importers]) {
      const source = program.getSourceFile(name)?.fileName ?? name;
      if (source !== name) for (const importer of importers) this.noteImport(importer, source);
    }
    const reached = new Set(names);
    for (const name of reached) for (const importer of this.importers.get(name) ?? []) reached.add(importer);
    const sources = program.getSourceFiles().filter((source) => reached.has(source.fileName));
    return sources.some(declaresGlobals) ? program.getSourceFiles() : sources;
  }

  private hostFor(overlay: Overlay, created: string[]): ts.CompilerHost {
    const { options } = this.config;
    const disk = ts.createCompilerHost(options);
    const cache = this.resolutionCache(created, disk);
    const host: ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, 'useSourceOfProjectReferenceRedirect'> =
      {
        ...disk,
        jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
        getCurrentDirectory: () => this.directory,
        getSourceFile: this.parsed.loaderFor(options, overlay),
        fileExists: (name) => overlay.has(name) || disk.fileExists(name),
        directoryExists: (name) =>
          ts.sys.directoryExists(name) || created.some((file) => file.startsWith(name.replace(/\/?$/, '/'))),
        realpath: (name) => (fs.existsSync(name) ? disk.realpath!(name) : name),
        // A referenced project's built declarations would not show the change, and may not exist.
        useSourceOfProjectReferenceRedirect: () => true,
        getModuleResolutionCache: () => cache,
        resolveModuleNameLiterals: (literals, importer, reference, settings, source) =>
          literals.map((literal) => {
            const mode = ts.getModeForUsageLocation(source, literal, reference?.commandLine.options ?? settings);
            const found = ts.resolveModuleName(literal.text, importer, settings, host, cache, reference, mode);
            if (found.resolvedModule) this.noteImport(importer, found.resolvedModule.resolvedFileName);
            return found;
          }),
      };
    return host;
  }

  /** A new file can change what a specifier means, so each set of new files has a cache of its own. */
  private resolutionCache(created: string[], host: ts.CompilerHost): ts.ModuleResolutionCache {
    const key = created.join('\0');
    const cache =
      this.resolutions.get(key) ??
      ts.createModuleResolutionCache(this.directory, host.getCanonicalFileName, this.config.options);
    this.resolutions.set(key, cache);
    return cache;
  }

  private noteImport(importer: string, imported: string): void {
    this.importers.set(imported, (this.importers.get(imported) ?? new Set<string>()).add(importer));
  }
}

/** Such a file reaches others without being imported. */
function declaresGlobals(source: ts.SourceFile): boolean {
  const isAugmentation = (node: ts.Statement): boolean =>
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === 'global');
  const isCommonJs = /\.[cm]?jsx?$/.test(source.fileName) && /\b(require|exports)\b/.test(source.text);
  return (!ts.isExternalModule(source) && !isCommonJs) || source.statements.some(isAugmentation);
}

/** TypeScript 6 became strict by default and stopped loading every `@types` package. The project may be on 5. */
function keepOlderDefaults(options: ts.CompilerOptions, directory: string): void {
  if ((installedPackage(directory, 'typescript')?.major ?? 0) >= 6) return;
  options.strict ??= false;
  options.types ??= ['*'];
  options.noUncheckedSideEffectImports ??= false;
  options.rootDir ??= options.composite ? undefined : path.parse(directory).root;
  if (options.module === ts.ModuleKind.CommonJS) options.moduleResolution ??= ts.ModuleResolutionKind.Node10;
  // Without this the default target of 6 would turn on standard class fields.
  if (options.target === undefined) options.useDefineForClassFields ??= false;
}
