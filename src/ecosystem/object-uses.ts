/** What a function that is not the project's does with the objects that it is given. */
export type ObjectUse =
  /** Keeps none of them and looks at none of their keys. */
  | 'ignores'
  /** Lists the keys of the first, and gives them, their values, or pairs of the two. */
  | 'keys'
  | 'values'
  | 'entries'
  /** Looks at their enumerable keys, and those of all that they hold. */
  | 'prints'
  /** The same, but at the first only if a matcher compares it. */
  | 'expects'
  /** Lists its non-enumerable keys too. */
  | 'all-keys'
  /** Fixes the keys of the first, and gives it back. */
  | 'seals'
  | 'assigns'
  | 'creates-heir'
  /** Makes the first a subclass of the second. */
  | 'inherits'
  | 'gets-prototype'
  | 'sets-prototype'
  | 'from-entries'
  | 'constructs'
  /** Gives the first back, or a promise of it or of one of its elements. */
  | 'returns'
  | 'returns-element'
  | 'settles'
  /** Runs the functions among them, with the arguments that follow, and drops their results. */
  | 'runs'
  /** Keeps a note about a class or object, or gives one back, without touching what the note is about. */
  | 'annotates'
  /** The first only names a module, as in `vi.mock(import('./db'), factory)`. */
  | 'mocks-module'
  | 'makes-list'
  | 'makes-map'
  | 'makes-promise'
  | 'makes-emitter'
  /** Hands what its functions return to other repositories. */
  | 'publishes';

const TEST_BLOCKS = ['describe', 'it', 'test', 'suite', 'context', 'before', 'after', 'beforeAll', 'afterAll'];
const TEST_HOOKS = ['beforeEach', 'afterEach'];

/**
 * By their dotted names: globals, Node's modules without `node:`, and packages. `*` is any member. An object that is
 * given to a function that is not listed may be listed, cloned, compared or proxied.
 */
