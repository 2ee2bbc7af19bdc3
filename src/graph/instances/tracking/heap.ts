import { ELEMENTS, FIRST_ELEMENT, INHERITED, type Key } from '../../../facts/moves/types';
import { obtain } from '../../../project/helpers/collections';
import { Cell, Members } from './cells';
import { collectionMadeBy, memberOfKnown } from './known';
import {
  FOREIGN,
  MAP_KEYS,
  OWN_VALUES,
  type ClassToken,
  type FunctionToken,
  type ObjectToken,
  type Token,
  type Whereabouts,
} from './tokens';
import type { Tracker } from './tracker';

const ITERATORS = ['[Symbol.iterator]', '[Symbol.asyncIterator]'];

/** Reads and writes the members of objects. */
export class Heap {
  private readonly everything = new Map<Members, Cell>();
  private readonly elements = new Map<Token, Cell>();
  private readonly stores: { object: Cell | undefined; value: Cell; where: Whereabouts }[] = [];

  constructor(private readonly tracker: Tracker) {}

  /** A cell with a new object in it, which holds these elements. */
  make(kind: ObjectToken['kind'], ...elements: (Cell | undefined)[]): Cell {
    const members = new Members();
    for (const element of elements) this.tracker.network.copy(element, members.at(null));
    return this.tracker.network.holding({ kind, members });
  }

  /** A cell with a `[key, value]` pair in it. */
  makeEntry(key: Cell | undefined, value: Cell | undefined): Cell {
    const { network } = this.tracker;
    const [members, first] = [new Members(), new Cell()];
    network.copy(key, first);
    for (const part of [key, value]) network.copy(part, members.at(null));
    return network.holding({ kind: 'list', members, first });
  }

  /** After `entry.reverse()` or `entry[0] = value`, any element may be the first. */
  shuffle({ members, first }: ObjectToken): void {
    if (first) this.tracker.network.copy(members.at(null), first);
  }

  load(object: Cell | undefined, key: Key, result = new Cell()): Cell {
    this.tracker.network.watch(object, (token) => this.loadFrom(token, key, result));
    return result;
  }

  store(object: Cell | undefined, key: Key, value: Cell | undefined, where: Whereabouts): void {
    if (!value) return;
    this.stores.push({ object, value, where });
    this.tracker.network.watch(object, (token) => this.storeIn(token, key, value, where));
  }

  /** For a use of a member that moves no object. */
  name(object: Cell | undefined, key: Key): void {
    this.tracker.network.watch(object, (token) => this.tracker.namedMembers.note(token, key));
    this.tracker.network.expose(object, 'identified', undefined);
  }

  /** Copies every property, as `{ ...source }` and `Object.assign` do. */
  spread(source: Cell | undefined, target: Cell | undefined, where: Whereabouts): void {
    const { network } = this.tracker;
    const copied = new Members();
    copied.forEach((cell, key) => this.store(target, key, cell, where));
    network.expose(source, 'keys', where);
    network.watch(source, (token) => {
      if (token.kind === 'foreign') network.add(copied.at(null), token);
      for (const members of this.membersOf(token)) members.forEach((cell, key) => network.copy(cell, copied.at(key)));
    });
  }

  /** What is written to an object that nothing is known to supply goes to whoever does supply it. */
  loseUnansweredStores(): boolean {
    const unanswered = this.stores.splice(0).filter(({ object }) => !object?.tokens);
    for (const { value, where } of unanswered) this.tracker.network.expose(value, 'lost', where);
    return unanswered.length > 0;
  }

  /** The plain objects among what the cell holds. */
  literalsIn(cell: Cell | undefined): Cell {
    const literals = new Cell();
    this.tracker.network.watch(cell, (it) => it.kind === 'object' && this.tracker.network.add(literals, it));
    return literals;
  }

  /** For a constructor function that is not known as a class, one object stands for its prototype and its instances. */
  prototypeOf({ members }: FunctionToken): Cell {
    const cell = members.at('prototype');
    if (!cell.tokens) this.tracker.network.add(cell, { kind: 'object', members: new Members() });
    return cell;
  }

  membersOf(token: Token): Members[] {
    const { classes } = this.tracker;
    if ('members' in token) return [token.members];
    if (token.kind === 'class') return classes.family(token).map((node) => classes.staticsOf(node));
    return token.kind === 'instance' || token.kind === 'prototype' ? classes.allFieldsOf(token) : [];
  }

