import { EMITTERS_AND_STREAMS, PROTOCOL_MEMBERS } from '../../ecosystem/inherited-members';
import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import type { Graph } from '../../graph/graph';
import type { ClassNode, Module } from '../../graph/types';
import { append } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { camelCase, Names, qualified, upperFirst, withoutPrivacyMarks, wordsOf } from '../../source/names';
import type { Dependency, StoredForm } from '../types';
import { asVariable } from './factories';

const topLevelNamesOf = memoiseWeakly(({ facts }: Module) => new Set(facts.topLevelNames.map(([name]) => name)));

/** Everything that a new parameter of the class could hide, or be hidden by. */
export function namesInUse({ facts, module }: ClassNode): Names {
  const usedBySites = [...facts.sites, ...facts.lookups].flatMap((site) => site.freeNames);
  return new Names([...facts.constructionNames, ...usedBySites], topLevelNamesOf(module));
}

const collectionOf = ({ sites: [{ facts }] }: Dependency): string | undefined =>
  facts.use.kind === 'field' && facts.use.inCollection ? facts.use.name : undefined;

/**
 * Whether the name of its class would not tell it from the others. Once two entries of a collection need their keys for
 * that, all its entries go by their keys.
 */
function needsOwnName(dependency: Dependency, siblings: readonly Dependency[]): boolean {
  const instances = siblings.filter((it) => !it.factory);
  const hasTwin = (one: Dependency): boolean =>
    instances.some((it) => it !== one && it.sites[0].targetName === one.sites[0].targetName);
  const collection = collectionOf(dependency);
  return (
    hasTwin(dependency) || (!!collection && instances.some((it) => collectionOf(it) === collection && hasTwin(it)))
  );
}

function instanceNames(dependency: Dependency, siblings: readonly Dependency[]): string[] {
  const [site] = dependency.sites;
  const { use } = site.facts;
  const own = camelCase(site.kind.default.subjectOf(site));
  const role = use.kind === 'field' && use.inCollection ? use.key : 'name' in use ? use.name : undefined;
  const lastWord = upperFirst(wordsOf(own).at(-1) ?? '');
  const stem = role && camelCase(role);
  const described = stem && (stem.toLowerCase().endsWith(lastWord.toLowerCase()) ? stem : stem + lastWord);
  const isRoleEnough = stem !== undefined && stem.length > 1 && !collectionOf(dependency);
  const exact = isRoleEnough ? asVariable(withoutPrivacyMarks(role ?? '')) : undefined;
  const preferred = needsOwnName(dependency, siblings) ? [exact, described, own] : [exact, own, described];
  // Where the file has a `logger` already, the one in Orders is `ordersLogger`.
  const [topic] = wordsOf(site.owner.name);
  const fallbacks = [site.kind.default.qualifiedName?.(site), qualified(own, topic?.toLowerCase()), `${own}Instance`];
  // One letter describes nothing, unless it tells twins apart.
  const isVague = stem?.length === 1 && !needsOwnName(dependency, siblings);
  return (isVague ? [own, ...fallbacks] : [...preferred, ...fallbacks]).filter((it): it is string => !!it);
}

/** Names the members that a family of classes gains, so that none of them meets another. */
export class MemberNames {
  private readonly added = new Map<ClassNode, { owner: ClassNode; name: string }[]>();

  constructor(private readonly graph: Graph) {}

  isFree(node: ClassNode, name: string): boolean {
    const { hierarchy, resolver } = this.graph;
    const added = this.added.get(hierarchy.rootOf(node)) ?? [];
    if (name in Object.prototype || added.some((it) => it.name === name && hierarchy.isRelated(it.owner, node)))
      return false;
    if (hierarchy.allDefinitions(node, name).length > 0 || node.facts.methods.some((it) => it.name === name))
      return false;
    const mayBeInherited = hierarchy.foreignBaseOf(node) !== undefined && EMITTERS_AND_STREAMS.members.has(name);
    if (mayBeInherited || PROTOCOL_MEMBERS.has(name)) return false;
    const isAssigned = resolver
      .member(resolver.referents.instance(node, false), name)
      .some((it) => it.kind !== 'unknown' && it.kind !== 'external');
    // `interface Users { db?: string }` adds to the class of that name.
    const isMerged = node.module.facts.values.some(
      (it) => it.kind === 'type' && it.name === node.name && it.members.includes(name),
    );
    // Reading a member that nothing defines is how code asks whether an object has one.
    return !isAssigned && !isMerged && !this.graph.observations.namedMembers.has(node, name);
  }

