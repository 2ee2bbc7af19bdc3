import type * as t from '@babel/types';
import { INVERSIFY } from '../../ecosystem/containers/inversify';
import { startOf } from '../../project/syntax';
import { groupBy, obtain } from '../../project/helpers/collections';
import type { ClassNode, Module } from '../../graph/types';
import type { SitePlan } from '../../lift/types';
import { exportedName } from '../../source/module-exports';
import { freeName, upperFirst } from '../../source/names';
import { callArguments, nodesIn } from '../../source/tree';
import { argumentList, packageExport, quoted, type Code } from '../../wire/code/code';
import {
  addStatement,
  alikeDependencies,
  firstOfEachGroup,
  obstacleAtPlaces,
  obstacleToMoving,
  type PlacedConsumer,
} from '../injection/registration-places';
import { isMentioned, methodAt } from '../injection/calls';
import { buildersOf, inheritedTokens, ownDecorators } from '../injection/consumers';
import type { ClassDestination } from '../injection/destinations';
import { actsWhenBuilt, differsAsInstance } from '../injection/forms';
import type { Injector, InjectorContext } from '../injection/injector';
import type { LiftedClass, LiftedDependency } from '../injection/lifted-class';
import { mayImport } from '../injection/loads';
import { CodeMover, nameIn } from '../injection/moved-code';
import { obstacleToDecorated } from '../injection/own-tokens';
import { InjectionRefusal } from '../injection/refusals';
import { decorateClass, decorateParameter } from '../injection/rewrite-consumer';
import { qualifiedName, type Workbench } from '../injection/workbench';
import { calleeName } from '../reading/calls';
import { decoratorsOf } from '../../facts/parameters';
import type { Placed } from '../reading/sources';
import { InversifyBindings, type BindingPlace } from './bindings';
import { addKeys, hasKey, keyFor, tableOf, type NewKey, type TokenTable } from './token-table';

interface InversifyConsumer extends PlacedConsumer<BindingPlace> {
  /** Undefined where the project keeps none, and the tokens are strings. */
  table: TokenTable | undefined;
}

type Item = LiftedDependency<InversifyConsumer>;

const fromInversify = (name: string): Code => [packageExport(INVERSIFY.package, name)];

/** `TYPES.Services` for `TYPES.Services.Mailer`, so that a table with groups in it is found too. */
const outermostKey = (token: t.Node): t.Node =>
  token.type === 'MemberExpression' && token.object.type === 'MemberExpression' ? outermostKey(token.object) : token;

const NAMES_CLASS =
  /^((re|un)?bind(Sync|Async)?|is(Current)?Bound\w*|(try)?[gG]et\w*|resolve|toService|when\w+|on(De)?[aA]ctivation)$/;

class InversifyInjector implements Injector<InversifyConsumer> {
  private readonly mover: CodeMover;
  private readonly bindings: InversifyBindings;
  private readonly resolvesLater: boolean;
  private readonly hasDecoratedClasses: boolean;
  private strings: Set<string> | undefined;

  constructor(private readonly context: InjectorContext) {
    const { sources } = context;
    this.mover = new CodeMover(sources);
    this.bindings = new InversifyBindings(sources);
    this.resolvesLater = sources.modules.some((it) => /\.get\w*Async\b/.test(sources.textOf(it)));
    this.hasDecoratedClasses = isMentioned(sources, INVERSIFY, /@inject/);
  }

  mayBuild(node: ClassNode): boolean {
    return ownDecorators(this.context, node).length > 0 || (this.hasDecoratedClasses && node.escapesIn !== undefined);
  }

  consumerOf(node: ClassNode): InversifyConsumer | InjectionRefusal | undefined {
    const { context, bindings } = this;
    const { sources } = context;
    const builders = buildersOf(context, node, (it) => this.isOwn(it));
    const decorators = ownDecorators(context, node);
    if (decorators.length === 0 && !builders.own.some((it) => bindings.buildsAt(it))) return undefined;
    const obstacle = obstacleToDecorated(context, node, builders) ?? inheritedTokens(node);
    if (obstacle) return obstacle;
    // Inversify fills as many parameters as are decorated, so with more it would also fill one that has a default.
    const parameters = node.facts.ownConstructor?.parameters ?? [];
    if (parameters.some((it) => !it.decorated && (it.default || it.optional || decorators.length === 0)))
      return new InjectionRefusal('undecorated-parameters');

    const isBoundUnseen =
      builders.hasPartner || decorators.some((name) => !/^inject(able|FromBase|FromHierarchy)$/.test(name));
    const isBound =
      isBoundUnseen ||
      bindings.bindsByItself ||
      builders.own.some((it) => bindings.buildsAt(it) || methodAt(it) === 'resolve');
    if (!isBound) return new InjectionRefusal('unbound');
    const places = bindings.placesFor(node, builders.own, isBoundUnseen);
    if (!places) return new InjectionRefusal('no-container');
    const { keepsDefaults } = builders;
    const unfit = obstacleAtPlaces(sources, node, places, context.needy);
    return unfit ?? { keepsDefaults, places, table: this.tableFor(node, places) };
  }

  /** With `getAsync`, a new dependency would no longer wait for those before it. */
  needsFunction(site: SitePlan): boolean {
    const { context } = this;
    const mayBeEarly = this.resolvesLater && actsWhenBuilt(context.sources.graph, site);
    return mayBeEarly || differsAsInstance(context, site);
  }