  loadFrom(token: Token, key: Key, result: Cell): void {
    const { network, classes } = this.tracker;
    if (token.kind === 'foreign' || token.kind === 'assertion') return network.add(result, token);
    if (token.kind === 'known') return network.add(result, memberOfKnown(token, key));
    if (key === 'name') this.tracker.exposures.noteNameRead(token);
    if (token.kind === 'function' && key === 'prototype') return network.copy(this.prototypeOf(token), result);
    if (key === FIRST_ELEMENT && token.kind === 'list' && token.first) return network.copy(token.first, result);
    if (key === ELEMENTS || key === FIRST_ELEMENT) return network.copy(this.elementsOf(token), result);
    if (token.kind === 'instance' || token.kind === 'prototype') return this.loadFromInstance(token, key, result);
    if (token.kind === 'class' && key === 'prototype') {
      return network.add(result, classes.token('prototype', token.node, token.exact));
    }
    if (token.kind === 'class' && classes.foreignBaseOf(token.node) === FOREIGN) network.add(result, FOREIGN);
    const isCollection = token.kind === 'list' || token.kind === 'map';
    for (const members of this.membersOf(token)) {
      if (key === OWN_VALUES || (key === null && !isCollection)) network.copy(this.everythingIn(members), result);
      else network.copy(members.at(key), result);
      // A computed key may have been this one, but an index is never a name.
      if (!isCollection) network.copy(members.at(null), result);
    }
  }

  private everythingIn(members: Members): Cell {
    return obtain(this.everything, members, () => {
      const all = new Cell();
      members.forEach((cell) => this.tracker.network.copy(cell, all));
      return all;
    });
  }

  private loadFromInstance(token: ClassToken, key: Key, result: Cell): void {
    const { network, classes } = this.tracker;
    this.tracker.namedMembers.note(token, key);
    if (key === 'constructor') return network.add(result, classes.token('class', token.node, token.exact));
    if (key === INHERITED) return network.add(result, classes.inheritedPartOf(token.node));
    if (key === '__proto__') {
      this.tracker.exposures.expose(token, 'rebuilt', undefined);
      return network.add(result, classes.token('prototype', token.node, token.exact));
    }
    const found = classes.find(token, key === OWN_VALUES ? null : key);
    network.copy(found.value, result);
    if (found.method && token.kind === 'prototype')
      this.tracker.exposures.noteMethod(found.method, 'on-prototype', undefined);
    if (found.method && key !== OWN_VALUES) network.add(result, found.method);
    if (found.isInherited && classes.foreignBaseOf(token.node) === FOREIGN) network.add(result, FOREIGN);
  }

  private storeIn(token: Token, key: Key, value: Cell, where: Whereabouts): void {
    const { network, classes } = this.tracker;
    this.tracker.namedMembers.note(token, key);
    if (key === '__proto__' || key === 'prototype')
      this.tracker.exposures.noteHeirs(network.holding(token), value, where);
    if (key === '__proto__') this.spread(this.literalsIn(value), network.holding(token), where);
    // `page[key]` may read it, and that is looked for among the elements.
    if (token.kind === 'list' && key !== 'length') network.copy(value, token.members.at(null));
    if (token.kind === 'list') this.shuffle(token);
    if ('members' in token) return network.copy(value, token.members.at(key));
    if (token.kind === 'foreign') return network.expose(value, token.exposure, where);
    if (token.kind === 'method') this.tracker.exposures.noteMethod(token, 'identified', where);
    if (token.kind === 'known' || token.kind === 'method') return network.expose(value, 'lost', where);
    if (token.kind === 'class') {
      if (key !== 'prototype') return network.copy(value, classes.staticsOf(token.node).at(key));
      return this.spread(this.literalsIn(value), network.holding(classes.token('prototype', token.node, true)), where);
    }
    const field = classes.fieldFor(token, key);
    // The graph knows the methods of an ES5 class already, and which class each belongs to.
    if (token.kind === 'prototype') network.watch(value, (it) => 'isMethod' in it || network.add(field, it));
    else network.copy(value, field);
    for (const setter of classes.find(token, key).setters) network.copy(value, setter);
  }

  private elementsOf(token: Token): Cell {
    if (token.kind === 'list') return token.members.at(null);
    const known = this.elements.get(token);
    if (known) return known;
    const { network, classes, calls } = this.tracker;
    const elements = new Cell();
    this.elements.set(token, elements);
    const kind = token.kind === 'instance' ? collectionMadeBy(classes.foreignBaseOf(token.node)) : token.kind;
    const members = this.membersOf(token).at(-1);
    if (kind === 'map') network.copy(this.makeEntry(members?.at(MAP_KEYS), members?.at(null)), elements);
    else if (kind === 'list') network.copy(members?.at(null), elements);
    if (token.kind !== 'instance' && token.kind !== 'object') return elements;
    for (const name of ITERATORS) this.load(calls.implicit(token, name), ELEMENTS, elements);
    return this.load(calls.implicit(token, 'next'), 'value', elements);
  }
}
