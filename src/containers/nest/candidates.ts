import { lineageOf } from '../../graph/hierarchy';
import { dottedName } from '../../graph/resolve/referent-table';
import type { ClassNode, External } from '../../graph/types';
import { instanceType } from '../../lift/signature/factories';
import type { SitePlan } from '../../lift/types';
import { textOf } from '../../source/source-module';
import type { Application } from './application';
import { constructorOf, injectionOf } from './injections';
import type { Listing } from './listings';
import { isBuiltOncePerModule, mayBeLeftOut, mayNeedEarlierProvider } from './upstream';

/** A class that Nest builds, in these listings and nowhere else. */
export interface Consumer {
  listings: Listing[];
  /** Some versions of Nest give all instances of a transient class the same transient dependency. */
  isTransient: boolean;
  /** Each listing has one instance of it, so a provider that only it uses needs no scope. */
  isSingle: boolean;
  /** Where it is not built, what it injects may have no provider either. */
  mayBeLeftOut: boolean;
}

/** What Nest calls on every provider that has it; `then` makes it await the instance. */
const HOOKS = /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown|then)$/;
/** Nest's own documentation builds these in place. */
const IDIOMS = /^@nestjs\/common\.((Console)?Logger|\w+Pipe)$/;

export function isNestClass({ graph }: Application, { module, facts }: ClassNode): boolean {
  const isNest = (referent: { kind: string; source?: string }): boolean =>
    referent.source?.startsWith('@nestjs/') === true;
  return facts.decorators.some((id) => graph.resolver.resolve(module, id).some(isNest));
}

/** Where the class's new providers go, or why it cannot have any. */
export function consumerOf(application: Application, node: ClassNode): Consumer | string {
  const { sources } = application;
  const { module } = node;
  const binding = sources.of(module).bindings.get(node.name);
  if (module.facts.types !== 'typescript') return 'it is not TypeScript';
  if (binding?.kind !== 'class' || binding.declaration.end !== node.facts.end)
    return 'it is not declared at the top level of its file';
  if (node.subclasses[0]) return `${node.subclasses[0].name} extends it, and would inherit what it asks Nest for`;
  if (node.isPublic) return 'the package exports it, so modules elsewhere may list it';
  if (node.unreadCallers[0]) return `${node.unreadCallers[0].file} names it and could not be read`;
  const inheritsParameters =
    !node.facts.ownConstructor && lineageOf(node).some(({ facts }) => facts.ownConstructor?.parameters.length);
  if (inheritsParameters || (!node.facts.ownConstructor && application.graph.hierarchy.foreignBaseOf(node))) {
    return 'it inherits its constructor; give it one of its own';
  }
  const builders = application.buildersOf(module, binding);
  if ('unknown' in builders)
    return `${sources.placeOf(builders.unknown)} hands it to code that may build it without the new providers`;
  const listings = [...builders.listings];
  if (listings.every((it) => it.module.file.role === 'test')) return 'no module lists it';
  const elsewhere = listings.find(
    (it) => !it.module.file.selected || it.module.settings.packageDirectory !== module.settings.packageDirectory,
  );
  if (elsewhere) return `${sources.placeOf(elsewhere)} lists it, and is outside the package or the files to edit`;
  const spread = listings.find((it) => it.node.properties.some(({ type }) => type === 'SpreadElement'));
  if (spread) return `${sources.placeOf(spread)} spreads other settings, which may replace its providers`;
  const isUncertain = mayBeLeftOut(application, node);
  return {
    listings,
    isTransient: application.entriesBuilding(node).some(({ lifetime }) => lifetime === 'transient'),
    mayBeLeftOut: isUncertain,
    isSingle: !builders.isEnhancer && !isUncertain && isBuiltOncePerModule(application, node),
  };
}

/** A function is injected wherever Nest would treat the instance differently from `new`. */
export function formOf(application: Application, site: SitePlan, consumer: Consumer): 'factory' | 'keep' | undefined {
  const { target, owner, facts } = site;
  if (target?.kind === 'external' && IDIOMS.test(dottedName(target))) return 'keep';
  if (!target || !instanceType(site) || facts.needsContext || (consumer.isTransient && facts.place !== 'method'))
    return 'factory';
  if (!facts.parameters.every((position) => injectableToken(application, owner, position) !== undefined))
    return 'factory';
  if (mayNeedEarlierProvider(application, site) || (consumer.mayBeLeftOut && facts.parameters.length > 0))
    return 'factory';
  if (isDefinedLate(application, site)) return 'factory';
  if (target.kind === 'external') return isOfNest(target) ? 'factory' : undefined;
  const { graph } = application;
  const base = graph.hierarchy.foreignBaseOf(target);
  const isOpaque = base === 'unknown' || (base !== undefined && isOfNest(base));
  return isOpaque || lineageOf(target).some((it) => isSeenByNest(application, it)) ? 'factory' : undefined;
}

/** The decorators name the class while its owner's file loads, when a cycle of imports may not have reached it. */
function isDefinedLate({ graph, sources }: Application, { owner, target, facts }: SitePlan): boolean {
  const { module } = owner;
  if (target?.kind === 'class' && target.module === module) return target.facts.start > owner.facts.start;
  const binding = sources.of(module).bindings.get(facts.calleeText.split('.')[0]!);
  // A barrel in the cycle hands on nothing until it has loaded.
  const through = binding?.kind === 'import' ? sources.imported(module, binding.specifier) : undefined;
  const cycle = graph.importCycles.get(module) ?? [];
  return cycle.some((it) => it === through || (target?.kind === 'class' && it === target.module));
}

const isOfNest = ({ source }: External): boolean => /nest/i.test(source);

/** Nest calls hooks, and its packages search providers for decorators such as `@Cron` and `@OnEvent`. */
function isSeenByNest({ sources }: Application, node: ClassNode): boolean {
  const { facts, module } = node;
  const names = [...[...facts.methods, ...facts.fields].map(({ name }) => name), ...facts.stores.map(([name]) => name)];
  if (names.some((name) => HOOKS.test(name ?? ''))) return true;
  const declared = sources.classNode(node);
  const isMarked = declared?.decorators?.some((it) => sources.nestName({ module, node: it }) !== 'Injectable');
  return isMarked === true || declared?.body.body.some((it) => 'decorators' in it && it.decorators?.length) === true;
}

/** The token for `inject`, if a factory provider that asks for it gets the same instance as the constructor's parameter. */
export function injectableToken(application: Application, owner: ClassNode, position: number): string | undefined {
  const { sources } = application;
  const parameter = constructorOf(sources.classNode(owner))?.params[position];
  const written = owner.facts.ownConstructor?.parameters[position];
  if (!parameter || !written?.name || written.default || written.optional) return undefined;
  const { token, isOptional, isForward } = injectionOf(sources, owner.module, parameter);
  if (!token || isOptional || isForward) return undefined;
  const providers = application.providersOf(sources.tokenOf(token));
  const isFromNest = ![undefined, 'INQUIRER'].includes(sources.nestName(token));
  const isShared =
    providers.length > 0
      ? providers.every(({ lifetime, form }) => lifetime !== 'transient' && form !== 'alias')
      : isFromNest;
  return isShared ? textOf(sources.of(owner.module), token.node) : undefined;
}
