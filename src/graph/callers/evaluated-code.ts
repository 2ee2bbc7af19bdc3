import type { Project } from '../../project/types';
import type { Module } from '../types';
import { classesBehind } from './escapes';
import type { CallerContext } from './link-unseen';
import { addUnseen } from './unseen-callers';

/** `eval('require')` only hides a `require` from a bundler, and is followed as one. */
const EVALUATES_CODE = /(?<![\w$.])eval\s*\((?!\s*['"`]require['"`]\s*\))/;

export const evaluatesCode = (project: Project, { facts, path }: Module): boolean =>
  facts.values.some((it) => it.kind === 'global' && it.name === 'eval') && EVALUATES_CODE.test(project.read(path).text);

/** The text that `eval` runs sees the variables of its file, and may build whatever they hold. */
export function linkEvaluatedCode({ project, resolver }: CallerContext, module: Module): void {
  const { values, topLevelNames } = module.facts;
  if (!evaluatesCode(project, module)) return;
  const held = values.flatMap((it, id) => (it.kind === 'variable' ? id : []));
  const inScope = [...held, ...topLevelNames.map(([, id]) => id)].flatMap((id) => resolver.resolve(module, id));
  for (const node of classesBehind(resolver, inScope))
    addUnseen(node, { kind: 'eval', place: module.path, passes: 'declared' });
}