  obstacleTo(item: Item): InjectionRefusal | undefined {
    return obstacleToMoving(this.mover, item);
  }

  supply(classes: readonly LiftedClass<InversifyConsumer>[], bench: Workbench): void {
    const added = new Map<TokenTable['list'], { table: TokenTable; keys: NewKey[] }>();
    const groups = alikeDependencies(bench, this.mover, classes).flatMap((alike) => [
      ...groupBy(alike, ({ owner }) => owner.consumer.table?.list).values(),
    ]);
    for (const items of groups) {
      const [first] = items;
      const { table } = first.owner.consumer;
      const key = this.newKey(first, table);
      if (table) obtain(added, table.list, () => ({ table, keys: [] })).keys.push(key);
      const tokenIn = (module: Module): Code =>
        table ? [...nameIn(bench, table, module), `.${key.key}`] : [quoted(key.text)];
      for (const { owner } of items)
        for (const it of [...owner.consumer.places, ...(table ? [table] : [])]) bench.open(owner.node, it.module);
      for (const item of items)
        decorateParameter(bench, item, [...fromInversify('inject'), '(', ...tokenIn(item.owner.node.module), ')']);
      for (const place of firstOfEachGroup(items.flatMap(({ owner }) => owner.consumer.places))) {
        const [binding] = items.map((item) => this.binding(bench, item, place, tokenIn(place.module)));
        if (binding) addStatement(bench, place, binding);
      }
    }
    for (const { table, keys } of added.values())
      addKeys(bench.fileOf(table.module), table, bench.locate({ module: table.module, node: table.list }), keys);
    for (const lifted of classes) {
      if (lifted.node.facts.decorators.length === 0)
        decorateClass(bench, lifted, [...fromInversify('injectable'), '()']);
    }
    this.mover.releaseImports(bench, classes);
  }

  private binding(bench: Workbench, item: Item, place: BindingPlace, token: Code): Code {
    const { factory, value } = this.mover.write(bench, item, place.module);
    const bind = [place.receiver, '(', ...token, ')'];
    if (item.dependency.factory && value) return [...bind, '.toConstantValue', argumentList([value])];
    const scope = this.bindings.mayHaveDefaultScope ? '.inTransientScope()' : '';
    return [...bind, '.toDynamicValue', argumentList([factory]), scope];
  }

  /** `Symbol.for` and strings are global, so the text must be new to the whole project. */
  private newKey({ dependency }: Item, table: TokenTable | undefined): NewKey {
    const { sources } = this.context;
    const literals = (module: Module): string[] =>
      Array.from(sources.textOf(module).matchAll(/['"`]([\w$]+)['"`]/g), ([, it]) => it ?? '');
    const strings = (this.strings ??= new Set(sources.modules.flatMap(literals)));
    const spelt = (name: string): string => (table ? keyFor(table, name) : name);
    const isTaken = (name: string): boolean =>
      strings.has(name) || strings.has(spelt(name)) || (!!table && hasKey(table, spelt(name)));
    const subject = dependency.factory ? dependency.name.replace(/^(create|make)(.+)/, '$2Factory') : dependency.name;
    const plain = upperFirst(subject.replace(/^_+/, ''));
    const text = isTaken(plain)
      ? freeName(upperFirst(qualifiedName({ ...dependency, name: subject })), isTaken)
      : plain;
    strings.add(text).add(spelt(text));
    return { key: spelt(text), text };
  }

  /** The table that the class's tokens are from, else the one that its own id is from. */
  private tableFor(node: ClassNode, places: readonly BindingPlace[]): TokenTable | undefined {
    const { sources } = this.context;
    const { node: declaration, parameters } = sources.syntaxOf(node);
    const tokens: Placed[] = [...parameters.flatMap(decoratorsOf), declaration]
      .flatMap((it) => nodesIn(it))
      .filter((it) => /inject|provide/i.test(calleeName(it) ?? ''))
      .flatMap((call) => callArguments(call).slice(0, 1))
      .map((token) => ({ module: node.module, node: token }));
    for (const { module, bind } of places) if (bind?.arguments[0]) tokens.push({ module, node: bind.arguments[0] });
    const mayName = (table: TokenTable, module: Module): boolean =>
      module === table.module ||
      (exportedName(sources.of(table.module), table.binding.name) !== undefined &&
        mayImport(sources, module, table.module.path));
    const users = [node.module, ...places.map(({ module }) => module)];
    const isDeclaredFirst = ({ module, list }: TokenTable): boolean =>
      (module !== node.module || startOf(list) < node.facts.start) &&
      places.every((place) => place.module !== module || startOf(list) < startOf(place.node));
    const tables = tokens.flatMap((it) => tableOf(sources, { ...it, node: outermostKey(it.node) }) ?? []);
    return tables.find((table) => isDeclaredFirst(table) && users.every((it) => mayName(table, it)));
  }

  private isOwn(destination: ClassDestination): boolean {
    const { call } = destination;
    if (!call) return false;
    const name = calleeName(call.node) ?? '';
    if (/^to(?!Service$|$)/.test(name) || (name === 'decorate' && call.node.arguments.length > 2)) return false;
    return (
      this.bindings.buildsAt(destination) ||
      NAMES_CLASS.test(name) ||
      this.context.sources.nameIn(INVERSIFY, call) !== undefined
    );
  }
}

export const createInjector = (context: InjectorContext): Injector<InversifyConsumer> => new InversifyInjector(context);
