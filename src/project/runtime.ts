import {
  COMPILES_TO_REQUIRE,
  COMPILES_TYPESCRIPT,
  NODE_TRANSFORM_FLAGS,
  REQUIRE_HOOKS,
} from '../ecosystem/module-compilers';
import { isSourceName, isTypeScript } from './discovery/file-kinds';
import { stringsIn, type JsonObject } from './json-file';
import { below } from './paths';
import type { Packages } from './resolution/packages';
import type { Tsconfig } from './resolution/tsconfigs';
import { memoiseWeakly } from './helpers/memoise';

const dependsOnAny = (packages: Packages, file: string, names: readonly string[]): boolean =>
  names.some((name) => packages.rangeOf(file, name) !== undefined);

/** The files that a package's scripts give to `node`, with nothing that would compile them first. */
const filesGivenToNode = memoiseWeakly((manifest: JsonObject): string[] => {
  const compiles = (word: string): boolean =>
    NODE_TRANSFORM_FLAGS.includes(word) || COMPILES_TYPESCRIPT.some((name) => `${word}/`.startsWith(`${name}/`));
  return stringsIn(manifest.scripts)
    .flatMap((script) => script.split(/[;&|]+/))
    .map((command) => command.split(/[\s='"]+/))
    .filter(
      (words) => words.includes('node') && !words.some((word) => compiles(word) || word.includes('node_modules/')),
    )
    .flatMap((words) => words.filter(isSourceName));
});

/** Whether a script starts Node on a JavaScript file of the same top folder, and not on a build of it. */
export function isStartedByNode(packages: Packages, file: string): boolean {
  const { manifest, directory } = packages.holding(file);
  const topFolder = (path: string): string => /^(?:\.\/)?([^/.][^/]*\/)?/.exec(path)?.[1] ?? '';
  const isStarted = filesGivenToNode(manifest).some((it) => topFolder(it) === topFolder(below(directory, file)));
  return isStarted && !dependsOnAny(packages, file, REQUIRE_HOOKS);
}

/** Whether Node may run this TypeScript file by stripping its types, which leaves imports and rejects parameter properties. */
export function isStrippedByNode(packages: Packages, file: string, tsconfig: Tsconfig | undefined): boolean {
  const { manifest } = packages.holding(file);
  if (filesGivenToNode(manifest).some(isTypeScript)) return true;
  // A Dockerfile or a shebang may start it too. Node needs imports that end in `.ts`, and has no use for a tsconfig.
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = tsconfig?.options ?? {};
  const suitsNode = tsconfig
    ? Boolean(allowImportingTsExtensions ?? rewriteRelativeImportExtensions)
    : manifest.type === 'module' || /\.[cm]ts$/.test(file);
  return suitsNode && !dependsOnAny(packages, file, COMPILES_TYPESCRIPT);
}

/** Whether something gives `require` to a file that is written with `import` and has no `"type": "module"`. */
export function isCompiledToRequire(
  packages: Packages,
  file: string,
  tsconfig: Tsconfig | undefined,
  isTyped: boolean,
): boolean {
  if (dependsOnAny(packages, file, COMPILES_TO_REQUIRE)) return true;
  const { module = '', noEmit } = tsconfig?.options ?? {};
  const isEmitted = isTyped || (tsconfig !== undefined && !noEmit && tsconfig.outDir !== undefined);
  return isEmitted && !/^(es|preserve)/i.test(module);
}

const RUNS_TSC = /\btsc\b(?![^;&|]*--(noEmit|emitDeclarationOnly))/;

/** A tsconfig with an `outDir` proves nothing by itself, as a bundler may be what fills that folder. */
export function isEmittedByTsc(packages: Packages, file: string, tsconfig: Tsconfig | undefined): boolean {
  if (!tsconfig?.outDir) return false;
  const { noEmit, emitDeclarationOnly, outFile } = tsconfig.options;
  const runsTsc = stringsIn(packages.holding(file).manifest.scripts).some((script) => RUNS_TSC.test(script));
  return runsTsc && !noEmit && !emitDeclarationOnly && !outFile && tsconfig.includes(file);
}
