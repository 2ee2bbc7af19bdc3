import type { Framework } from '../ecosystem/framework';
import type { Config } from './config/config';
import type { OutsideCaller } from './other-code/outside-callers';
import type { TypeScriptVersion } from './typescript-version';
import type { InstalledPackage } from './resolution/installed-package';
import type { JsonObject } from './json-file';

export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

/** A file as it was saved. `text` has no byte-order mark, and every offset in unnew counts into it. */
export interface SourceText {
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** Every path in unnew is relative to the project root and uses `/`. */
export interface SourceFile {
  path: string;
  /** Tests count as callers and are never lifted. */
  role: 'source' | 'test';
  /** Inside `[paths...]` and the configured globs, so it may be edited and reported. */
  selected: boolean;
  /** Set where it would be selected, were it not taken for code that nobody maintains here. */
  setAside?: SetAside;
}

export interface SetAside {
  /** The folder, or the file if its name alone tells. */
  path: string;
  kind: 'vendored' | 'benchmarks';
}

export interface SkippedFile {
  file: string;
  line?: number;
  reason: string;
}

/** What the nearest package.json and tsconfig.json mean for one file. */
export interface FileSettings {
  /** How Node would load the file where its own syntax does not say. */
  moduleFormat: 'esm' | 'commonjs';
  /** Node runs the file as it stands, at most stripping its types. */
  isRunByNode: boolean;
  /** If it is written with `import`, it is compiled so that it has `require` and no top-level `await`. */
  importsBecomeRequire: boolean;
  /** Folder of the nearest package.json; empty for the root. */
  packageDirectory: string;
  /** The tsconfig.json or jsconfig.json that compiles the file. */
  tsconfig?: string;
  /** The compiler checks this file: TypeScript under a tsconfig, or JavaScript with `checkJs`. */
  typeChecked: boolean;
  /** A composite project compiles only the files that it lists, and this is not one. */
  unlisted: boolean;
  /** A script runs `tsc`, which writes a file of its own for this one. */
  hasCompiledCopy: boolean;
  /** False under `erasableSyntaxOnly`, and where Node strips the types. */
  parameterProperties: boolean;
  /** Class fields follow the standard (`useDefineForClassFields`), which JavaScript files always do. */
  defineFields: boolean;
  /** False where the compiler targets ES5, to which it cannot lower a `#name`. */
  privateNames: boolean;
  /** Imports stay at run time even if only used as types (`verbatimModuleSyntax`); always so in JavaScript. */
  keepsImports: boolean;
  decoratorMetadata: boolean;
  /** A parameter can have a decorator (`experimentalDecorators`). */
  parameterDecorators: boolean;
  /** A field without a type takes it from what the constructor assigns (`noImplicitAny`). */
  infersFields: boolean;
  /** `undefined` is a type of its own (`strictNullChecks`). */
  checksNull: boolean;
  isolatedDeclarations: boolean;
  /** The compiler writes declaration files, so it must be able to name every type that a class shows. */
  emitsDeclarations: boolean;
  /** Of the project's own TypeScript, if it has one. Ask `compilerAccepts` before writing newer syntax. */
  typescriptVersion?: TypeScriptVersion;
}

export type Resolution =
  | {
      kind: 'file';
      path: string;
      /** The specifier names build output, so at run time it loads the compiled copy of `path`. */
      throughBuild?: true;
      /** What it loads in place of `path` under other conditions, or on other platforms. */
      others?: readonly Resolution[];
    }
  | { kind: 'builtin'; name: string }
  /** `isStray`: neither declared nor installed, so it may be an alias for a file of the project. */
  | { kind: 'package'; name: string; isStray?: true }
  /** A project file that is not analysed: JSON, CSS, a declaration file, a bundle. */
  | { kind: 'asset' }
  | { kind: 'unresolved' };

/** An entry point that a framework loads. */
export interface HostedFile {
  framework: Framework;
  /**
   * Set for one of the many handlers of a server: the source file that hands them to the framework, or the package.json
   * of a framework that finds them by itself.
   */
  server: string | undefined;
  /** The folder in which the framework finds it, and would find a new file too. */
  folder: string | undefined;
}

export interface Project {
  /** Absolute, with symbolic links resolved. */
  readonly root: string;
  readonly config: Config;
  /** Settings that are valid and yet do nothing, such as a pattern that matches no file. */
  readonly configWarnings: readonly string[];
  /** Sorted by path. */
  readonly files: readonly SourceFile[];
  /** Files left out before parsing, such as those over the size limit. */
  readonly skipped: readonly SkippedFile[];
  /** Files that may build classes but are not source we can read, such as `.vue` files and scripts that git ignores. */
  readonly foreignFiles: readonly string[];
  /** Other text that may hold code or name a module for a tool: templates, shell scripts and config. */
  readonly textFiles: readonly string[];
  /** Each tsconfig that cannot be read in full, so that its aliases may be missing. */
  readonly brokenConfigs: readonly SkippedFile[];
  /** Files of the same repository, outside the root, that import from the project. */
  outsideCallers(): readonly OutsideCaller[];
  /** Where programs start, as detected or named with `--entry`, and then the handlers that a framework loads. */
  readonly entryPoints: readonly string[];
  readonly hosted: ReadonlyMap<string, HostedFile>;
  /** Files that other repositories may import: `main`, `module` and `exports` of a package that is not private. */
  readonly publicFiles: readonly string[];
  /** The public files that a package.json names one by one. */
  readonly mainFiles: readonly string[];
  /** Any text file of the project. Its bytes are remembered, so that a write can tell if it was edited since. */
  read(path: string): SourceText;
  /** The bytes behind `read`, as they were when first read. */
  bytesOf(path: string): Buffer;
  exists(path: string): boolean;
  settingsOf(path: string): FileSettings;
  resolve(from: string, specifier: string, kind: 'import' | 'require'): Resolution;
  /** Whether the package that holds `path`, or the workspace root, lists this dependency. */
  dependsOn(path: string, packageName: string): boolean;
  /** The package.json of the package that holds `path`; empty if there is none. */
  manifestOf(path: string): JsonObject;
  /** The copy of a package that the file at `path` would load. */
  installedPackage(path: string, packageName: string): InstalledPackage | undefined;
  /** Absolute, with symbolic links resolved; undefined if there is no such file. */
  realPath(path: string): string | undefined;
  /** The same project with these files changed or added, in memory only. */
  withTexts(texts: ReadonlyMap<string, string>): Project;
}
