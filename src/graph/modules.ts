import type { Graph } from './graph';
import type { Module } from './types';

/** For a path that came from the graph itself. */
export function moduleAt({ modules }: Graph, path: string): Module {
  const module = modules.get(path);
  if (!module) throw new Error(`${path} was not analysed`);
  return module;
}

/** Whether the run may change this file: it was analysed, and is among the paths that were asked for. */
export const isEditable = ({ modules }: Graph, path: string): boolean => modules.get(path)?.file.selected === true;
