import type { Graph } from './graph';
import type { Caller, Module, Referent } from './types';
import type { ValueResolver } from './resolve/resolver';
import { append } from '../project/helpers/collections';
import { memoiseWeakly } from '../project/helpers/memoise';
import type { ValueId } from '../facts/values';

/** For a path that came from the graph itself. */
export function moduleAt({ modules }: Graph, path: string): Module {
  const module = modules.get(path);
  if (!module) throw new Error(`${path} was not analysed`);
  return module;
}

/** Whether the run may change this file: it was analysed, and is among the paths that were asked for. */
export const isEditable = ({ modules }: Graph, path: string): boolean => modules.get(path)?.file.selected === true;

/** Whether a compiler checks the types in the file. */
export const hasCheckedTypes = ({ facts, settings }: Module): boolean =>
  facts.types === 'typescript' || settings.typeChecked;

/** The value that a name at the top of the file stands for. */
export const topLevelValue = ({ facts }: Module, name: string | undefined): ValueId | undefined =>
  facts.topLevelNames.find(([own]) => own === name)?.[1];

/** The name at the top of the file that stands for the value. */
export const topLevelNameOf = ({ facts }: Module, id: ValueId): string | undefined =>
  facts.topLevelNames.find(([, own]) => own === id)?.[0];

/** What a name at the top of the file can be. */
export function referentsNamed(resolver: ValueResolver, module: Module, name: string): readonly Referent[] {
  const id = topLevelValue(module, name);
  return id === undefined ? [] : resolver.resolve(module, id);
}

export const importsPackage = ({ facts }: Module, name: string | undefined): boolean =>
  facts.imports.some(({ specifier }) => specifier === name);

/** `src/app.js:12` */
export const placeOfCall = ({ module, invocation }: Caller): string => `${module.path}:${invocation.line}`;

const importersByPath = memoiseWeakly(({ modules }: Graph) => {
  const importers = new Map<string, Module[]>();
  for (const importer of modules.values())
    for (const it of importer.resolutions) if (it.kind === 'file') append(importers, it.path, importer);
  return importers;
});

/** The files with an import of any kind that resolves to the module, once for each such import. */
export const importersOf = (graph: Graph, { path }: Module): readonly Module[] =>
  importersByPath(graph).get(path) ?? [];
