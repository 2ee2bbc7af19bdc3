import { INERT_EXTENSIONS, INERT_FILE_NAMES, INERT_FOLDERS } from '../../ecosystem/file-types';
import { below, joinPath, baseName } from '../paths';

/** Of any script, a declaration file included. */
export const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;
const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const DECLARATION = /\.d\.([^./]+\.)?[cm]?ts$/;
const FOREIGN = /\.(vue|svelte|astro|marko|riot|mdx|coffee|litcoffee|es6|gjs|gts|html?|ejs)$/;

const TEST_FOLDER =
  /(^|\/)(tests?|e2e|cypress|fixtures|mocks|test-?(utils|helpers)|__(tests?|mocks?|fixtures|testfixtures|stories)__|\.storybook)\//i;
// Deeper down, these are as likely to be the program's subject.
const TOP_LEVEL_TEST = /^((src\/)?(specs?|stories)\/|features\/(support|step_definitions)\/|tests?\.[^/]+$)/;
const TEST_FILE = /([._](test|spec)|\.(tests|e2e|e2e-spec|cy|stories|story|mock|fixture))\.[^./]+$/;

const VENDORED = /^((public|static|assets|www|lib|js)\/)*(vendor|third[-_]?party)\//;

export function isSourceName(path: string): boolean {
  return SOURCE.test(path) && !DECLARATION.test(path);
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

/** Holds code in a language that unnew does not parse. */
export function isForeignName(path: string): boolean {
  return FOREIGN.test(path);
}

export const isCodeName = (path: string): boolean => isSourceName(path) || isForeignName(path);

/** Neither source nor a known kind of code, and not known to be harmless either. */
export function mayNameCode(path: string): boolean {
  const name = baseName(path);
  const extension = /.\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  const isInert = INERT_EXTENSIONS.has(extension) || INERT_FILE_NAMES.test(name) || INERT_FOLDERS.test(path);
  return !SOURCE.test(name) && !FOREIGN.test(name) && !isInert;
}

export function isTest(path: string, packageDirectory: string): boolean {
  return TEST_FILE.test(path) || TEST_FOLDER.test(path) || TOP_LEVEL_TEST.test(below(packageDirectory, path));
}

export function vendorFolderOf(path: string, packageDirectory: string): string | undefined {
  const folder = VENDORED.exec(below(packageDirectory, path))?.[0];
  return folder && joinPath(packageDirectory, folder);
}

export function hasNodeShebang(head: string): boolean {
  return /^#![^\n]*\b(node|nodejs|babel-node)\b/.test(head);
}
