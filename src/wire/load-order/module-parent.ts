// `module.parent` is the file that loads a module first, which a container would become.
import { nameOf, valueAt } from '../../facts/values';
import type { Module } from '../../graph/types';
import type { Project } from '../../project/types';

/** `if (!module.parent)` asks only whether the file was run by itself, and no container changes that. */
const ASKS_IF_RUN =
  /(?:!|\bif\s*\()\s*module\.parent(?=\s*(?:[);]|&&|\|\|))|\bmodule\.parent\s*[=!]==?\s*(?:null|undefined)\b/g;

/** How many of the files that load it the module may look at: 1 for `module.parent`, and all if it may go further up. */
export function parentsSeenBy(project: Project, { facts: { values }, path }: Module): number {
  const holders = values.flatMap((it) => (it.kind === 'member' && it.name === 'parent' ? valueAt(values, it.of) : []));
  const isModule = holders.map((it) => it.kind === 'global' && nameOf(it) === 'module');
  if (!isModule.includes(true)) return 0;
  const text = project.read(path).text;
  const asksMore = /\bmodule\b\W{1,3}parent\b|\bparent\b[^}]*\}\s*=\s*module\b/.test(text.replace(ASKS_IF_RUN, ''));
  if (!asksMore) return 0;
  return isModule.includes(false) ? Infinity : 1;
}
