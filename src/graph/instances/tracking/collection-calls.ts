import { COMPARING_METHODS } from '../../../ecosystem/object-uses';
import { ELEMENTS } from '../../../facts/moves/types';
import { Cell } from './cells';
import { useOfMethod } from './known';
import {
  argumentAt,
  argumentsOf,
  derivedCall,
  FOREIGN,
  LISTENERS,
  MAP_KEYS,
  whereOf,
  type TrackedCall,
  type ObjectToken,
} from './tokens';
import type { Tracker } from './tracker';

/** A promise stands for what it gives, so `then` hands its receiver to the callback. */
export function callPromise({ calls, network }: Tracker, promise: Cell | undefined, call: TrackedCall): void {
  const { method, result } = call;
  const [first, second] = [argumentAt(call, 0), argumentAt(call, 1)];
  const onValue = method === 'then' ? first : undefined;
  const onError = method === 'then' ? second : first;
  if (onValue) calls.call(onValue, derivedCall(call, { leading: [promise], result }));
  else network.copy(promise, result);
  if (onError) calls.call(onError, derivedCall(call, { leading: [network.holding(FOREIGN)], result }));
}

/** A method of lists, maps or emitters, or of an object from elsewhere that is used like one. */
export function callCollection(
  tracker: Tracker,
  kind: ObjectToken['kind'] | 'foreign',
  objects: Cell,
  call: TrackedCall,
): void {
  const { calls, heap, network } = tracker;
  const { method, result } = call;
  const where = whereOf(call);
  const [first, second] = [argumentAt(call, 0), argumentAt(call, 1)];
  const keys = (): Cell => (kind === 'map' ? heap.load(objects, MAP_KEYS) : values());
  const values = (): Cell => heap.load(objects, null);
  const visit = (): Cell => {
    const returned = new Cell();
    // The second is a map's key, or the other element that `sort` compares.
    const leading = [values(), keys(), objects];
    const parts = { leading, receiver: second, result: returned, needsFunction: kind === 'foreign', isAnswered: true };
    calls.call(first, derivedCall(call, parts));
    return returned;
  };
  const flattened = (cell: Cell | undefined): (Cell | undefined)[] => [cell, heap.load(cell, ELEMENTS)];

  if (COMPARING_METHODS.includes(method ?? '')) {
    for (const given of method === 'set' ? [first] : [first, second]) network.expose(given, 'identified', where);
  }

  switch (useOfMethod(method)) {
    case 'ignores':
      return;
    case 'stops-listening':
      return network.copy(objects, result);
    case 'adds':
      for (const given of argumentsOf(call)) heap.store(objects, null, given, where);
      return network.copy(objects, result);
    case 'sets':
      heap.store(objects, MAP_KEYS, first, where);
      heap.store(objects, null, second, where);
      return network.copy(objects, result);
    case 'concatenates':
      return network.copy(heap.make('list', values(), ...argumentsOf(call).flatMap(flattened)), result);
    case 'picks':
      if (method?.startsWith('find')) visit();
      return network.copy(values(), result);
    case 'selects':
      if (first) visit();
      return network.copy(method === 'values' ? heap.make('list', values()) : objects, result);
    case 'maps':
      return network.copy(heap.make('list', visit()), result);
    case 'flattens': {
      const nested = new Cell();
      network.copy(method === 'flat' ? values() : visit(), nested);
      return network.copy(heap.make('list', heap.load(nested, ELEMENTS, nested)), result);
    }
    case 'reduces': {
      const total = new Cell();
      network.copy(call.leading.length > 1 ? second : values(), total);
      calls.call(first, derivedCall(call, { leading: [total, values(), undefined, objects], result: total }));
      return network.copy(total, result);
    }
    case 'visits':
      return void visit();
    case 'keys':
      return network.copy(heap.make('list', keys()), result);
    case 'entries':
      return network.copy(heap.make('list', heap.makeEntry(keys(), values())), result);
    case 'next':
      network.expose(first, 'lost', where);
      // An object gives what a computed key put in it under any name, so this serves as `{ value }`.
      return network.copy(heap.make('object', values()), result);
    case 'listens':
      network.copy(objects, result);
      if (kind !== 'foreign') return heap.store(objects, LISTENERS, second, where);
      for (const given of argumentsOf(call)) {
        calls.call(given, derivedCall(call, { others: objects, needsFunction: true, isAnswered: true }));
      }
      return;
    case 'emits': {
      const parts = { leading: call.leading.slice(1), others: call.others, isAnswered: true };
      return calls.call(heap.load(objects, LISTENERS), derivedCall(call, parts));
    }
    case undefined:
      network.expose(objects, 'lost', where);
      return calls.callForeign(FOREIGN, call);
  }
}
