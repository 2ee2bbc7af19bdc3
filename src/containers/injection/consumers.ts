// The checks on a class that are the same for every library.
import type { ContainerEntry } from '../../ecosystem/containers/entry';
import { UNREAD_KINDS, type UnseenCaller, type UnseenKind } from '../../graph/callers/unseen-callers';
import { isPackageOf } from '../../ecosystem/containers/list';
import { AUTO_MOCKERS, CLASS_RESOLVERS } from '../../ecosystem/containers/partners';
import { lineageOf } from '../../graph/hierarchy';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, External, Module } from '../../graph/types';
import { calleeName } from '../reading/calls';
import type { Placed, Sources } from '../reading/sources';
import { destinationsOf, type ClassDestination } from './destinations';
import type { InjectorContext } from './injector';
import { InjectionRefusal } from './refusals';
import { modulesNaming } from './uses';
import { placeOfCall } from '../../graph/modules';

/** What each of the class's decorators is, if it comes from a package. */
function classDecorators({ graph }: Sources, { module, facts }: ClassNode): (External | undefined)[] {
  return facts.decorators.map((id) => graph.resolver.resolve(module, id).find((it) => it.kind === 'external'));
}

/** The names of the library's own decorators on the class. */
export function ownDecorators(
  { sources, entry }: Pick<InjectorContext, 'sources' | 'entry'>,
  node: ClassNode,
): string[] {
  return classDecorators(sources, node).flatMap((it) =>
    it && isPackageOf(entry, it.source) ? (it.path[0] ?? '') : [],
  );
}

/** Why no library could give the class a new dependency, however it asks for it. */
export function obstacleToAny(sources: Sources, node: ClassNode): InjectionRefusal | undefined {
  if (!sources.bindingOf(node)) return new InjectionRefusal('not-top-level');
  if (node.isPublic) return new InjectionRefusal('published');
  const unread = node.unseenCallers.find(({ kind }) => UNREAD_KINDS.includes(kind));
  return unread && new InjectionRefusal('unread-caller', unread.place);
}

/** Why a container could not be relied on to fill parameters that are appended to the constructor. */
export function obstacleToParameters({ graph }: Sources, node: ClassNode): InjectionRefusal | undefined {
  const { facts, subclasses, callers } = node;
  const own = facts.ownConstructor;
  if (facts.form !== 'class' || own?.hasDirective) return new InjectionRefusal('irregular-constructor');
  if (subclasses[0]) return new InjectionRefusal('has-subclass', subclasses[0].name);
  const inherits = lineageOf(node).some((it) => it.facts.ownConstructor?.parameters.length);
  if (!own && (inherits || graph.hierarchy.foreignBaseOf(node))) return new InjectionRefusal('inherits-constructor');
  const declared = own?.parameters.length ?? 0;
  const surplus = callers.find(({ invocation }) => invocation.spread !== undefined || invocation.count > declared);
  return surplus && new InjectionRefusal('surplus-arguments', placeOfCall(surplus));
}

/** Why the class cannot have a decorated parameter. */
export function obstacleToDecorating({ module }: ClassNode): InjectionRefusal | undefined {
  if (module.facts.types !== 'typescript') return new InjectionRefusal('not-typescript');
  return module.settings.parameterDecorators ? undefined : new InjectionRefusal('no-parameter-decorators');
}

/** For a library that applies the tokens of a base class by position, whatever the subclass has there. */
export function inheritedTokens(node: ClassNode): InjectionRefusal | undefined {
  const parameters = node.facts.ownConstructor?.parameters ?? [];
  const hasOwnTokens = parameters.every((it) => it.decorated);
  const base = lineageOf(node).find((it) => {
    const last = it === node ? undefined : it.facts.lastDecoratedParameter;
    return last !== undefined && (last >= parameters.length || !hasOwnTokens);
  });
  return base && new InjectionRefusal('inherits-tokens', base.name);
}

/** These may build the class without the container, and leave out what they do not know of. */
const BUILDING_KINDS: readonly UnseenKind[] = [
  'loader',
  'tool',
  'named-file',
  'constructor-property',
  'borrowed-static',
  'uncertain-call',
];

/** Those that are not the library's own loader. */
export function unseenBuilders({ unseenCallers }: ClassNode, entry?: ContainerEntry): UnseenCaller[] {
  const isOwnLoader = ({ kind, subject = '' }: UnseenCaller): boolean =>
    kind === 'loader' && !!entry && (isPackageOf(entry, subject) || subject === `\`${entry.builds?.loader}\``);
  return unseenCallers.filter((it) => BUILDING_KINDS.includes(it.kind) && !isOwnLoader(it));
}

