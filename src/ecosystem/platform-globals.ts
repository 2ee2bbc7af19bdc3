// Fixed tables, so that a verdict does not depend on the version of Node that runs unnew.

const words = (text: string): string[] => text.trim().split(/\s+/);

const LANGUAGE = words(`
  globalThis undefined NaN Infinity eval isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape unescape Object Function Array Number BigInt Boolean String Symbol Date RegExp Promise
  Proxy Reflect JSON Math Intl Atomics WebAssembly Iterator Map Set WeakMap WeakSet WeakRef FinalizationRegistry
  DisposableStack AsyncDisposableStack Error AggregateError EvalError RangeError ReferenceError SuppressedError
  SyntaxError TypeError URIError ArrayBuffer SharedArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray
  Int16Array Uint16Array Int32Array Uint32Array Float16Array Float32Array Float64Array BigInt64Array BigUint64Array
`);

/** The global object inherits these, so they can be read without being declared. */
const INHERITED = words(`
  constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__
  __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__
`);

const NODE = words(`
  global process console Buffer setTimeout clearTimeout setInterval clearInterval setImmediate clearImmediate
  queueMicrotask structuredClone atob btoa URL URLSearchParams DOMException AbortController AbortSignal Event
  CustomEvent EventTarget TextEncoder TextDecoder TextEncoderStream TextDecoderStream TransformStream
  TransformStreamDefaultController WritableStream WritableStreamDefaultController WritableStreamDefaultWriter
  ReadableStream ReadableStreamDefaultReader ReadableStreamBYOBReader ReadableStreamBYOBRequest
  ReadableByteStreamController ReadableStreamDefaultController ByteLengthQueuingStrategy CountQueuingStrategy
  CompressionStream DecompressionStream BroadcastChannel MessageChannel MessagePort MessageEvent Blob File
  performance Performance PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver
  PerformanceObserverEntryList PerformanceResourceTiming fetch FormData Headers Request Response crypto Crypto
  CryptoKey SubtleCrypto
`);

/** The globals of the language, and those that every supported Node has. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set([...LANGUAGE, ...INHERITED, ...NODE]);

/** Global names of types that have no value. */
export const STANDARD_TYPES = /^(Record|Partial|Readonly\w*|Pick|Omit|(Async)?Iterable|PromiseLike|NodeJS)$/;

/** By dotted name, what is no I/O but still worth faking in a test: output, the clock and chance. */
export const OUTSIDE_WORLD =
  /^(console\.|process\.(stdout|stderr|exit|on)|Date\.now|Math\.random|crypto\.|performance\.now)/;

/** What a module loader gives each file. */
export const MODULE_GLOBALS: ReadonlySet<string> = new Set(words('require module exports define __dirname __filename'));

/** The commonest globals of a page or a worker. Newer versions of Node have some of them too. */
export const BROWSER_GLOBALS: ReadonlySet<string> = new Set(
  words(`
    window self document navigator location history screen localStorage sessionStorage indexedDB caches customElements
    alert confirm prompt requestAnimationFrame cancelAnimationFrame getComputedStyle matchMedia Navigator Storage
    WebSocket EventSource XMLHttpRequest Worker SharedWorker Notification Image Audio AudioContext FileReader DOMParser
    Node Element HTMLElement MutationObserver ResizeObserver IntersectionObserver CloseEvent URLPattern
  `),
);

/** The modules of Node that can be imported without `node:`. Newer ones exist only with that prefix. */
export const NODE_MODULES: ReadonlySet<string> = new Set(
  words(`
    _http_agent _http_client _http_common _http_incoming _http_outgoing _http_server _stream_duplex _stream_passthrough
    _stream_readable _stream_transform _stream_wrap _stream_writable _tls_common _tls_wrap assert assert/strict
    async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns dns/promises domain
    events fs fs/promises http http2 https inspector inspector/promises module net os path path/posix path/win32
    perf_hooks process punycode querystring readline readline/promises repl stream stream/consumers stream/promises
    stream/web string_decoder sys timers timers/promises tls trace_events tty url util util/types v8 vm wasi
    worker_threads zlib
  `),
);
