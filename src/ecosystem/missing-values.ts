// Where `undefined` comes from when a setting is missing, and which built-ins put up with it.

export const PROCESS_SETTINGS = 'process.env';

/** Methods of strings, lists and maps that give nothing when nothing matches. */
export const MAY_FIND_NOTHING: ReadonlySet<string> = new Set(['get', 'find', 'findLast', 'match', 'exec']);

/** By dotted name. Any other may throw when it is given `undefined`, as `path.join` and `Object.keys` do. */
export const TAKES_UNDEFINED =
  /^(String|Number(\.\w+)?|Boolean|Symbol|Date|Set|Map|parse(Int|Float)|is(NaN|Finite)|encodeURI(Component)?|Math\.\w+|Array\.(isArray|of)|Object\.(is|freeze|assign)|Promise\.resolve)$/;
