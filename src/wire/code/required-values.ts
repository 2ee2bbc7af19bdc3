// `const { level } = require('./settings')` keeps what was there at that moment. A copy of the line may get something else.
import { MERGED, valueAt } from '../../facts/values';
import { append, groupBy } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { importBehind } from '../../graph/module-scope/bindings';
import type { Module, Referent } from '../../graph/types';
import { memoise, memoiseWeakly } from '../../project/helpers/memoise';
import type { ImportBinding } from '../../source/source-module';
import { rebase } from '../../source/imports/specifiers';
import { memberWritesIn, writtenBy, type MemberWrite } from '../../graph/functions';

/** A helper such as `merge(target, source)`, with a line like `target[key] = …`. */
function writesAnyKey(callee: Referent): boolean {
  const written = callee.kind === 'function' ? writtenBy(callee.module, callee.index) : [];
  return written.some((it) => it.kind === 'member' && it.name === null);
}

/** By the member's name, which is null if it may be any. Tests are left to the rules for mocks. */
const writesIn = memoiseWeakly(({ modules, resolver }: Graph) => {
  const writesOf = (module: Module): MemberWrite[] => {
    const { assignments, passes } = module.facts;
    const assigned = assignments.flatMap(([id, name]) => (name === MERGED ? id : []));
    const merged = passes.flatMap(([callee, , id]) =>
      importBehind(module, id) !== undefined && resolver.resolve(module, callee).some(writesAnyKey) ? id : [],
    );
    const ofAnyName = [...assigned, ...merged].map((id) => ({ module, id, name: null, writer: 0 }));
    return [...memberWritesIn(module), ...ofAnyName];
  };
  const writes = [...modules.values()].filter(({ file }) => file.role !== 'test').flatMap(writesOf);
  return groupBy(writes, ({ name }) => name);
});

/** Its own methods and getters can change what a member gives. */
const hasOwnCode = (it: Referent): boolean =>
  it.kind === 'instance' || (it.kind === 'object' && it.value.hasMethods === true);

/** One name for a JSON file, whichever file requires it. */
export const assetAt = (importer: string, specifier: string): string => rebase(specifier, importer, 'index');

/** For a member's name, its writes by the object that they may go to. JSON is not analysed, so its file stands for it. */
const writesByHolder = memoiseWeakly((graph: Graph) =>
  memoise((name: string | null) => {
    const byHolder = new Map<Referent | string, MemberWrite[]>();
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
  return writes.some(({ module, writer }) => module.path !== file || writer > 0);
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
  // Had a class been missing, its `new` would have thrown, so it was there. That says nothing of `App.version`.
  if (mayBeUnset && (!isClass || readsMemberOf(module, name))) return `${file} may be half loaded`;
  // A class that is replaced has no single identity, and is not wired anyway.
  const changes = !isClass && (replacements > 1 || (!isWhole && changesAfterLoading(graph, file, wholes, exported)));
  return changes ? `it can change in ${file}` : undefined;
}
