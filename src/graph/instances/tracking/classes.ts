import type { MethodFacts } from '../../../facts/class-types';
import type { Key } from '../../../facts/moves/types';
import { obtain } from '../../../project/helpers/collections';
import { baseClassOf, descendantsOf, lineageOf, type Hierarchy } from '../../hierarchy';
import { dottedName } from '../../resolve/referent-table';
import type { ClassNode } from '../../types';
import { Cell, Members, type Network } from './cells';
import { collectionMadeBy, knownToken } from './known';
import { FOREIGN, type ClassToken, type FunctionToken, type MethodToken, type ObjectToken, type Token } from './tokens';

/** What `instance.name` can meet. */
export interface InstanceMember {
  /** The fields of that name and what its getters give. */
  value: Cell;
  method: MethodToken | undefined;
  setters: Cell[];
  /** Nothing in the project defines it, so a base from elsewhere may. */
  isInherited: boolean;
}

/** The tokens of classes, and where their members are kept. */
export class Classes {
  readonly constructors = new Map<ClassNode, FunctionToken>();
  readonly bodies = new Map<MethodFacts, FunctionToken>();
  private readonly tokens = new Map<ClassNode, Map<string, ClassToken>>();
  private readonly statics = new Map<ClassNode, Members>();
  private readonly fields = new Map<ClassNode, Members>();
  private readonly undeclared = new Map<ClassNode, Members>();
  private readonly collections = new Map<Members, ObjectToken>();
  private readonly found = new Map<ClassToken, Map<Key, InstanceMember>>();

  constructor(
    readonly hierarchy: Hierarchy,
    private readonly network: Network,
  ) {}

  token(kind: ClassToken['kind'], node: ClassNode, isExact: boolean): ClassToken {
    const exact = isExact || node.subclasses.length === 0;
    const ofClass = obtain(this.tokens, node, () => new Map<string, ClassToken>());
    return obtain(ofClass, exact ? kind : `any ${kind}`, () => ({ kind, node, exact }));
  }

  /** The classes that the token stands for. */
  candidates({ node, exact }: ClassToken): Iterable<ClassNode> {
    return exact ? [node] : descendantsOf(node);
  }

  /** The same with their bases. */
  family({ node, exact }: ClassToken): ClassNode[] {
    return exact ? lineageOf(node) : this.hierarchy.familyOf(node);
  }

  staticsOf(node: ClassNode): Members {
    return obtain(this.statics, node, () => new Members());
  }

  /** Members that no class declares, and the elements of a built-in base. A whole family shares them. */
  undeclaredOf(node: ClassNode): Members {
    return obtain(this.undeclared, this.hierarchy.rootOf(node), () => new Members());
  }

  /** The part of an instance that its built-in base makes. */
  collectionOf(node: ClassNode, kind: ObjectToken['kind']): ObjectToken {
    const members = this.undeclaredOf(node);
    return obtain(this.collections, members, () => ({ kind, members }));
  }

  fieldsOf(node: ClassNode): Members {
    return obtain(this.fields, node, () => new Members());
  }

  allFieldsOf(token: ClassToken): Members[] {
    return [...this.family(token).map((node) => this.fieldsOf(node)), this.undeclaredOf(token.node)];
  }

  /** Where a write goes: to the nearest class that declares the field, so that its siblings do not see it. */
  fieldFor({ node }: ClassToken, key: Key): Cell {
    const owner = key === null ? undefined : this.hierarchy.allDefinitions(node, key, true).at(-1)?.owner;
    return (owner ? this.fieldsOf(owner) : this.undeclaredOf(node)).at(key);
  }

  /** With a null key, what any member can be. */
  find(token: ClassToken, key: Key): InstanceMember {
    const byKey = obtain(this.found, token, () => new Map<Key, InstanceMember>());
    return obtain(byKey, key, () => {
      const { node, exact } = token;
      const value = new Cell();
      const definitions = key === null ? [] : this.hierarchy.definitions(node, key, exact);
      const methods =
        key === null
          ? this.family(token).flatMap((it) => it.facts.methods)
          : definitions.flatMap((it) => it.method ?? []);
      const bodiesOf = (kind: MethodFacts['kind']): FunctionToken[] =>
        methods.flatMap((it) => (it.kind === kind && this.bodies.get(it)) || []);
      this.gatherFields(token, key, value);
      for (const getter of bodiesOf('get')) this.network.copy(getter.result, value);
      const candidates = methods.filter((it) => it.kind === 'method' && this.bodies.has(it));
      const body = this.merge(bodiesOf('method'));
      return {
        value,
        method: body && { kind: 'method', owner: node, candidates, body },
        setters: bodiesOf('set').flatMap((it) => it.parameters[0] ?? []),
        isInherited: !definitions.some((it) => this.hierarchy.isA(node, it.owner)),
      };
    });
  }

  gatherFields(token: ClassToken, key: Key, into: Cell): void {
    const { network } = this;
    if (key === null) {
      for (const members of this.allFieldsOf(token)) members.forEach((cell) => network.copy(cell, into));
      return;
    }
    const owners = new Set(this.hierarchy.allDefinitions(token.node, key, token.exact).map((it) => it.owner));
    for (const owner of owners) network.copy(this.fieldsOf(owner).at(key), into);
    for (const name of [key, null]) network.copy(this.undeclaredOf(token.node).at(name), into);
  }

  /** One function that calls them all, so that each call is joined to one and not to every override. */
  private merge(bodies: readonly FunctionToken[]): FunctionToken | undefined {
    if (bodies.length < 2) return bodies[0];
    const { network } = this;
    const count = bodies.reduce((most, it) => Math.max(most, it.parameters.length), 0);
    const parameters = Array.from({ length: count }, () => new Cell());
    const [self, others, result] = [new Cell(), new Cell(), new Cell()];
    for (const body of bodies) {
      parameters.forEach((cell, at) =>
        network.copy(cell, at < body.parameters.length ? body.parameters[at] : body.others),
      );
      network.copy(self, body.self);
      network.copy(others, body.others);
      network.copy(body.result, result);
    }
    return { kind: 'function', members: new Members(), self, parameters, others, result };
  }

  /** The constructor that gets the arguments of `new`. */
  constructorOf(start: ClassNode): Token | undefined {
    for (let node: ClassNode | undefined = start; node; node = baseClassOf(node)) {
      const own = this.constructors.get(node);
      if (own) return own;
    }
    return this.foreignBaseOf(start);
  }

  /** What `super` is in the class's methods. */
  inheritedPartOf(node: ClassNode): Token {
    const base = baseClassOf(node);
    if (base) return this.token('instance', base, true);
    const collection = collectionMadeBy(this.foreignBaseOf(node));
    return collection ? this.collectionOf(node, collection) : FOREIGN;
  }

  foreignBaseOf(node: ClassNode): Token | undefined {
    const base = this.hierarchy.foreignBaseOf(node);
    if (base === undefined) return undefined;
    return (base !== 'unknown' && knownToken(dottedName(base))) || FOREIGN;
  }
}
