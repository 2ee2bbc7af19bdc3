import { STANDARD_GLOBALS } from '../../ecosystem/platform-globals';
import { Effect } from './effect';
import { effectOfKnownMember, knowledgeOf } from './known-packages';
import { dottedName } from '../resolve/referent-table';
import type { External } from '../types';

const { none, reads, io, throws, writes, anything, clock } = Effect;

const CALLS: [RegExp, Effect][] = [
  [/^(Date(\.now)?|(perf_hooks\.)?performance\.now|process\.(hrtime(\.bigint)?|uptime)|os\.uptime)$/, reads | clock],
  [/^console\.time\w*$/, reads | io | clock],
  [/^(decodeURI(Component)?|RegExp|Buffer\.(from|alloc\w*|concat)|url\.(parse|fileURLToPath))$/, reads | throws],
  [/^os\.setPriority$/, anything],
  [/^(Math\.random|crypto\.random\w+|crypto\.getRandomValues)$/, reads | writes],
  [/^(Math\.\w+|Symbol(\.for)?|Array\.(isArray|of)|Number\.is\w+|is(NaN|Finite)|Boolean|Object\.(create|is))$/, none],
  [
    /^(path(\.posix|\.win32)?\.(?!resolve|relative)\w+|util\.(promisify|deprecate|debuglog)|module\.createRequire|Promise\.resolve|events(\.EventEmitter)?)$/,
    none,
  ],
  [
    /^(String(\.\w+)?|Number(\.\w+)?|parse(Int|Float)|encodeURI(Component)?|Array(\.from|\.prototype\.slice\.call)?|Buffer\.\w+|Error)$/,
    reads,
  ],
  [/^Object\.(keys|values|entries|fromEntries|hasOwn|getOwnProperty\w+|getPrototypeOf|prototype\.\w+\.call)$/, reads],
  [/^(Date\.\w+|process\.cwd|path\.\w+|os\.\w+|util\.(format|inspect)|url\.\w+)$/, reads],
  [/^(JSON\.\w+|structuredClone|BigInt|assert(\.\w+)*)$/, reads | throws],
  [
    /^(console\.\w+|process\.std(out|err)\.write|set(Timeout|Interval|Immediate)|process\.nextTick|queueMicrotask)$/,
    reads | io,
  ],
  [/^(fs|fs\/promises|child_process|net|http|https|dns)\.\w+$/, reads | io | throws],
];

const CONSTRUCTIONS: [RegExp, Effect][] = [
  [
    /^(Weak)?(Map|Set|Ref)$|^((Big)?((Ui|I)nt|Float)\d+(Clamped)?Array|Array|(Shared)?ArrayBuffer|DataView|Object|RegExp|(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error|Text(En|De)coder|AbortController|EventTarget|Proxy)$/,
    none,
  ],
  [/^(events|stream|string_decoder|async_hooks)\b|^(HTML\w*Element|URLSearchParams)$/, none],
  [/^Date$/, reads | clock],
  [/^Intl\.\w+$/, reads | throws],
  [/^(url\.)?URL$/, reads | throws],
  [/^(Promise|Function)$/, anything],
];

/** Methods of strings, arrays and the other built-in values that only read their receiver. */
const READS_RECEIVER =
  /^(slice|concat|join|split|trim(Start|End)?|to(Locale)?(Lower|Upper)Case|toString|toFixed|toISOString|getTime|valueOf|(last)?[iI]ndexOf|includes|startsWith|endsWith|sub(str|string)|char(Code)?At|codePointAt|pad(Start|End)|repeat|at|flat|hasOwnProperty|forEach|map|flatMap|filter|some|every|find(Index|Last)?|replace(All)?|match|test)$/;
/** These are also what clients and stores call their methods, so they count only on a known built-in. */
const READS_COLLECTION = /^(get|has|keys|values|entries)$/;
const CHANGES_COLLECTION =
  /^(push|pop|shift|unshift|splice|reverse|fill|set|add|delete|clear|on|once|addListener|setMaxListeners)$/;

export function kindOfBuiltInMethod(name: string, isKnownBuiltIn: boolean): 'reads' | 'writes' | undefined {
  if (READS_RECEIVER.test(name) && (isKnownBuiltIn || !name.startsWith('find'))) return 'reads';
  if (!isKnownBuiltIn) return undefined;
  if (READS_COLLECTION.test(name)) return 'reads';
  return CHANGES_COLLECTION.test(name) ? 'writes' : undefined;
}

const lookUp = (table: [RegExp, Effect][], referent: External): Effect | undefined =>
  referent.origin === 'package' ? undefined : table.find(([name]) => name.test(dottedName(referent)))?.[1];

export const effectOfCalling = (referent: External): Effect =>
  lookUp(CALLS, referent) ?? effectOfKnownMember(referent) ?? anything;

/**
 * A package's constructor may connect, read settings or throw. It can change the program's own state only through
 * the objects and functions that it is given.
 */
export function effectOfConstructing(referent: External, isGivenState = false): Effect {
  const { pureConstructors, hasInertConstructors } = knowledgeOf(referent.source);
  if (pureConstructors?.includes(referent.path.join('.'))) return none;
  return (
    lookUp(CONSTRUCTIONS, referent) ??
    effectOfKnownMember(referent) ??
    (hasInertConstructors ? reads : reads | io | throws | (isGivenState ? writes : none))
  );
}

/** Whether `new` of it, or extending it, runs no code but the platform's own. */
export const isInertBuiltIn = (referent: External): boolean => lookUp(CONSTRUCTIONS, referent) === none;

/** Whether reading this member of it always gives the same answer. */
export function isConstantMember({ origin, source, path }: External, name: string | null): boolean {
  // `Math.PI` stays, but what `new Map()` or `JSON.parse()` gives can be changed.
  if (path.includes('new') || path.includes('()')) return false;
  if (origin === 'global') return /^[A-Z]/.test(source) && STANDARD_GLOBALS.has(source);
  // A package's classes and constants stay, but it may keep a count or a current connection beside them.
  return path.length === 0 && (origin === 'builtin' ? source !== 'process' : /^[A-Z]|^default$/.test(name ?? ''));
}