/** Callers that use `new` need the defaults, and an optional parameter cannot come before a required one. */
export function needsDefaults({ graph }: Sources, node: ClassNode, entry?: ContainerEntry): boolean {
  const { callers, facts, module } = node;
  const hasOptional = facts.ownConstructor?.parameters.some((it) => it.optional || it.default) === true;
  const isBuiltUnseen = unseenBuilders(node, entry).length > 0 || graph.doubles.isLoadedByName(module.path);
  return callers.length > 0 || hasOptional || isBuiltUnseen;
}

/** How a class gets built, apart from by `new`. */
export interface Builders {
  /** Where the library itself is given the class. */
  own: ClassDestination[];
  /** A package that asks the application's container for classes has it. Without a container it would use `new`. */
  hasPartner: boolean;
  /** It may be built with no more than its present arguments, by such a package or by a test's tools. */
  keepsDefaults: boolean;
  /** A test hands it to a tool that may build it, such as a mocking library. */
  isInTestTools: boolean;
  /** Its file is used as a whole. */
  isEnumerated: boolean;
  /** The first place that may lead anywhere else. */
  unknown: ClassDestination | undefined;
}

/** Sorts every place that is given the class. `isOwn` knows the library's calls. */
export function buildersOf(
  context: InjectorContext,
  node: ClassNode,
  isOwn: (it: ClassDestination) => boolean,
): Builders {
  const { sources } = context;
  const builders: Builders = {
    own: [],
    hasPartner: classDecorators(sources, node).some((it) => it && CLASS_RESOLVERS.test(it.source)),
    keepsDefaults: needsDefaults(sources, node, context.entry),
    isInTestTools: false,
    isEnumerated: false,
    unknown: undefined,
  };
  for (const destination of destinationsOf(sources, node)) {
    const { call } = destination;
    const callee = call && sources.referentAt({ module: call.module, node: call.node.callee });
    const isTestTool = call?.module.file.role === 'test' && (!callee || callee.kind === 'external');
    if (isOwn(destination)) builders.own.push(destination);
    else if (callee?.kind === 'external' && CLASS_RESOLVERS.test(callee.source)) builders.hasPartner = true;
    else if (!isTestTool) builders.unknown ??= destination;
    else builders.isInTestTools ||= !ONLY_INSPECTS.test(calleeName(call.node) ?? '');
    builders.keepsDefaults ||= destination.isRetyped === true;
    builders.isEnumerated ||= destination.isWhole === true;
  }
  builders.keepsDefaults ||= builders.hasPartner || builders.isInTestTools;
  return builders;
}

const ONLY_INSPECTS = /^(describe|expect|toBeInstanceOf|instance[oO]f|toBe|toHaveBeenCalledWith|any|mocked|spyOn)$/;

/** Why something besides the library may build the class, or may give it other things than the library would. */
export function obstacleAround(
  context: InjectorContext,
  node: ClassNode,
  unknown?: ClassDestination,
): InjectionRefusal | undefined {
  const { sources, entry } = context;
  const isKnown = (it: External | undefined): boolean =>
    it !== undefined &&
    (isPackageOf(entry, it.source) ||
      CLASS_RESOLVERS.test(it.source) ||
      !!entry.builds?.harmless?.test(dottedName(it)));
  const foreign = sources.syntaxOf(node).decorators[classDecorators(sources, node).findIndex((it) => !isKnown(it))];
  const written = foreign && sources.textAt({ module: node.module, node: foreign }).split('(')[0];
  if (written) return new InjectionRefusal('foreign-decorator', written);
  // A loader is assumed to load a decorated class only so that its decorators run, and not to build it.
  const declared = node.facts.ownConstructor?.parameters.length ?? 0;
  const passesMore = ({ kind, passes }: UnseenCaller): boolean =>
    passes !== 'declared' &&
    passes > declared &&
    (kind === 'constructor-property' || node.facts.decorators.length === 0);
  const surplus = unseenBuilders(node, entry).find(passesMore);
  if (surplus) return new InjectionRefusal('surplus-arguments', surplus.place);
  if (unknown) return new InjectionRefusal('handed-on', sources.placeOf(unknown));
  const mocksAll = ({ facts }: Module): boolean => facts.imports.some(({ specifier }) => AUTO_MOCKERS.test(specifier));
  const test = modulesNaming(sources, node).find(mocksAll);
  if (test) return new InjectionRefusal('auto-mocked', test.path);
  const mock = sources.graph.doubles.runs.all.find(
    ({ targets }) => targets !== 'any' && targets.includes(`:${entry.package}`),
  );
  return mock && new InjectionRefusal('library-mocked', mock.file);
}

/** Why a registration for the class cannot be written at this place. */
export function obstacleAtRegistration(sources: Sources, node: ClassNode, place: Placed): InjectionRefusal | undefined {
  const { module } = place;
  if (!module.file.selected || module.settings.packageDirectory !== node.module.settings.packageDirectory)
    return new InjectionRefusal('registered-out-of-reach', sources.placeOf(place));
  return undefined;
}
