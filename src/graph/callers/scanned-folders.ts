import path from 'node:path';
import type { Project } from '../../project/types';
import type { Module } from '../types';

const LISTS_FILES = /\b(?:readdir|opendir|glob|walk)\w*\s*\(/i;

/**
 * Tells whether a file may be loaded from a path that is worked out at run time, as plugins are: by a module that
 * names its folder, or that lists the files of its own folder.
 */
export function scannedFiles(project: Project, modules: ReadonlyMap<string, Module>): (file: string) => boolean {
  const names = new Set<string>();
  const trees = new Set<string>();
  const folders = new Set<string>();
  for (const { facts, path: loader } of modules.values()) {
    if (!facts.imports.some(({ computed, specifier }) => computed && specifier === '')) continue;
    const { text } = project.read(loader);
    const listsFiles = LISTS_FILES.test(text);
    const withoutImports = text.replace(/(?:require\(|\bfrom )(['"]).*?\1/g, '');
    for (const [, , literal = ''] of withoutImports.matchAll(/(['"`])(\S+?)\1/g)) {
      (listsFiles ? trees : names).add(literal.split('/').findLast((segment) => /^[\w-]+$/.test(segment)) ?? '');
    }
    if (listsFiles && /(?:__dirname|import\.meta\.dirname)\s*[);]/.test(text)) folders.add(path.posix.dirname(loader));
  }
  return (file) => {
    const folder = path.posix.dirname(file);
    const segments = folder.split('/');
    // `plugins/audit.js` and `plugins/audit/index.js` are both found under `plugins`.
    const isNamed = segments.slice(-2).some((segment) => names.has(segment));
    return folders.has(folder) || isNamed || segments.some((segment) => trees.has(segment));
  };
}
