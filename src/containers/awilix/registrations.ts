// Where awilix is told about a class, and in which injection mode.
import type * as t from '@babel/types';
import { AWILIX } from '../../ecosystem/containers/awilix';
import { startOf } from '../../project/syntax';
import type { ClassNode } from '../../graph/types';
import { accessedName } from '../../source/source-module';
import { isSpread, pathTo, type CallOrNew } from '../../source/tree';
import { registrationPlaceAt, placesOfCreations, type RegistrationPlace } from '../injection/registration-places';
import { callsOfExport, callsOfMethod, isMentioned } from '../injection/calls';
import type { ClassDestination } from '../injection/destinations';
import { calleeName, chainOf, propertyValue } from '../reading/calls';
import type { Placed, Sources } from '../reading/sources';
import { once } from '../../project/helpers/memoise';

export type Mode = 'proxy' | 'classic';

export interface AwilixPlace extends RegistrationPlace {
  /** The node is an object of registrations, a statement to follow, or a container to call `register` on first. */
  form: 'member' | 'statement' | 'chain';
}

/** The modes that a piece of code names. */
function modesIn(text: string): Mode[] {
  return [
    ...(/\bCLASSIC\b|\.classic\(/.test(text) ? ['classic' as const] : []),
    ...(/\bPROXY\b|\.proxy\(/.test(text) ? ['proxy' as const] : []),
  ];
}

export class Registrations {
  private readonly creations: Placed<CallOrNew>[];
  private readonly loaders: Placed<t.CallExpression>[];
  /** A place in the program that goes through all the registrations, and so would meet a new one. */
  readonly enumeration: Placed | undefined;
  /** `register` takes only the keys of the container's type in an object, and any name as a string. */
  readonly isTyped: boolean;

  constructor(private readonly sources: Sources) {
    this.creations = callsOfExport(sources, AWILIX, 'createContainer');
    this.enumeration = this.findEnumeration();
    this.loaders = callsOfMethod(sources, 'loadModules');
    this.isTyped = isMentioned(
      sources,
      AWILIX,
      /\b(createContainer|AwilixContainer|NameAndRegistrationPair)<|interface Cradle\b/,
    );
  }

  /** A strict container rejects a singleton that holds a transient, which is what the class always did. */
  get mayBeStrict(): boolean {
    const options = this.creations.flatMap(({ module, node }) =>
      node.arguments.map((it) => this.sources.valueOf({ module, node: it })),
    );
    return (
      this.creations.length === 0 || options.some(({ node }) => !isPlainObject(node) || propertyValue(node, 'strict'))
    );
  }

  /** Beside each `asClass` and each `loadModules`, or else in every container. */
  placesFor(
    node: ClassNode,
    own: readonly ClassDestination[],
    isLoaded: boolean,
    isBuiltUnseen: boolean,
  ): AwilixPlace[] | undefined {
    const beside = own.flatMap((it) => this.placeOf(it) ?? []);
    const loading = isLoaded ? this.loaders.flatMap((it) => this.onContainerOf(it) ?? []) : [];
    const isComplete =
      !isBuiltUnseen && beside.length === own.length && (!isLoaded || loading.length === this.loaders.length);
    if (isComplete) return [...beside, ...loading];
    const everywhere = placesOfCreations(this.sources, node, this.creations);
    return everywhere?.map((it) => ({ ...it, form: 'statement' }));
  }

  /** Undefined unless every registration of the class is shown to have the same. */
  modeOf(node: ClassNode, own: readonly ClassDestination[], isLoaded: boolean): Mode | undefined {
    const { sources } = this;
    const parameters = node.facts.ownConstructor?.parameters ?? [];
    // The class works in one mode only.
    if (parameters.length === 1 && parameters[0]?.name === undefined) return 'proxy';
    const inline = /\bRESOLVER\b/.test(sources.textOf(node.module)) ? modesIn(sources.textOf(node.module)) : [];
    const settings = [
      ...own.flatMap(({ call }) => (call ? this.resolverOf(call) : [])),
      ...(isLoaded ? this.loaders : []),
    ];
    const modes = new Set(settings.length === 0 && inline.length === 0 ? this.defaultModes() : inline);
    for (const setting of inline.length > 0 ? [] : settings) {
      const named = this.modesAt(setting);
      for (const mode of this.isHandedOn(setting) ? this.modesNamedAnywhere() : []) modes.add(mode);
      // One glob of several may have a mode of its own.
      const isPartial =
        calleeName(setting.node) === 'loadModules' &&
        named.length > 0 &&
        !/resolverOptions/.test(sources.textAt(setting));
      for (const mode of named.length === 0 || isPartial ? [...named, ...this.defaultModes()] : named) modes.add(mode);
    }
    return modes.size === 1 ? [...modes][0] : undefined;
  }

  /** Code that is given a resolver may set its mode. */
  private isHandedOn(setting: Placed): boolean {
    const [parent, , outer] = this.sources.ancestorsOf(setting);
    const isRegistered = calleeName(parent?.type === 'ObjectProperty' ? outer : parent) === 'register';
    return /^[\w$.]*asClass\b/.test(this.sources.textAt(setting)) && !isRegistered;
  }

  private readonly modesNamedAnywhere = once(() =>
    this.sources.modules.flatMap((it) => modesIn(this.sources.textOf(it))),
  );

  private findEnumeration(): Placed | undefined {
    const all = /(?:Object\.(?:keys|values|entries)\(|\.\.\.|\b(?:in|of) )[\w$.]*\.(registrations|cradle)\s*[),}\]]/;
    for (const module of this.sources.graph.modules.values()) {
      const at = module.file.role === 'test' ? undefined : all.exec(this.sources.textOf(module))?.index;
      const node = at === undefined ? undefined : pathTo(this.sources.of(module).program, at).at(-1);
      if (node) return { module, node };
    }
    return undefined;
  }

  /** What the call and those chained to it say. Options that cannot be read may say either. */
  private modesAt({ module, node }: Placed): Mode[] {
    const { sources } = this;
    const { base, calls } = chainOf(node);
    const isLoader = calleeName(node) === 'loadModules';
    const all = isLoader ? [node] : [base, ...calls.map((it) => it.node)];
    return all.flatMap((call): Mode[] => {
      if (call.type !== 'CallExpression') return [];
      const name = calleeName(call);
      if (name === 'classic' || name === 'proxy') return [name];
      if (name === 'inject' || name === 'disposer') return [];
      const options = call.arguments.slice(
        name === 'setInjectionMode' || name === 'createContainer' || isLoader ? 0 : 1,
      );
      return options.flatMap((it, position) => {
        const value = sources.valueOf({ module, node: it });
        const named = modesIn(sources.textAt(value));
        const isRead = isPlainObject(value.node)
          ? !/injectionMode/.test(sources.textAt(value))
          : isLoader && position === 0;
        return named.length > 0 || isRead ? named : (['proxy', 'classic'] as const);
      });
    });
  }

  private defaultModes(): Mode[] {
    const { sources } = this;
    if (this.creations.length > 0)
      return this.creations.flatMap((it) => (this.modesAt(it).length > 0 ? this.modesAt(it) : 'proxy'));
    // A package creates the container, from options that the project gives it.
    return isMentioned(sources, AWILIX, /CLASSIC|Classic/) ? ['proxy', 'classic'] : ['proxy'];
  }

  /** `asClass(X)` with all that is chained to it. */
  private resolverOf(call: Placed): Placed {
    let { node } = call;
    for (const parent of this.sources.ancestorsOf(call)) {
      const isChained =
        parent.type === 'MemberExpression'
          ? parent.object === node
          : parent.type === 'CallExpression' && parent.callee === node;
      if (!isChained) break;
      node = parent;
    }
    return { module: call.module, node };
  }

  private placeOf({ call }: ClassDestination): AwilixPlace | undefined {
    const { sources } = this;
    if (!call || calleeName(call.node) !== 'asClass') return undefined;
    const { module } = call;
    const [parent, object, outer] = sources.ancestorsOf(this.resolverOf(call));
    const isMember =
      parent?.type === 'ObjectProperty' && outer?.type === 'CallExpression' && outer.arguments[0] === object;
    const register = isMember ? outer : parent;
    if (register?.type !== 'CallExpression' || accessedName(register.callee) !== 'register') return undefined;
    if (!isMember || !object || this.isTyped) return this.onContainerOf({ module, node: register });
    return { module, node: object, form: 'member', receiver: '', group: `${module.path} object ${startOf(object)}` };
  }

  /** A place on the container that `call` is a method of. */
  private onContainerOf(call: Placed<t.CallExpression>): AwilixPlace | undefined {
    const { module, node } = call;
    if (node.callee.type !== 'MemberExpression') return undefined;
    const container = node.callee.object;
    const isNamed = container.type === 'Identifier' || container.type === 'MemberExpression';
    const isWholeStatement = this.sources.ancestorsOf(call)[0]?.type === 'ExpressionStatement';
    const statement =
      isNamed && isWholeStatement
        ? registrationPlaceAt(this.sources, call, this.sources.textAt({ module, node: container }))
        : undefined;
    if (statement) return { ...statement, form: 'statement' };
    const group = `${module.path} chain ${startOf(container)}`;
    return { module, node: container, form: 'chain', receiver: '', group };
  }
}

const isPlainObject = (node: t.Node): boolean => node.type === 'ObjectExpression' && !node.properties.some(isSpread);
