import { FRAMEWORKS } from '../../ecosystem/framework-list';
import type { Graph } from '../../graph/graph';
import { descendantsOf, withHeirs } from '../../graph/hierarchy';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode } from '../../graph/types';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { Cause } from '../reasons';

const BUILT_BASES = FRAMEWORKS.flatMap(({ buildsSubclasses }) => buildsSubclasses ?? []);

const isNeverBuilt = (node: ClassNode): boolean =>
  [...descendantsOf(node)].every(
    (it) => !it.isPublic && it.callers.every(({ invocation }) => invocation.kind === 'super'),
  );

/** The compiler puts each parameter's class in the metadata, which is read as soon as the class is declared. */
function mayNameTypeTooEarly({ facts, module }: ClassNode): boolean {
  const declaredLater = module.classes.filter((it) => it.facts.start > facts.start).map((it) => it.name);
  return module.settings.decoratorMetadata && facts.sites.some((site) => declaredLater.includes(site.calleeText));
}

/** Whether a decorator, or the container behind it, may go by the constructor's parameters. */
function isDecorated(node: ClassNode): boolean {
  const { facts, escapesIn, callers, unseenCallers } = node;
  const { facts: file, settings } = node.module;
  const decorator = unseenCallers.find(({ kind }) => kind === 'decorator');
  if (decorator && (!decorator.isFollowed || mayNameTypeTooEarly(node))) return true;
  // A typed container tells the parameters that it injects from the caller's by their positions, so none may be added.
  const isHandedOver = escapesIn !== undefined || callers.some((it) => it.indirect);
  const isSignatureRead = settings.decoratorMetadata || (isHandedOver && settings.typeChecked && !!file.types);
  return facts.lastDecoratedParameter !== undefined && isSignatureRead;
}

export function decoratorCause(node: ClassNode): Cause | undefined {
  // A container reads the parameters of a base class for a decorated subclass that has no constructor.
  const decorated = [...withHeirs(node)].find(isDecorated);
  return decorated && { reason: 'decorated-class', detail: decorated === node ? undefined : decorated.name };
}

/** By class, the advice of the framework that builds it because an entry point exports it. */
const builtExportsOf = memoiseWeakly(({ project, modules, resolver }: Graph) => {
  const found = new Map<unknown, string>();
  for (const [file, { framework }] of project.hosted) {
    const module = modules.get(file);
    if (!module || !framework.buildsExports) continue;
    const exported = resolver.imported(module, undefined).flatMap((it) => resolver.member(it, null));
    for (const node of exported) found.set(node, framework.buildsExports.advice);
  }
  return found;
});

/** Why the class's base, or its place, shows that a framework and not the project decides its arguments. */
export function frameworkCause(graph: Graph, node: ClassNode): Cause | undefined {
  const advice = builtExportsOf(graph).get(node);
  if (advice) return { reason: 'framework-built', detail: advice };
  const base = graph.hierarchy.foreignBaseOf(node);
  if (base === undefined || base === 'unknown' || base.origin === 'builtin') return undefined;
  const name = dottedName(base);
  const framework = BUILT_BASES.find((it) => it.base.test(name));
  if (framework) return { reason: 'framework-built', detail: `${name}: ${framework.advice}` };
  const isLoadedByConvention = base.origin === 'package' && !/emitter|events/i.test(name) && isNeverBuilt(node);
  return isLoadedByConvention
    ? { reason: 'framework-built', detail: `${name}, and nothing here builds it` }
    : undefined;
}