  /** Adds `_` as the class does to its private members, or where a base that we cannot read may have any other name. */
  namerFor(node: ClassNode, form: StoredForm): (name: string) => string {
    if (form === 'private-name') return (name) => `#${name}`;
    const { stores, methods } = node.facts;
    const names = [...stores.map(([name]) => name), ...methods.map((it) => it.name)];
    const foreign = this.graph.hierarchy.foreignBaseOf(node);
    const isOpaque =
      foreign === 'unknown' || (foreign !== undefined && !EMITTERS_AND_STREAMS.modules.has(foreign.source));
    const uses = (mark: RegExp): boolean => names.some((name) => mark.test(name ?? ''));
    if (uses(/^[a-z]\w*_$/) && !uses(/^_[a-z]/)) return (name) => `${name}_`;
    // `Object.assign(this, row)` may bring any ordinary name.
    const takesAnyName = this.graph.observations.namedMembers.has(node, null);
    return isOpaque || takesAnyName || uses(/^_[a-z]/) ? (name) => `_${name}` : (name) => name;
  }

  add(owner: ClassNode, name: string): void {
    append(this.added, this.graph.hierarchy.rootOf(owner), { owner, name });
  }
}

/** The parameter has the name that its default gave up. Its field has it too, unless the class has such a member. */
function takeOverName(dependency: Dependency, name: string, members: MemberNames): void {
  const { owner, stored } = dependency;
  dependency.name = name;
  if (dependency.replacesField?.name !== name) dependency.replacesField = undefined;
  if (!stored) return;
  const asField = members.namerFor(owner, stored.form);
  const isFree = (it: string): boolean => members.isFree(owner, asField(it));
  stored.name = asField(new Names().claim([name, `shared${upperFirst(name)}`], name, isFree));
  if (stored.name !== name) stored.asProperty = false;
}

/** Gives each dependency its parameter's name and, if it is stored, its field's. */
export function nameDependencies(dependencies: readonly Dependency[], names: Names, members: MemberNames): void {
  for (const dependency of dependencies) {
    const { owner, replacesField, sites } = dependency;
    const { use, statement } = sites[0].facts;
    if (dependency.renaming) takeOverName(dependency, dependency.renaming.from, members);
    else if (!dependency.factory && statement && use.kind === 'local' && canReplaceLocal(owner, use.name))
      Object.assign(dependency, { name: use.name, replacesLocal: true });
    else if (replacesField?.name && names.isFree(replacesField.name))
      dependency.name = names.claim([], replacesField.name);
    else chooseName(dependency, candidatesFor(dependency, dependencies), names, members);
  }
}

function candidatesFor(dependency: Dependency, siblings: readonly Dependency[]): string[] {
  const [site] = dependency.sites;
  if (dependency.factory) return site.kind.default.functionNames(site);
  return site.kind.default.valueNames?.(site) ?? instanceNames(dependency, siblings);
}

function chooseName(dependency: Dependency, candidates: string[], names: Names, members: MemberNames): void {
  const { owner, stored } = dependency;
  const marked = stored ? members.namerFor(owner, stored.form) : String;
  // A parameter property has one name for both.
  const [forParameter, asField] = stored?.asProperty ? [candidates.map(marked), String] : [candidates, marked];
  const hasFreeField = (name: string): boolean => !stored || members.isFree(owner, asField(name));
  dependency.name = names.claim(forParameter, forParameter[0] ?? 'dependency', hasFreeField);
  dependency.replacesField = undefined;
  if (stored) stored.name = asField(dependency.name);
}

/** A parameter is in scope in the other defaults and in moved initialisers, where the local was not. */
function canReplaceLocal({ facts, module }: ClassNode, name: string): boolean {
  const isOuterName = topLevelNamesOf(module).has(name) || STANDARD_GLOBALS.has(name);
  return !isOuterName && !facts.local && ![...facts.fields, ...facts.sites].some((it) => it.freeNames.includes(name));
}
