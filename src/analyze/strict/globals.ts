// What Node puts on the global object and into its core modules, as far as an assignment is concerned.

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Every supported Node, and every test sandbox, has these, so a module may assign to them as a script does. */
const EVERYWHERE =
  words(`Array Boolean Buffer Date Error Function Intl JSON Map Math Number Object Promise Proxy Reflect RegExp
  Set String Symbol TypeError URL URLSearchParams WeakMap WeakSet clearInterval clearTimeout console global isFinite isNaN
  parseFloat parseInt process queueMicrotask setInterval setTimeout`);

/** Some of the supported versions have these, or some test sandboxes lack them. */
const SOMEWHERE =
  words(`AbortController AbortSignal Blob BroadcastChannel CloseEvent Crypto CryptoKey CustomEvent DOMException
  Event EventSource EventTarget File FormData Headers Iterator MessageChannel MessageEvent Navigator ReadableStream Request
  Response Storage TextDecoder TextEncoder TransformStream URLPattern WebSocket WritableStream atob btoa clearImmediate crypto fetch
  localStorage navigator performance sessionStorage setImmediate structuredClone`);

export const isGlobalEverywhere = (name: string): boolean => EVERYWHERE.has(name);

export const isNodeGlobal = (name: string): boolean => EVERYWHERE.has(name) || SOMEWHERE.has(name);

/** By object, the properties that are read-only, or have only a getter, in at least one supported version. */
const READ_ONLY = new Map<string, RegExp>([
  ['globalThis', /^(crypto|navigator|undefined|NaN|Infinity)$/],
  ['Math', /^(E|PI|LN(2|10)|LOG(2|10)E|SQRT(1_)?2)$/],
  ['Number', /^(EPSILON|NaN|M(AX|IN)_(VALUE|SAFE_INTEGER)|(POSI|NEGA)TIVE_INFINITY)$/],
  [
    'Symbol',
    /^((async)?(iterator|dispose)|hasInstance|isConcatSpreadable|match(All)?|replace|search|species|split|to(Primitive|StringTag)|unscopables)$/i,
  ],
  ['process', /^(arch|argv0|config|features|pid|platform|release|std(in|out|err)|versions?)$/],
  ['process.versions', /^(modules|node|openssl|uv|v8)$/],
  ['navigator', /^(hardwareConcurrency|languages?|platform|userAgent)$/],
  ['crypto', /^(constants|getRandomValues|subtle|webcrypto)$/],
  ['fs', /^(constants|promises)$/],
  ['os', /^(EOL|constants|devNull)$/],
]);

/** `object` is a global or a core module, as in `process` or `process.versions`. */
export const isReadOnlyBuiltIn = (object: string, key: string): boolean =>
  READ_ONLY.get(object.replace(/^global(This)?\.(?=.)/, '').replace(/^global$/, 'globalThis'))?.test(key) ===
  true;

export const READ_ONLY_OWNERS: readonly string[] = ['global', ...READ_ONLY.keys()];
