// `const { level } = require('./settings')` keeps what was there at that moment. A copy of the line may get something else.
import { kindOfStep, StepKind, valueOfStep } from '../../facts/steps';
import { MERGED, valueAt } from '../../facts/values';
import { append } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { importBehind } from '../../graph/module-scope/bindings';
import type { Located, Module, Referent } from '../../graph/types';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import type { ImportBinding } from '../../source/source-module';
import { rebase } from '../../source/imports/specifiers';

/** The object of a write to a member. */
interface Written extends Located {
  isAtTopLevel: boolean;
}

/** A helper such as `merge(target, source)`, with a line like `target[key] = …`. */
function writesAnyKey(callee: Referent): boolean {
  if (callee.kind !== 'function') return false;
  const { functions, values } = callee.module.facts;
  return (functions[callee.index]?.steps ?? []).some((step) => {
    const value = valueAt(values, valueOfStep(step));
    return kindOfStep(step) === StepKind.write && value.kind === 'member' && value.name === null;
  });
}

/** By the member's name, which is null if it may be any. Tests are left to the rules for mocks. */
const writesIn = memoiseWeakly(({ modules, resolver }: Graph) => {
  const writes = new Map<string | null, Written[]>();
  for (const module of modules.values()) {
    if (module.file.role === 'test') continue;
    const { functions, values, assignments, passes } = module.facts;
    for (const [index, { steps }] of functions.entries()) {
      for (const step of steps) {
        const written = kindOfStep(step) === StepKind.write ? valueAt(values, valueOfStep(step)) : undefined;
        if (written?.kind === 'member')
          append(writes, written.name, { module, id: written.of, isAtTopLevel: index === 0 });
      }
    }
    for (const [id, name] of assignments) if (name === MERGED) append(writes, null, { module, id, isAtTopLevel: true });
    for (const [callee, , id] of passes) {
      const isMergedInto =
        importBehind(module, id) !== undefined && resolver.resolve(module, callee).some(writesAnyKey);
      if (isMergedInto) append(writes, null, { module, id, isAtTopLevel: true });
    }
  }
  return writes;
});

/** Its own methods and getters can change what a member gives. */
const hasOwnCode = (it: Referent): boolean =>
  it.kind === 'instance' || (it.kind === 'object' && it.value.hasMethods === true);

/** One name for a JSON file, whichever file requires it. */
export const assetAt = (importer: string, specifier: string): string => rebase(specifier, importer, 'index');

/** For a member's name, its writes by the object that they may go to. JSON is not analysed, so its file stands for it. */
const writesByHolder = memoiseWeakly((graph: Graph) =>
  memoise((name: string | null) => {
    const byHolder = new Map<Referent | string, Written[]>();
    for (const written of writesIn(graph).get(name) ?? []) {
      const { module, id } = written;
      const source = importBehind(module, id) ?? -1;
      const [resolution, imported] = [module.resolutions[source], module.facts.imports[source]];
      const asset = resolution?.kind === 'asset' && imported && assetAt(module.path, imported.specifier);
      for (const holder of asset ? [asset] : graph.resolver.resolve(module, id)) append(byHolder, holder, written);
    }
    return byHolder;
  }),
);

function changesAfterLoading(graph: Graph, file: string, wholes: readonly Referent[], name: string): boolean {
  if (wholes.some(hasOwnCode)) return true;
  const holders = [file, ...wholes.filter(({ kind }) => kind !== 'unknown' && kind !== 'primitive')];
  const writes = [name, null].flatMap((key) => holders.flatMap((it) => writesByHolder(graph)(key).get(it) ?? []));
  return writes.some(({ module, isAtTopLevel }) => module.path !== file || !isAtTopLevel);
}

function readsMemberOf({ facts: { values } }: Module, name: string): boolean {
  return values.some((it) => {
    const holder = it.kind === 'member' ? valueAt(values, it.of) : undefined;
    return holder?.kind === 'variable' && holder.name === name;
  });
}

/** Why the same `require` may give another value in another file, if it may. */
export function whyRequiredValueVaries(
  graph: Graph,
  importer: string,
  file: string,
  { name, via, exported }: ImportBinding,
): string | undefined {
  const [module, target] = [graph.modules.get(importer), graph.modules.get(file)];
  if (via !== 'require' || !module) return undefined;
  const isWhole = exported === '=';
  const wholes = target ? graph.resolver.imported(target, undefined) : [];
  const values = isWhole ? wholes : wholes.flatMap((it) => graph.resolver.member(it, exported));
  const isClass = values.length > 0 && values.every((it) => it.kind === 'class' || it.kind === 'type');
  const replacements = target?.facts.moduleExports.length ?? 0;
  const mayBeUnset = target && (!isWhole || replacements > 0) && graph.importCycles.get(module)?.includes(target);
  // A class that was not there yet could never have been built, though `App.version` could have been read.
  if (mayBeUnset && (!isClass || readsMemberOf(module, name))) return `${file} may be half loaded`;
  // A class that is replaced has no single identity, and is not wired anyway.
  const changes = !isClass && (replacements > 1 || (!isWhole && changesAfterLoading(graph, file, wholes, exported)));
  return changes ? `it can change in ${file}` : undefined;
}
