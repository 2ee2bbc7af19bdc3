import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { nameOf, valueAt, type ValueId } from '../../facts/values';
import type { Project } from '../../project/types';
import { groupBy } from '../../project/helpers/collections';
import type { ValueResolver } from '../resolve/resolver';
import type { ClassNode, Module } from '../types';
import { linkBorrowedStatics } from './borrowed-statics';
import { linkConstructorProperties } from './constructor-properties';
import { linkEvaluatedCode } from './evaluated-code';
import { ExportedClasses } from './exported-classes';
import { linkLoaders } from './loaders';
import { linkUnreadFiles } from './unread-files';
import { addUnseen } from './unseen-callers';

export interface CallerContext {
  project: Project;
  resolver: ValueResolver;
  classes: readonly ClassNode[];
  byName: ReadonlyMap<string, readonly ClassNode[]>;
  exported: ExportedClasses;
}

/**
 * Fills in `unseenCallers`, once the callers and escapes in the source are known. `unparsed` is source that was skipped.
 * Returns the modules that unseen code may load.
 */
export function linkUnseenCallers(
  project: Project,
  resolver: ValueResolver,
  classes: readonly ClassNode[],
  unparsed: readonly string[],
): ReadonlySet<Module> {
  const byName = groupBy(classes, ({ name }) => name);
  const context: CallerContext = { project, resolver, classes, byName, exported: new ExportedClasses(resolver) };
  for (const node of classes) linkPublicDecoratedOrEscaped(node);
  for (const node of classes) linkEmittedTypes(resolver, node);
  for (const module of resolver.index.modules.values()) linkUnresolvedImports(context, module);
  for (const module of resolver.index.modules.values()) linkEvaluatedCode(context, module);
  linkUnreadFiles(context, unparsed);
  linkLoaders(context);
  linkConstructorProperties(context);
  linkBorrowedStatics(context);
  for (const node of classes) linkUncertainCalls(resolver, node);
  return context.exported.loadedUnseen;
}

function linkPublicDecoratedOrEscaped(node: ClassNode): void {
  const { isPublic, escapesIn, facts, module } = node;
  if (isPublic) addUnseen(node, { kind: 'public', place: module.path, passes: 'declared' });
  if (facts.decorators.length > 0) addUnseen(node, { kind: 'decorator', place: module.path, passes: 0 });
  if (escapesIn !== undefined) addUnseen(node, { kind: 'escape', place: escapesIn, passes: Infinity });
}

/** With decorator metadata, a container can build a class that is only named as the type of what it injects. */
function linkEmittedTypes(resolver: ValueResolver, { module, facts }: ClassNode): void {
  if (!module.settings.decoratorMetadata) return;
  const isDecorated = facts.decorators.length > 0 || facts.lastDecoratedParameter !== undefined;
  const parameters = isDecorated ? (facts.ownConstructor?.parameters ?? []) : [];
  const injected = [...parameters.filter((it) => !it.decorated), ...facts.fields.filter((it) => it.decorated)];
  const names = new Set(injected.flatMap(({ type }) => type?.names ?? []));
  for (const [name, id] of names.size > 0 ? module.facts.topLevelNames : []) {
    for (const named of names.has(name) ? resolver.resolve(module, id) : [])
      if (named.kind === 'class') addUnseen(named, { kind: 'decorator', place: module.path, passes: 0 });
  }
}

/** The resolver has followed such an import to all that it may mean, so the calls are counted. This names the import. */
function linkUnresolvedImports({ resolver, byName }: CallerContext, module: Module): void {
  const { imports, values } = module.facts;
  if (!imports.some((_, source) => resolver.index.isUnresolved(module, source))) return;
  const sourceOf = (id: ValueId): number | undefined => {
    const value = valueAt(values, id);
    const held = value.kind === 'variable' && value.holds[0] !== undefined ? valueAt(values, value.holds[0]) : value;
    return 'source' in held ? held.source : undefined;
  };
  values.forEach((value, id) => {
    const source = value.kind === 'variable' ? undefined : sourceOf(value.kind === 'member' ? value.of : id);
    if (source === undefined || !resolver.index.isUnresolved(module, source)) return;
    const hasCandidates = resolver.index.meaningsOf(module, source).length > 0;
    const name = nameOf(value) ?? '';
    const namesakes = STANDARD_GLOBALS.has(name) ? [] : (byName.get(name) ?? []);
    const found = hasCandidates ? resolver.resolve(module, id) : namesakes;
    const subject = imports[source]?.specifier;
    for (const node of found) {
      if (node.kind !== 'class' || node.module === module) continue;
      addUnseen(node, { kind: 'unresolved-import', place: module.path, subject, passes: 0 });
    }
  });
}

/** A `new` that may build another class instead cannot be given this one's dependencies. */
function linkUncertainCalls(resolver: ValueResolver, node: ClassNode): void {
  for (const { module, invocation, byNameOnly, indirect } of node.callers) {
    const isCertain = !byNameOnly && !indirect && resolver.resolve(module, invocation.callee).length === 1;
    if (!isCertain) addUnseen(node, { kind: 'uncertain-call', place: `${module.path}:${invocation.line}`, passes: 0 });
  }
}
