import path from 'node:path';
import type { ProjectLayout } from './discovery/build-output';
import { installedPackage } from './resolution/installed-package';
import { memoise, memoiseWeakly } from './helpers/memoise';
import type { FileSettings } from './types';

export type TypeScriptVersion = readonly [major: number, minor: number];

/** What unnew may want to write, with the first version of TypeScript that accepts it. */
const FIRST_ACCEPTED = {
  /** `import type { X }` and `export type { X }` */
  'type-only-imports': [3, 8],
  /** `#name` */
  'private-names': [3, 8],
  /** `import { type X }` */
  'inline-type-modifiers': [4, 5],
  /** `typeof Box<T>` */
  'instantiation-expressions': [4, 7],
  /** With `declaration`, a parameter whose type is inferred from its default and names a type that is not exported. */
  'inferred-hidden-types': [5, 9],
} as const satisfies Record<string, TypeScriptVersion>;

export type TypeScriptFeature = keyof typeof FIRST_ACCEPTED;

/** Whether the TypeScript that compiles a file accepts this. A project that names no version gets the latest. */
export function compilerAccepts(
  { typescriptVersion }: Pick<FileSettings, 'typescriptVersion'>,
  feature: TypeScriptFeature,
): boolean {
  if (!typescriptVersion) return true;
  const [major, minor] = typescriptVersion;
  const [firstMajor, firstMinor] = FIRST_ACCEPTED[feature];
  return major === firstMajor ? minor >= firstMinor : major > firstMajor;
}

/** By a package's folder: the installed version, or else the oldest that package.json allows. */
export const typescriptVersionsIn = memoiseWeakly((layout: ProjectLayout) =>
  memoise((folder: string) => findVersion(layout, folder)),
);

function findVersion({ root, packages }: ProjectLayout, folder: string): TypeScriptVersion | undefined {
  const range = packages.rangeOf(path.posix.join(folder, 'package.json'), 'typescript');
  const declared = versionIn(range?.replace(/^npm:.+@/, ''));
  const installed = installedPackage(path.join(root, folder), 'typescript');
  if (!installed) return declared;
  // A copy in some folder above a project that is not installed yet may be anybody's.
  const isForeign = path.relative(root, installed.directory).startsWith('..') && /^[~^]?\d[\w.-]*$/.test(range ?? '');
  return isForeign && declared && declared[0] !== installed.major ? declared : versionIn(installed.version);
}

/** Undefined for `latest`, `*`, `catalog:` and the like. */
function versionIn(range: string | undefined): TypeScriptVersion | undefined {
  const [, major, minor = '0'] = /^[\s~^>=v]*(\d+)(?:\.(\d+))?/.exec(range ?? '') ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor)];
}
