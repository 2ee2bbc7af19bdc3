import type { ts } from 'ts-morph';
import { unlessThrown } from '../project/helpers/unless-thrown';
import { installedPackage } from '../project/resolution/installed-package';
import type { TypeScriptVersion } from '../project/typescript-version';
import { memoise, once } from '../project/helpers/memoise';

/**
 * A TypeScript compiler. The numbers behind its enums differ between versions, so a node must only be examined with
 * the `api` that parsed it.
 */
export interface Compiler {
  api: typeof ts;
  /** It stands in for the project's own, which may be older or newer. */
  isBundled: boolean;
  readFile(name: string): string | undefined;
  /** Where lib.es5.d.ts and its like are, if not beside the compiler. */
  libraryFolder?: string;
}

/** Where ts-morph serves the standard library from memory. */
const BUNDLED_LIBRARIES = '/node_modules/typescript/lib';
/** The first that can read a referenced project from its source. */
const OLDEST_USABLE = 3.7;

/** The TypeScript inside ts-morph. It answers every type question, and judges where the project's own cannot. */
export const bundledCompiler = once((): Compiler => {
  const { ts: api, Project } = require('ts-morph') as typeof import('ts-morph');
  const libraries = new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  const isLibrary = (name: string): boolean => name.startsWith(`${BUNDLED_LIBRARIES}/`) && libraries.fileExists(name);
  const readFile = (name: string): string | undefined => (isLibrary(name) ? libraries : api.sys).readFile(name);
  return { api, isBundled: true, readFile, libraryFolder: BUNDLED_LIBRARIES };
});

/** The compiler whose verdict counts for the code in `directory`, which is written for `version`. */
export function judgingCompiler(directory: string, version: TypeScriptVersion | undefined): Compiler {
  const installed = installedPackage(directory, 'typescript');
  if (!installed || installed.major !== version?.[0]) return bundledCompiler();
  return installedCompiler(installed.directory) ?? bundledCompiler();
}

/** Undefined for a broken installation, and for TypeScript 7, which has no API to call. */
const installedCompiler = memoise((directory: string): Compiler | undefined => {
  const api = unlessThrown(() => require(directory) as typeof ts);
  const isUsable = typeof api?.createProgram === 'function' && Number.parseFloat(api.version) >= OLDEST_USABLE;
  return isUsable ? { api, isBundled: false, readFile: (name) => api.sys.readFile(name) } : undefined;
});
