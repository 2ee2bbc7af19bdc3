import type { Graph } from './graph';
import type { Caller, Module, Referent } from './types';
import type { ValueResolver } from './resolve/resolver';

/** For a path that came from the graph itself. */
export function moduleAt({ modules }: Graph, path: string): Module {
  const module = modules.get(path);
  if (!module) throw new Error(`${path} was not analysed`);
  return module;
}

/** Whether the run may change this file: it was analysed, and is among the paths that were asked for. */
export const isEditable = ({ modules }: Graph, path: string): boolean => modules.get(path)?.file.selected === true;

/** What a name at the top of the file can be. */
export function referentsNamed(resolver: ValueResolver, module: Module, name: string): readonly Referent[] {
  const id = module.facts.topLevelNames.find(([own]) => own === name)?.[1];
  return id === undefined ? [] : resolver.resolve(module, id);
}

export const importsPackage = ({ facts }: Module, name: string | undefined): boolean =>
  facts.imports.some(({ specifier }) => specifier === name);

/** `src/app.js:12` */
export const placeOfCall = ({ module, invocation }: Caller): string => `${module.path}:${invocation.line}`;
