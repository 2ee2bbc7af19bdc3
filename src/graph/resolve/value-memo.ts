import type { ValueId } from '../../facts/values';
import type { External, Located, Module, Referent } from '../types';
import { either, NOTHING, FOUND_UNKNOWN, type Found } from './found';

/** A value that is being resolved, or that waits for one that is. */
interface OpenValue extends Located {
  found: Found;
  /** Its place among the open values; undefined when it has to be worked out again. */
  position: number | undefined;
  /** Its cycle has nothing more to give, so an empty answer is the real one. */
  isExhausted: boolean;
}

/** A longer chain of aliases is resolved from its far end, which keeps the stack bounded. */
const MAX_DEPTH = 400;
const MAX_ROUNDS = 20;

class TooDeep {
  constructor(readonly at: Located) {}
}

const isSame = (a: Found, b: Found): boolean => a.length === b.length && a.every((it) => b.includes(it));

const isBelow = (inner: External, outer: Referent): boolean =>
  outer.kind === 'external' &&
  outer.source === inner.source &&
  outer.path.length < inner.path.length &&
  outer.path.every((name, index) => inner.path[index] === name);

/** `query = query.where()` would lengthen a package's path on every round; its beginning stands for the rest. */
const withoutLongerPaths = (found: Found): Found =>
  found.filter((it) => it.kind !== 'external' || !found.some((other) => isBelow(it, other)));

/**
 * Remembers what each value resolves to. Values that lead to each other, as in `a = b; b = a`, are worked out again
 * until none changes, so that no answer depends on which was asked for first.
 */
export class ValueMemo {
  /** Grows whenever an answer is empty only because its cycle is not finished. */
  unfinishedAnswers = 0;
  private readonly tables = new Map<Module, (Found | OpenValue | undefined)[]>();
  private readonly open: OpenValue[] = [];
  /** The first of the open values that the current one has turned out to need. */
  private needs = Infinity;
  private changes = 0;
  private depth = 0;

  constructor(private readonly compute: (module: Module, id: ValueId) => Found) {}

  resolve(module: Module, id: ValueId): Found {
    const known = this.tableOf(module)[id];
    if (known && !('found' in known)) return known;
    if (known?.position !== undefined) {
      this.needs = Math.min(this.needs, known.position);
      return this.answerSoFar(known);
    }
    if (this.depth > MAX_DEPTH) throw new TooDeep({ module, id });
    return this.depth === 0 ? this.fromTheTop({ module, id }) : this.visit(module, id);
  }

  /** Remembers the result of `work` in `answers`, unless it rests on a cycle that is not finished. */
  once<Key>(answers: Map<Key, Found>, key: Key, work: () => Found): Found {
    const known = answers.get(key);
    if (known) return known;
    const { needs, unfinishedAnswers } = this;
    this.needs = Infinity;
    const found = work();
    if (this.needs === Infinity && this.unfinishedAnswers === unfinishedAnswers) answers.set(key, found);
    this.needs = Math.min(needs, this.needs);
    return found;
  }

  private tableOf(module: Module): (Found | OpenValue | undefined)[] {
    let table = this.tables.get(module);
    if (!table) this.tables.set(module, (table = new Array<undefined>(module.facts.values.length)));
    return table;
  }

  private fromTheTop(wanted: Located): Found {
    let found = FOUND_UNKNOWN;
    const waiting = [wanted];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      try {
        found = this.visit(next.module, next.id);
        waiting.pop();
      } catch (error) {
        if (!(error instanceof TooDeep)) throw error;
        for (const { module, id } of this.open.splice(0)) this.tableOf(module)[id] = undefined;
        [this.depth, this.needs] = [0, Infinity];
        const { module, id } = error.at;
        const isEndless = waiting.some((it) => it.module === module && it.id === id);
        if (isEndless) this.tableOf(module)[id] = FOUND_UNKNOWN;
        else waiting.push(error.at);
      }
    }
    return found;
  }

  private visit(module: Module, id: ValueId): Found {
    const table = this.tableOf(module);
    const position = this.open.length;
    const known = table[id] ?? { module, id, found: NOTHING, position, isExhausted: false };
    if (!('found' in known)) return known;
    known.position = position;
    this.open.push((table[id] = known));
    const outerNeeds = this.needs;
    this.depth++;
    const isFinished = this.workOut(known, position);
    this.depth--;
    this.needs = isFinished ? outerNeeds : Math.min(outerNeeds, this.needs);
    if (!isFinished) return this.answerSoFar(known);
    while (this.open.length > position) {
      const member = this.open.pop() ?? known;
      this.tableOf(member.module)[member.id] = member.found;
    }
    return known.found;
  }

  /** False if the value is part of a cycle that began before it, which will ask for it again. */
  private workOut(value: OpenValue, position: number): boolean {
    for (let round = 0; ; round++) {
      const changesBefore = this.changes;
      this.needs = Infinity;
      const computed = this.compute(value.module, value.id);
      if (round === 0 && this.needs === Infinity) {
        value.found = computed;
        return true;
      }
      const found = withoutLongerPaths(computed);
      if (!isSame(found, value.found)) this.changes++;
      value.found = found;
      if (this.needs < position) return false;

      const cycle = this.open.slice(position);
      if (round >= MAX_ROUNDS) {
        for (const member of cycle) member.found = either(member.found, FOUND_UNKNOWN);
        return true;
      }
      if (this.changes === changesBefore) {
        if (!cycle.some(isUnfinished)) return true;
        for (const member of cycle) member.isExhausted = true;
      }
      for (const member of this.open.splice(position + 1)) member.position = undefined;
    }
  }

  private answerSoFar(value: OpenValue): Found {
    if (!isUnfinished(value)) return value.found;
    this.unfinishedAnswers++;
    return NOTHING;
  }
}

/** A null that is all there is so far may be only the state before the cycle sets the value. */
const isUnfinished = ({ found, isExhausted }: OpenValue): boolean =>
  !isExhausted && found.every((it) => it.kind === 'primitive');
