import { plan, type CodemodName } from '../../index';
import type { ProjectFlags } from '../options';
import type { ApplyFlags } from './flags';
import { runCodemod } from './run-codemod';
import type { CodemodOptions } from '../../pipeline/codemods';

export interface CodemodFlags extends ProjectFlags, ApplyFlags, Omit<CodemodOptions, 'classes'> {
  interfaces?: boolean;
  class?: string[];
}

export function runCodemodCommand(
  name: CodemodName,
  paths: string[],
  flags: CodemodFlags,
  args: string[],
): Promise<void> {
  return runCodemod(
    {
      name,
      paths,
      args,
      plan: (analysis, options) => plan(analysis, name, { ...flags, classes: flags.class, ...options }),
    },
    flags,
  );
}
