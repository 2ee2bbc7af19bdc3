import { ELEMENTS } from '../../../facts/moves/types';
import { Cell, Members } from './cells';
import { useOfKnown } from './known';
import {
  argumentAt,
  argumentsOf,
  derivedCall,
  FOREIGN,
  MAP_KEYS,
  OWN_VALUES,
  whereOf,
  type TrackedCall,
  type OutsideUse,
  type KnownToken,
} from './tokens';
import type { Tracker } from './tracker';

/** `resolve` or `reject`: a function that puts its argument in a cell. */
const settler = ({ network }: Tracker, into: Cell | undefined): Cell =>
  network.holding({
    kind: 'function',
    members: new Members(),
    self: undefined,
    parameters: [into],
    others: undefined,
    result: undefined,
  });

function makeList(tracker: Tracker, { name }: KnownToken, call: TrackedCall): Cell {
  const { heap, calls } = tracker;
  if (name === 'Array' || name === 'Array.of' || name === 'WeakRef') return heap.make('list', ...argumentsOf(call));
  const source = call.receiver ?? argumentAt(call, 0);
  const elements = heap.load(source, ELEMENTS);
  // `{ 0: first, length: 1 }` is read like an array.
  heap.load(heap.literalsIn(source), OWN_VALUES, elements);
  if (name === 'Set' || name === 'WeakSet') tracker.network.expose(elements, 'identified', whereOf(call));
  const callback = name === 'Array.from' ? argumentAt(call, 1) : undefined;
  if (!callback) return heap.make('list', elements);
  const mapped = new Cell();
  calls.call(callback, derivedCall(call, { leading: [elements], result: mapped }));
  return heap.make('list', mapped);
}

function createHeir({ network, heap, classes, exposures }: Tracker, call: TrackedCall): void {
  network.copy(heap.make('object'), call.result);
  network.expose(argumentAt(call, 1), 'lost', whereOf(call));
  network.watch(argumentAt(call, 0), (parent) => {
    if (parent.kind === 'instance') exposures.expose(parent, 'wrapped', whereOf(call));
    if (parent.kind === 'prototype') exposures.noteHeir(parent, whereOf(call));
    network.add(call.result, parent.kind === 'prototype' ? classes.token('instance', parent.node, false) : parent);
  });
}

/** A call of a function that has an entry in the table of uses. */
export function callBuiltIn(tracker: Tracker, token: KnownToken, call: TrackedCall): void {
  const { calls, classes, heap, network } = tracker;
  const { result } = call;
  const where = whereOf(call);
  const first = argumentAt(call, 0);
  const gives = (cell: Cell | undefined): void => network.copy(cell, result);
  const exposeAll = (exposure: OutsideUse): void =>
    argumentsOf(call).forEach((it) => network.expose(it, exposure, where));
  const pairParts = (): Cell => heap.load(heap.load(first, ELEMENTS), ELEMENTS);
  const use = useOfKnown(token);
  // What a subclass hands to `Map` or `Set` is not put among its own elements.
  if (call.kind === 'super' && (use === 'makes-list' || use === 'makes-map')) return exposeAll('lost');
  if (use === 'keys' || use === 'values' || use === 'entries') network.expose(call.receiver ?? first, 'keys', where);

  switch (use) {
    case 'ignores':
      exposeAll('identified');
      return token.name === 'Object' ? gives(first) : undefined;
    case 'inherits':
      return tracker.exposures.noteHeirs(first, heap.load(argumentAt(call, 1), 'prototype'), where);
    case 'all-keys':
      network.expose(first, 'all-keys', where);
      return gives(heap.make('list'));
    case 'keys':
      return gives(heap.make('list'));
    case 'values':
      return gives(heap.make('list', heap.load(first, OWN_VALUES)));
    case 'entries':
      return gives(heap.make('list', heap.makeEntry(undefined, heap.load(first, OWN_VALUES))));
    case 'prints':
      // The replacer of `JSON.stringify` is handed every object on the way.
      if (token.name === 'JSON.stringify') {
        network.watch(
          argumentAt(call, 1),
          (it) => it.kind === 'function' && it.parameters.length > 1 && exposeAll('lost'),
        );
      }
      return exposeAll('printed');
    case 'expects':
      return gives(heap.make('assertion', first));
    case 'seals':
      network.expose(first, 'all-keys', where);
      return gives(first);
    case 'assigns':
      heap.name(first, null);
      for (const source of [...call.leading.slice(1), call.others]) heap.spread(source, first, where);
      return gives(first);
    case 'creates-heir':
      return createHeir(tracker, call);
    case 'gets-prototype':
      network.expose(first, 'rebuilt', where);
      return network.watch(first, (it) =>
        network.add(
          result,
          'node' in it && it.kind !== 'class' ? classes.token('prototype', it.node, it.exact) : FOREIGN,
        ),
      );
    case 'from-entries':
      return gives(heap.make('object', pairParts()));
    case 'constructs': {
      const others = heap.load(argumentAt(call, 1), ELEMENTS);
      for (const built of [first, call.leading[2]]) {
        if (built) calls.call(built, derivedCall(call, { kind: 'new', others, result }));
      }
      return;
    }
    case 'returns':
      return gives(first);
    case 'sets-prototype':
      tracker.exposures.noteHeirs(first, argumentAt(call, 1), where);
      network.expose(argumentAt(call, 1), 'wrapped', where);
      heap.spread(heap.literalsIn(argumentAt(call, 1)), first, where);
      return gives(first);
    case 'returns-element':
      return gives(heap.load(first, ELEMENTS));
    case 'settles':
      return gives(heap.make('list', heap.make('object', heap.load(first, ELEMENTS))));
    case 'runs': {
      const others = network.holding(FOREIGN);
      for (const given of call.leading.slice(1))
        network.watch(given, (it) => it.kind !== 'function' && network.add(others, it));
      for (const given of argumentsOf(call)) calls.call(given, derivedCall(call, { others, isAnswered: true }));
      return;
    }
    case 'annotates':
      if (token.name === 'Reflect.defineMetadata') network.expose(argumentAt(call, 1), 'lost', where);
      return network.add(result, FOREIGN);
    case 'mocks-module':
      return calls.callForeign(FOREIGN, { ...call, leading: call.leading.slice(1) });
    case 'makes-list':
      return gives(makeList(tracker, token, call));
    case 'makes-map': {
      const parts = first && pairParts();
      const map = heap.make('map', parts);
      heap.store(map, MAP_KEYS, parts, where);
      return gives(map);
    }
    case 'makes-promise': {
      const rejected = new Cell();
      network.expose(rejected, 'lost', where);
      return calls.call(first, derivedCall(call, { leading: [settler(tracker, result), settler(tracker, rejected)] }));
    }
    case 'makes-emitter':
      return gives(heap.make('emitter'));
    case 'publishes':
      return exposeAll('published');
    case undefined:
      return calls.callForeign(FOREIGN, call);
  }
}
