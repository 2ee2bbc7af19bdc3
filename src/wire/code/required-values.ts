// `const { level } = require('./settings')` keeps what was there at that moment. A copy of the line may get something else.
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { MERGED, valueAt } from '../../facts/values';
import { append } from '../../graph/collections';
import type { Graph } from '../../graph/graph';
import type { Located, Module, Referent } from '../../graph/types';
import { memoiseWeakly } from '../../project/memoise';
import type { ImportBinding } from '../../source/source-module';

/** The object of a write to a member. */
interface Written extends Located {
  isAtTopLevel: boolean;
}

/** By the member's name, which is null if it may be any. Tests are left to the rules for mocks. */
const writesIn = memoiseWeakly(({ modules }: Graph) => {
  const writes = new Map<string | null, Written[]>();
  for (const module of modules.values()) {
    if (module.file.role === 'test') continue;
    const { functions, values, assignments } = module.facts;
    for (const [index, { steps }] of functions.entries()) {
      for (const step of steps) {
        const written = kindOfStep(step) === StepKind.write ? valueAt(values, valueOfStep(step)) : undefined;
        if (written?.kind === 'member')
          append(writes, written.name, { module, id: written.of, isAtTopLevel: index === 0 });
      }
    }
    for (const [id, name] of assignments) if (name === MERGED) append(writes, null, { module, id, isAtTopLevel: true });
  }
  return writes;
});

/** Its own methods and getters can change what a member gives. */
const hasOwnCode = (it: Referent): boolean =>
  it.kind === 'instance' || (it.kind === 'object' && it.value.hasMethods === true);

function changesAfterLoading(graph: Graph, target: Module, name: string): boolean {
  const { resolver } = graph;
  const wholes = resolver.imported(target, undefined);
  if (wholes.some(hasOwnCode)) return true;
  const writes = writesIn(graph);
  return [...(writes.get(name) ?? []), ...(writes.get(null) ?? [])].some(
    ({ module, id, isAtTopLevel }) =>
      (module !== target || !isAtTopLevel) && resolver.resolve(module, id).some((it) => wholes.includes(it)),
  );
}

/** Why the same `require` may give another value in another file, if it may. */
export function whyRequiredValueVaries(
  graph: Graph,
  importer: string,
  file: string,
  { via, exported }: ImportBinding,
): string | undefined {
  const [module, target] = [graph.modules.get(importer), graph.modules.get(file)];
  if (via !== 'require' || !module || !target) return undefined;
  const isWhole = exported === '=';
  const wholes = graph.resolver.imported(target, undefined);
  const values = isWhole ? wholes : wholes.flatMap((it) => graph.resolver.member(it, exported));
  // A class that was not there yet could never have been built, and one that is replaced has no single identity.
  if (values.length > 0 && values.every((it) => it.kind === 'class' || it.kind === 'type')) return undefined;
  const isSnapshot = !isWhole || target.facts.moduleExports.length > 0;
  if (isSnapshot && graph.importCycles.get(module)?.includes(target)) return `${file} may be half loaded`;
  return !isWhole && changesAfterLoading(graph, target, exported) ? `it can change in ${file}` : undefined;
}
