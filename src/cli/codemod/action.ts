import { plan, type CodemodName } from '../../index';
import { locateProject } from '../../project/find-root';
import { analyseFor, saySkipped } from '../analyse';
import type { ProjectFlags } from '../options';
import type { ApplyFlags } from './flags';
import { runCodemod, type CodemodJob } from './run-codemod';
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
  const job: CodemodJob = {
    name,
    root: locateProject(process.cwd(), paths).root,
    args,
    plan(options) {
      const analysis = analyseFor(paths, flags);
      saySkipped(analysis);
      return plan(analysis, name, { ...flags, classes: flags.class, ...options });
    },
  };
  return runCodemod(job, flags);
}
