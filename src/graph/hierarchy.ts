import type { MethodFacts } from '../facts/class-types';
import type { ValueId } from '../facts/values';
import { append, firstIndexWhere, obtain, reachable } from '../project/helpers/collections';
import type { ClassNode, External } from './types';

/** One place where a member of instances is defined or assigned. */
export interface Definition {
  owner: ClassNode;
  method?: MethodFacts;
  stored?: ValueId;
}

interface Position {
  root: ClassNode;
  /** A class's descendants are numbered from `first` to `last`. */
  first: number;
  last: number;
}

/** A definition among those of its name in a family, which are in the order of their classes' positions. */
interface Entry {
  definition: Definition;
  position: Position;
  /** The nearest one before it in the same class or a base. */
  above: Entry | undefined;
}

/** The nearest of `entry` and those above it that the class at position `at` has or inherits. */
function inheritedAt(at: number, entry: Entry | undefined): Entry | undefined {
  while (entry && entry.position.last < at) entry = entry.above;
  return entry;
}

/** How many of the entries belong to classes up to position `at`. */
const countUpTo = (at: number, entries: readonly Entry[]): number =>
  firstIndexWhere(entries, ({ position }) => position.first > at);

export const baseClassOf = (node: ClassNode): ClassNode | undefined =>
  typeof node.base === 'object' && node.base.kind === 'class' ? node.base : undefined;

/** The class and its base classes, nearest first. */
export function lineageOf(node: ClassNode): ClassNode[] {
  const lineage: ClassNode[] = [];
  for (let at: ClassNode | undefined = node; at; at = baseClassOf(at)) lineage.push(at);
  return lineage;
}

/** The class, or the nearest base, that declares the constructor which `new` runs. */
export function constructorOwnerOf(node: ClassNode): ClassNode | undefined {
  let owner: ClassNode | undefined = node;
  while (owner && !owner.facts.ownConstructor) owner = baseClassOf(owner);
  return owner;
}

/** The classes whose `new` runs this class's constructor: itself, and subclasses that have none of their own. */
export const withHeirs = (node: ClassNode): Set<ClassNode> =>
  reachable([node], (it) => it.subclasses.filter(({ facts }) => !facts.ownConstructor));

/** The names of the methods, fields and stored members that the class itself has; null for a computed one. */
export const ownMemberNames = ({ facts }: ClassNode): (string | null)[] => [
  ...[...facts.methods, ...facts.fields].map(({ name }) => name),
  ...facts.stores.map(([name]) => name),
];

/** The class and all its subclasses. */
export const descendantsOf = (node: ClassNode): Set<ClassNode> => reachable([node], (it) => it.subclasses);

/** Answers questions about families of classes without walking them each time. */
export class Hierarchy {
  /** Base classes before their subclasses. */
  readonly ordered: ClassNode[] = [];
  private readonly positions = new Map<ClassNode, Position>();
  private readonly members = new Map<ClassNode, Map<string | null, Entry[]>>();

  constructor(classes: readonly ClassNode[]) {
    for (const node of classes) baseClassOf(node)?.subclasses.push(node);
    for (const node of classes) if (!baseClassOf(node)) this.number(node);
    for (const node of classes) {
      if (this.positions.has(node)) continue;
      // Only a cycle of `extends` leaves a class unnumbered. It cannot run, but it must not hang us.
      const siblings = baseClassOf(node)?.subclasses;
      siblings?.splice(siblings.indexOf(node), 1);
      node.base = 'unknown';
      this.number(node);
    }
  }

  private number(root: ClassNode): void {
    const start = this.ordered.length;
    for (const stack = [root]; stack.length > 0;) {
      const node = stack.pop() ?? root;
      this.positions.set(node, { root, first: this.ordered.length, last: this.ordered.length });
      this.ordered.push(node);
      for (const subclass of node.subclasses.toReversed()) stack.push(subclass);
    }
    for (const node of this.ordered.slice(start + 1).reverse()) {
      const base = this.positionOf(baseClassOf(node) ?? root);
      base.last = Math.max(base.last, this.positionOf(node).last);
    }
  }

  private positionOf(node: ClassNode): Position {
    return this.positions.get(node) ?? { root: node, first: -1, last: -1 };
  }

  rootOf(node: ClassNode): ClassNode {
    return this.positionOf(node).root;
  }

  /** What the topmost class of the project extends, if anything. */
  foreignBaseOf(node: ClassNode): External | 'unknown' | undefined {
    const { base } = this.rootOf(node);
    return typeof base === 'object' && base.kind === 'class' ? undefined : base;
  }

  /** Whether `node` is `ancestor` or extends it. */
  isA(node: ClassNode, ancestor: ClassNode): boolean {
    const { first, last } = this.positionOf(ancestor);
    const at = this.positionOf(node).first;
    return at >= first && at <= last;
  }

  isRelated(one: ClassNode, other: ClassNode): boolean {
    return this.isA(one, other) || this.isA(other, one);
  }

  /** The class, its bases and its subclasses. */
  familyOf(node: ClassNode): ClassNode[] {
    const { first, last } = this.positionOf(node);
    return [...lineageOf(node), ...this.ordered.slice(first + 1, last + 1)];
  }

  /** Every definition of a member in the class, its bases, and unless `exact`, its subclasses. */
  allDefinitions(node: ClassNode, name: string | null, exact = false): Definition[] {
    const { root, first, last } = this.positionOf(node);
    const entries = obtain(this.members, root, () => this.index(root)).get(name);
    if (!entries) return [];
    const below = countUpTo(first, entries);
    const found: Definition[] = [];
    for (let at = inheritedAt(first, entries[below - 1]); at; at = at.above) found.push(at.definition);
    found.reverse();
    if (!exact) for (const entry of entries.slice(below, countUpTo(last, entries))) found.push(entry.definition);
    return found;
  }

  /** The same without the methods that the class overrides: what `instance.name` can meet. */
  definitions(node: ClassNode, name: string | null, exact = false): Definition[] {
    const related = this.allDefinitions(node, name, exact);
    if (related.length < 2) return related;
    const nearest = related.findLast((it) => it.method && this.isA(node, it.owner))?.owner;
    return related.filter((it) => !it.method || !nearest || this.isA(it.owner, nearest));
  }

  private index(root: ClassNode): Map<string | null, Entry[]> {
    const byName = new Map<string | null, Entry[]>();
    const add = (name: string | null, definition: Definition): void => {
      const position = this.positionOf(definition.owner);
      append(byName, name, { definition, position, above: inheritedAt(position.first, byName.get(name)?.at(-1)) });
    };
    const { first, last } = this.positionOf(root);
    for (const owner of this.ordered.slice(first, last + 1)) {
      for (const method of owner.facts.methods) if (!method.static) add(method.name, { owner, method });
      for (const [name, stored] of owner.facts.stores) add(name, { owner, stored });
      for (const field of owner.facts.fields) add(field.name, { owner });
    }
    return byName;
  }
}
