import path from 'node:path';
import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import type { Module } from '../types';

const withoutScheme = (specifier: string): string => specifier.replace(/^node:/, '');

const bare = (specifier: string): string =>
  path.posix
    .normalize(specifier.replaceAll('\\', '/'))
    .replace(SCRIPT_EXTENSION, '')
    .replace(/\/(index)?$/, '');

/** The modules that the user named: packages, aliases, and files by their path from the project's root. */
export class NamedModules {
  private readonly packages: ReadonlySet<string>;
  private readonly files: ReadonlySet<string>;

  constructor(private readonly specifiers: readonly string[]) {
    this.packages = new Set(specifiers.filter((it) => !it.startsWith('.')).map(withoutScheme));
    this.files = new Set(specifiers.filter((it) => /[./\\]/.test(it) && !it.startsWith('node:')).map(bare));
  }

  hasPackage(name: string): boolean {
    return this.packages.has(withoutScheme(name));
  }

  hasFile(file: string): boolean {
    return this.files.size > 0 && this.files.has(bare(file));
  }

  /** Whether the file's import with this index is of a named module, by its specifier or by where that leads. */
  isImportedBy(module: Module, source: number): boolean {
    const resolution = module.resolutions[source];
    const specifier = module.facts.imports[source]?.specifier ?? '';
    if (resolution?.kind === 'package') return this.hasPackage(specifier) || this.hasPackage(resolution.name);
    const isAsWritten = specifier.startsWith('.') ? this.specifiers.includes(specifier) : this.hasPackage(specifier);
    return isAsWritten || (resolution?.kind === 'file' && this.hasFile(resolution.path));
  }
}
