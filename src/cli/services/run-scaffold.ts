import path from 'node:path';
import { planOf } from '../../pipeline/plan';
import { scaffoldFor } from '../../pipeline/scaffolding';
import { realPathOf } from '../../project/disk';
import { locateProject } from '../../project/find-root';
import { toProjectPath } from '../../project/paths';
import { findClass } from '../../report/find-class';
import { analyseFor, saySkipped } from '../analyse';
import type { ApplyFlags } from '../codemod/flags';
import { runCodemod, type CodemodJob } from '../codemod/run-codemod';
import { commandLine } from '../codemod/summary';
import type { ProjectFlags } from '../options';

export interface ScaffoldFlags extends ApplyFlags, ProjectFlags {
  runner?: string;
  out?: string;
  narrow?: boolean;
}

export function runScaffold(query: string, paths: string[], flags: ScaffoldFlags, args: string[]): Promise<void> {
  const cwd = realPathOf(process.cwd()) ?? process.cwd();
  const job: CodemodJob = {
    name: 'scaffold',
    participle: 'scaffolded',
    root: locateProject(cwd, paths).root,
    args,
    plan(options) {
      const analysis = analyseFor(paths, flags);
      saySkipped(analysis);
      const { project, graph } = analysis;
      const sources = graph.classes.filter(({ module }) => module.file.role === 'source');
      const out = flags.out === undefined ? undefined : toProjectPath(project.root, path.resolve(cwd, flags.out));
      const { runner, narrow } = flags;
      const { codemod, command, file } = scaffoldFor(analysis, findClass(sources, query), { runner, out, narrow });
      const typed = toProjectPath(cwd, path.join(project.root, file));
      job.afterWrite = `run \`${commandLine([...command, typed])}\`, and fill in the to-dos`;
      return planOf(project, codemod, options, { verb: 'Test' });
    },
  };
  return runCodemod(job, flags);
}
