import type { KnownClass } from '../types';

/**
 * Whether all bindings that resolve to this hold the same class. A declaration in a function makes a new class on each
 * call, and a path into a package leaves out the arguments and the subpath that tell `model('User')` from
 * `model('Order')`, or `sdk/queue` from `sdk/storage`.
 */
export const isOneClass = (known: KnownClass): boolean => known.kind === 'class' && !known.facts.local;