export const OBJECT_USES: Readonly<Record<ObjectUse, readonly string[]>> = {
  ignores: [
    ...['String', 'Number', 'Boolean', 'BigInt', 'Symbol', 'Date', 'RegExp', 'Math.*', 'Number.*', 'parseInt'],
    ...['parseFloat', 'isNaN', 'isFinite', 'Array.isArray', 'Buffer.isBuffer', 'util.types.*'],
    ...['Object.is', 'Object.prototype.toString', 'Reflect.has'],
    ...['Error.captureStackTrace', 'clearTimeout', 'clearInterval', 'clearImmediate', 'Object'],
    ...['assert', 'assert.ok', 'assert.strict', 'assert.strict.ok', 'assert.instanceOf'],
    ...['equal', 'notEqual', 'strictEqual', 'notStrictEqual'].flatMap((it) => [`assert.${it}`, `assert.strict.${it}`]),
    ...['jest.spyOn', 'vi.spyOn', 'spyOn', 'sinon.spy', 'sinon.stub', 'sinon.mock'],
  ],
  keys: [
    'Object.keys',
    'Object.hasOwn',
    'Object.prototype.hasOwnProperty',
    'URLSearchParams',
    'url.URLSearchParams',
    'Headers',
  ],
  values: ['Object.values'],
  entries: ['Object.entries'],
  prints: [
    ...['console.*', 'JSON.stringify', 'structuredClone', 'v8.serialize', 'assert.*', 'assert.strict.*'],
    ...['util.inspect', 'util.format', 'util.isDeepStrictEqual'],
  ],
  expects: ['expect'],
  seals: ['Object.freeze', 'Object.seal', 'Object.preventExtensions'],
  'all-keys': ['Object.getOwnPropertyNames', 'Reflect.ownKeys'],
  assigns: ['Object.assign'],
  inherits: ['util.inherits'],
  'creates-heir': ['Object.create'],
  'gets-prototype': ['Object.getPrototypeOf', 'Reflect.getPrototypeOf'],
  'from-entries': ['Object.fromEntries'],
  constructs: ['Reflect.construct'],
  returns: ['Promise.resolve', 'Promise.all'],
  'sets-prototype': ['Object.setPrototypeOf'],
  'returns-element': ['Promise.race', 'Promise.any'],
  settles: ['Promise.allSettled'],
  runs: [
    ...['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'process.nextTick', 'requestAnimationFrame'],
    ...['assert.throws', 'assert.rejects', 'assert.doesNotThrow', 'assert.strict.throws', 'assert.strict.rejects'],
    ...[...TEST_BLOCKS, ...TEST_HOOKS].flatMap((it) => [it, `test.${it}`, `${it}.only`, `${it}.skip`]),
  ],
  annotates: ['define', 'get', 'getOwn', 'has', 'hasOwn'].map((it) => `Reflect.${it}Metadata`),
  'mocks-module': ['vi.mock', 'vi.doMock', 'vi.unmock', 'vi.doUnmock'],
  'makes-list': ['Array', 'Array.from', 'Array.of', 'Array.prototype.slice', 'Set', 'WeakSet', 'WeakRef'],
  'makes-map': ['Map', 'WeakMap'],
  'makes-promise': ['Promise'],
  'makes-emitter': ['events', 'events.EventEmitter', 'eventemitter3', 'eventemitter3.EventEmitter'],
  publishes: ['define'],
};

/** Packages that export what a test runner otherwise puts among the globals. */
export const TEST_GLOBALS_PACKAGES: readonly string[] = ['@jest/globals', 'vitest', 'chai', 'mocha'];

/** Matchers that compare nothing but identity, type or the calls made. */
export const IDENTITY_MATCHERS: readonly string[] = [
  ...['toBe', 'toBeDefined', 'toBeUndefined', 'toBeNull', 'toBeTruthy', 'toBeFalsy', 'toBeInstanceOf', 'toContain'],
  ...['toHaveLength', 'toThrow', 'toThrowError', 'toHaveBeenCalled', 'toHaveBeenCalledTimes'],
  ...['instanceOf', 'instanceof', 'a', 'an', 'length', 'lengthOf', 'throw'],
];

/** What a method of a built-in list, map or emitter does with its elements. */
export type CollectionUse =
  | 'ignores'
  | 'adds'
  | 'sets'
  | 'concatenates'
  /** Gives one element, the same elements again, or what a callback makes of them. */
  | 'picks'
  | 'selects'
  | 'maps'
  | 'flattens'
  | 'reduces'
  | 'visits'
  | 'keys'
  | 'entries'
  | 'next'
  | 'listens'
  | 'stops-listening'
  | 'emits';

export const COLLECTION_USES: Readonly<Record<CollectionUse, readonly string[]>> = {
  ignores: [
    ...['has', 'includes', 'indexOf', 'lastIndexOf', 'delete', 'clear', 'join', 'toString', 'hasOwnProperty'],
    ...['setMaxListeners', 'listenerCount'],
  ],
  adds: ['push', 'unshift', 'add', 'fill', 'splice', 'toSpliced', 'with'],
  sets: ['set'],
  concatenates: ['concat'],
  picks: ['get', 'at', 'pop', 'shift', 'deref', 'find', 'findLast'],
  selects: ['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed', 'values', '[Symbol.iterator]'],
  maps: ['map'],
  flattens: ['flat', 'flatMap'],
  reduces: ['reduce', 'reduceRight'],
  visits: ['forEach', 'some', 'every', 'findIndex', 'findLastIndex'],
  keys: ['keys'],
  entries: ['entries'],
  next: ['next'],
  listens: ['on', 'once', 'addListener', 'prependListener', 'prependOnceListener', 'addEventListener'],
  'stops-listening': ['off', 'removeListener', 'removeAllListeners', 'removeEventListener'],
  emits: ['emit'],
};

/** Those of them that tell their arguments from what they hold by identity. Of `set`, only the key. */
export const COMPARING_METHODS: readonly string[] = [
  ...['has', 'includes', 'indexOf', 'lastIndexOf', 'delete', 'add', 'get', 'set'],
  ...['addEventListener', 'removeEventListener', 'off', 'removeListener', 'listenerCount'],
];

/** Packages, and the functions through which they take a service only to call it. A container's entry has its own. */
export const SERVICE_HOLDERS: readonly { packages: readonly string[]; functions: readonly string[] }[] = [
  {
    packages: ['vscode'],
    functions: [
      // As in `context.subscriptions.push(service)`.
      'push',
      ...[
        'CodeActions',
        'CodeLens',
        'CompletionItem',
        'Definition',
        'DocumentFormattingEdit',
        'DocumentLink',
        'DocumentSymbol',
        'FileSystem',
        'FoldingRange',
        'Hover',
        'Reference',
        'Rename',
        'SignatureHelp',
        'Task',
        'TextDocumentContent',
        'TreeData',
        'WebviewView',
      ].map((it) => `register${it}Provider`),
    ],
  },
];
