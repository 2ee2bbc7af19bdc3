import { planOf } from '../../pipeline/plan';
import { locateProject } from '../../project/find-root';
import { UserError } from '../../project/user-error';
import { findClass } from '../../report/find-class';
import { analyseFor, saySkipped } from '../analyse';
import type { ApplyFlags } from '../codemod/flags';
import { runCodemod, type CodemodJob } from '../codemod/run-codemod';
import type { ProjectFlags } from '../options';

export interface ExtractInterfaceFlags extends ApplyFlags, ProjectFlags {
  name?: string;
}

export function runExtractInterface(
  query: string,
  paths: string[],
  flags: ExtractInterfaceFlags,
  args: string[],
): Promise<void> {
  const plan: CodemodJob['plan'] = (options) => {
    const analysis = analyseFor(paths, flags);
    saySkipped(analysis);
    const { project, graph } = analysis;
    const node = findClass(graph.classes, query);
    const { path, facts, settings } = node.module;
    if (facts.types !== 'typescript') {
      throw new UserError(
        `${path} is JavaScript, which has no interfaces: any object with the right members can stand in for ${node.name}`,
      );
    }
    if (settings.tsconfig === undefined)
      throw new UserError(`${path} is not compiled by any tsconfig.json, which extract-interface needs`);
    const { extractInterface } =
      require('../../testing/interface/extract-interface') as typeof import('../../testing/interface/extract-interface');
    const codemod = extractInterface(graph, node, flags.name);
    return planOf(project, codemod, options, { verb: 'Retype' });
  };
  return runCodemod(
    { name: 'extract-interface', participle: 'retyped', root: locateProject(process.cwd(), paths).root, args, plan },
    flags,
  );
}
