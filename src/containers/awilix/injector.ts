import path from 'node:path';
import type * as t from '@babel/types';
import { AWILIX } from '../../ecosystem/containers/awilix';
import { endOf } from '../../project/syntax';
import { obtain, type Group } from '../../project/helpers/collections';
import type { Caller, ClassNode, Module } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import { camelCase, freeName } from '../../source/names';
import { isSpread, pathTo } from '../../source/tree';
import { argumentList, objectOf, packageExport, property, quoted, type Code } from '../../wire/code/code';
import { filesLoadedByAwilix } from './loaded-files';
import {
  addStatement,
  alikeDependencies,
  firstOfEachGroup,
  obstacleAtPlaces,
  obstacleToMoving,
  type PlacedConsumer,
} from '../injection/registration-places';
import { methodAt } from '../injection/calls';
import { buildersOf, obstacleAround, obstacleToAny, obstacleToParameters, ownDecorators } from '../injection/consumers';
import type { ClassDestination } from '../injection/destinations';
import { actsWhenBuilt, differsAsInstance } from '../injection/forms';
import type { Injector, InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { CodeMover } from '../injection/moved-code';
import { InjectionRefusal } from '../injection/refusals';
import { qualifiedName, type Workbench } from '../injection/workbench';
import { partsOfParameter } from '../../facts/parameters';
import { featuresAt } from '../versions';
import { askByName, askCradle } from './parameters';
import { Registrations, type AwilixPlace, type Mode } from './registrations';
import { placeOfCall } from '../../graph/modules';

interface AwilixConsumer extends PlacedConsumer<AwilixPlace> {
  mode: Mode;
}

type Item = LiftedDependency<AwilixConsumer>;

const fromAwilix = (name: string): Code => [packageExport(AWILIX.package, name)];

/** A word that is not a member of `this`, a declaration or part of a path may be a key that something asks for. */
const POSSIBLE_KEY =
  /(?<![\w$/#-]|this\.|\b(?:const|let|private|readonly) )[a-z_$][\w$]*(?![\w$]|\s*(?::[^=\n]*)?= new\b)/g;

class AwilixInjector implements Injector<AwilixConsumer> {
  readonly readsNames = true;
  private readonly mover: CodeMover;
  private readonly registrations: Registrations;
  private readonly loadedFiles: ReadonlySet<string>;

  constructor(private readonly context: InjectorContext) {
    this.mover = new CodeMover(context.sources);
    this.registrations = new Registrations(context.sources);
    this.loadedFiles = filesLoadedByAwilix(context.sources.graph);
  }

  mayBuild(node: ClassNode): boolean {
    return (
      node.escapesIn !== undefined ||
      this.loadedFiles.has(node.module.path) ||
      ownDecorators(this.context, node).length > 0
    );
  }

  consumerOf(node: ClassNode): AwilixConsumer | InjectionRefusal | undefined {
    const { context, registrations } = this;
    const { sources } = context;
    const { own, unknown, keepsDefaults } = buildersOf(context, node, (it) => this.isOwn(it));
    const isLoaded = this.isLoaded(node);
    const isDecorated = ownDecorators(context, node).length > 0;
    if (own.length === 0 && !isLoaded && !isDecorated) return undefined;
    const obstacle =
      obstacleToAny(sources, node) ?? obstacleToParameters(sources, node) ?? obstacleAround(context, node, unknown);
    if (obstacle) return obstacle;
    if (registrations.enumeration)
      return new InjectionRefusal('enumerated', sources.placeOf(registrations.enumeration));
    const mode = registrations.modeOf(node, own, isLoaded);
    if (!mode) return new InjectionRefusal('unknown-mode');
    if (node.facts.ownConstructor?.overloads.length) return new InjectionRefusal('irregular-constructor');
    const unfit = mode === 'proxy' ? this.obstacleToCradle(node) : undefined;
    if (unfit) return unfit;
    const places = registrations.placesFor(node, own, isLoaded, isDecorated);
    if (!places?.length) return new InjectionRefusal('no-container');
    return obstacleAtPlaces(sources, node, places, context.needy) ?? { keepsDefaults, places, mode };
  }

  /** Each `cradle.x` in the constructor builds a service, which the new dependency must not overtake. */
  needsFunction(site: SitePlan, { mode }: AwilixConsumer): boolean {
    const { context } = this;
    const readsCradle = mode === 'proxy' && site.owner.facts.ownConstructor?.parameters[0]?.name !== undefined;
    return (readsCradle && actsWhenBuilt(context.sources.graph, site)) || differsAsInstance(context, site);
  }

  obstacleTo(item: Item): InjectionRefusal | undefined {
    const { source, consumer, node } = item.owner;
    const isChecked = source.typescript || node.module.settings.typeChecked;
    if (consumer.mode === 'proxy' && isChecked && (item.type === undefined || !source.typescript))
      return new InjectionRefusal('untyped-member');
    return obstacleToMoving(this.mover, item);
  }

  supply(classes: readonly LiftedClass<AwilixConsumer>[], bench: Workbench): void {
    const taken = this.takenKeys();
    const keys = new Map<LiftedDependency, string>();
    const added = new Map<t.Node, { place: AwilixPlace; resolvers: [string, Code][] }>();
    for (const alike of alikeDependencies(bench, this.mover, classes)) {
      const { name } = alike[0].dependency;
      const isFree = !taken.has(name) && alike.every((it) => it.dependency.name === name);
      for (const items of isFree ? [alike] : alike.map((it): Group<Item> => [it])) {
        const [first] = items;
        const key = isFree
          ? name
          : freeName(qualifiedName(first.dependency), (it) => taken.has(it) || this.isLocal(first, it));
        taken.add(key);
        for (const item of items) keys.set(item, key);
        for (const place of firstOfEachGroup(items.flatMap(({ owner }) => owner.consumer.places))) {
          const [resolver = []] = items.map((item) => this.resolver(bench, item, place.module));
          obtain(added, place.node, () => ({ place, resolvers: [] })).resolvers.push([key, resolver]);
        }
      }
    }
    for (const { place, resolvers } of added.values()) this.register(bench, place, resolvers);
    for (const lifted of classes) (lifted.consumer.mode === 'proxy' ? askCradle : askByName)(bench, lifted, keys);
    this.mover.releaseImports(bench, classes);
  }

  private resolver(bench: Workbench, item: Item, module: Module): Code {
    const { factory, value } = this.mover.write(bench, item, module);
    const has = featuresAt(bench.sources.graph.project, module.path);
    const isLeakChecked = this.registrations.mayBeStrict && has(AWILIX, 'strictMode');
    if (item.dependency.factory && value && !isLeakChecked)
      return [...this.named(bench, 'asValue', module), argumentList([value])];
    const options = isLeakChecked ? [[objectOf([property('isLeakSafe', ['true'])])]] : [];
    return [...this.named(bench, 'asFunction', module), argumentList([factory, ...options])];
  }

  /** `awilix.asValue` in a file that imports the package as a whole. */
  private named(bench: Workbench, name: string, module: Module): Code {
    const { imports } = bench.sourceOf(module);
    const whole = imports.find(
      (it) => it.specifier === AWILIX.package && !it.typeOnly && /^(\*|=|default)$/.test(it.exported),
    );
    return whole ? [`${whole.name}.${name}`] : fromAwilix(name);
  }

  private register(bench: Workbench, place: AwilixPlace, resolvers: [string, Code][]): void {
    const file = bench.fileOf(place.module);
    const node = bench.locate(place);
    const members = resolvers.map(([key, resolver]) => property(key, resolver));
    if (node.type === 'ObjectExpression') return file.addItems(node, node.properties, members);
    const lists = this.registrations.isTyped
      ? resolvers.map(([key, it]) => [[quoted(key)], it])
      : [[[objectOf(members)]]];
    for (const call of lists.map((it): Code => ['.register', argumentList(it)])) {
      if (place.form === 'statement') addStatement(bench, place, [place.receiver, ...call]);
      else file.write({ start: endOf(node), end: endOf(node), code: call });
    }
  }

  /** Every name that is registered or asked for, or may be. A test's fakes count, as the class would now use them. */
  private takenKeys(): Set<string> {
    const { sources } = this.context;
    const stem = (file: string): string[] => {
      const { name } = path.posix.parse(file);
      return [name, camelCase(name)];
    };
    const parameters = sources.graph.classes
      .filter((it) => this.mayBuild(it))
      .flatMap(({ facts }) => facts.ownConstructor?.parameters ?? []);
    return new Set([
      ...sources.modules.flatMap((it) => sources.textOf(it).match(POSSIBLE_KEY) ?? []),
      ...parameters.flatMap(({ name }) => name ?? []),
      ...[...this.loadedFiles].flatMap(stem),
    ]);
  }

  private isLocal({ owner, dependency }: Item, name: string): boolean {
    const { source, method } = owner;
    return (
      name !== dependency.name &&
      (source.bindings.has(name) ||
        new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}\\b`).test(
          source.text.slice(method.start ?? 0, endOf(method)),
        ))
    );
  }

  private isOwn(destination: ClassDestination): boolean {
    const { call } = destination;
    const name = call && this.context.sources.nameIn(AWILIX, call);
    return methodAt(destination) === 'build' || (name !== undefined && !/^(asValue|asFunction|aliasTo)$|\./.test(name));
  }

  /** `loadModules` registers a file's default export, and others that have `RESOLVER` options. */
  private isLoaded(node: ClassNode): boolean {
    const { sources } = this.context;
    const { module } = node;
    if (!this.loadedFiles.has(module.path)) return false;
    const isDefault = sources.exportOf(module, 'default')?.binding === sources.bindingOf(node);
    return isDefault || /\bRESOLVER\b/.test(sources.textOf(module));
  }

  /** The new members must fit in the one parameter, and be missing from what any other caller passes. */
  private obstacleToCradle(node: ClassNode): InjectionRefusal | undefined {
    const { sources } = this.context;
    const { function: method, parameters } = sources.syntaxOf(node);
    const [first, ...others] = parameters;
    const target = first && partsOfParameter(first).target;
    const isPattern = target?.type === 'ObjectPattern' && !target.properties.some(isSpread);
    const name = target?.type === 'Identifier' && !target.optional ? target.name : undefined;
    const isReassigned =
      !!method &&
      new RegExp(`(?<![\\w$.])${name}\\s*(\\|\\||\\?\\?)?=[^=]`).test(
        sources.textAt({ module: node.module, node: method.body }),
      );
    if (others.length > 0 || (target && !isPattern && (name === undefined || isReassigned)))
      return new InjectionRefusal('irregular-constructor');
    const unknown =
      target && node.callers.find((it) => !this.passesLiteral(it, partsOfParameter(first).fallback !== undefined));
    return unknown && new InjectionRefusal('surplus-arguments', placeOfCall(unknown));
  }

  /** Another container's cradle would throw when it is asked for the new key. */
  private passesLiteral({ module, invocation }: Caller, mayOmit: boolean): boolean {
    const { sources } = this.context;
    const source = sources.of(module);
    const call = pathTo(source.program, invocation.start).findLast(
      (it) => it.type === 'NewExpression' && it.end === invocation.end,
    );
    const [given] = call?.type === 'NewExpression' ? call.arguments : [];
    if (!given) return call !== undefined && mayOmit;
    const value = sources.valueOf({ module, node: given }).node;
    if (value.type !== 'Identifier') return value.type === 'ObjectExpression';
    const assigned = [
      ...source.text.matchAll(new RegExp(`(?<![\\w$.])${value.name}(?::[^=\\n]+)?\\s*=(?![=>])\\s*(.)`, 'g')),
    ];
    return assigned.length > 0 && assigned.every(([, next]) => next === '{');
  }
}

export const createInjector = (context: InjectorContext): Injector<AwilixConsumer> => new AwilixInjector(context);
