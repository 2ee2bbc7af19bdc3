import { posix } from 'node:path';
import { isTypeScript } from '../../project/discovery/file-kinds';
import { isRelative } from '../../project/paths';
import type { Project } from '../../project/types';
import { habitsAround } from '../habits/project-habits';
import type { ImportBinding } from '../source-module';

/** How relative imports end: with nothing, with the compiled file's extension, or with the source's. */
export type ExtensionStyle = 'none' | 'compiled' | 'source';

/** The `?v=3` of `./cart.js?v=3`. */
export const suffixOf = (specifier: string): string => /\?.*$/.exec(specifier)?.[0] ?? '';

function extensionsNeededBy(project: Project, file: string, isEsm: boolean): ExtensionStyle {
  const { moduleFormat, isRunByNode } = project.settingsOf(file);
  // Node needs extensions in an ES module, whether or not package.json calls it one.
  if (moduleFormat !== 'esm' && !(isRunByNode && isEsm)) return 'none';
  if (!isTypeScript(file)) return 'compiled';
  if (isRunByNode) return 'source';
  // A bundler needs none, and TypeScript that is bundled shows it by having none.
  return habitsAround(project, file).omitsExtensions ? 'none' : 'compiled';
}

/** The style of the relative imports that a file has `written`, or what it needs if it has none. */
export function extensionStyleOf(
  project: Project,
  file: string,
  isEsm: boolean,
  written: readonly string[],
): ExtensionStyle {
  if (written.length === 0) return extensionsNeededBy(project, file, isEsm);
  const specifiers = written.map((it) => it.slice(0, it.length - suffixOf(it).length));
  if (specifiers.some((specifier) => /\.[mc]?tsx?$/.test(specifier))) return 'source';
  // `.cjs` is spelled out in every style, so it shows nothing.
  return specifiers.some((specifier) => /\.(m?js|jsx)$/.test(specifier)) ? 'compiled' : 'none';
}

function relativeSpecifier(from: string, to: string): string {
  const relative = posix.relative(posix.dirname(`/${from}`), `/${to}`);
  return relative === '' ? '.' : /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
}

/** What the file `from` writes to import `file`. It goes into code through `stringLiteral`. */
export function specifierOfFile(from: string, file: string, extensions: ExtensionStyle): string {
  const relative = relativeSpecifier(from, file);
  if (extensions === 'source') return relative;
  if (extensions === 'none' && /\.[jt]sx?$/.test(file)) return relative.replace(/\.[jt]sx?$/, '');
  return relative.replace(/\.([mc]?)tsx?$/, '.$1js');
}

/** The same import, written from another file. */
export function rebase(specifier: string, from: string, to: string): string {
  if (!isRelative(specifier)) return specifier;
  return relativeSpecifier(to, posix.join(posix.dirname(from), specifier));
}

export function fileImportedBy(
  project: Project,
  from: string,
  binding: Pick<ImportBinding, 'specifier' | 'via'>,
): string | undefined {
  const resolution = project.resolve(from, binding.specifier, binding.via);
  return resolution.kind === 'file' ? resolution.path : undefined;
}
