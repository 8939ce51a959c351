// Written by scripts/core-exports.js. The names that a core module has in every process and in every Node from 18 on,
// or from the version after the @. Names that a later version has dropped are left out.

export const CORE_EXPORTS: Record<string, string | undefined> = {
  assert: `
    AssertionError deepEqual deepStrictEqual doesNotMatch doesNotReject doesNotThrow equal fail ifError
    match notDeepEqual notDeepStrictEqual notEqual notStrictEqual ok partialDeepStrictEqual@24 rejects
    strict strictEqual throws`,
  'assert/strict': `
    AssertionError deepEqual deepStrictEqual doesNotMatch doesNotReject doesNotThrow equal fail ifError
    match notDeepEqual notDeepStrictEqual notEqual notStrictEqual ok partialDeepStrictEqual@24 rejects
    strict strictEqual throws`,
  async_hooks: `
    AsyncLocalStorage AsyncResource asyncWrapProviders createHook executionAsyncId executionAsyncResource
    triggerAsyncId`,
  buffer: `
    Blob Buffer File@20 INSPECT_MAX_BYTES atob btoa constants isAscii@20 isUtf8@20 kMaxLength
    kStringMaxLength resolveObjectURL transcode`,
  child_process: `
    ChildProcess exec execFile execFileSync execSync fork spawn spawnSync`,
  cluster: `
    Worker isMaster isPrimary isWorker`,
  console: `
    Console assert clear context count countReset createTask@20 debug dir dirxml error group groupCollapsed
    groupEnd info log profile profileEnd table time timeEnd timeLog timeStamp trace warn`,
  crypto: `
    Certificate Cipheriv Decipheriv DiffieHellman DiffieHellmanGroup ECDH Hash Hmac KeyObject Sign Verify
    X509Certificate checkPrime checkPrimeSync constants createCipheriv createDecipheriv createDiffieHellman
    createDiffieHellmanGroup createECDH createHash createHmac createPrivateKey createPublicKey
    createSecretKey createSign createVerify diffieHellman generateKey generateKeyPair generateKeyPairSync
    generateKeySync generatePrime generatePrimeSync getCipherInfo getCiphers getCurves getDiffieHellman
    getFips getHashes getRandomValues hash@22 hkdf hkdfSync pbkdf2 pbkdf2Sync privateDecrypt privateEncrypt
    publicDecrypt publicEncrypt randomBytes randomFill randomFillSync randomInt randomUUID scrypt scryptSync
    secureHeapUsed setEngine setFips sign subtle timingSafeEqual verify webcrypto`,
  dgram: `
    Socket createSocket`,
  diagnostics_channel: `
    Channel channel hasSubscribers subscribe@20 tracingChannel@20 unsubscribe@20`,
  dns: `
    ADDRCONFIG ADDRGETNETWORKPARAMS ALL BADFAMILY BADFLAGS BADHINTS BADNAME BADQUERY BADRESP BADSTR
    CANCELLED CONNREFUSED DESTRUCTION EOF FILE FORMERR LOADIPHLPAPI NODATA NOMEM NONAME NOTFOUND NOTIMP
    NOTINITIALIZED REFUSED Resolver SERVFAIL TIMEOUT V4MAPPED getDefaultResultOrder@22 getServers lookup
    lookupService promises resolve resolve4 resolve6 resolveAny resolveCaa resolveCname resolveMx
    resolveNaptr resolveNs resolvePtr resolveSoa resolveSrv resolveTlsa@24 resolveTxt reverse
    setDefaultResultOrder setServers`,
  'dns/promises': `
    ADDRGETNETWORKPARAMS@20 BADFAMILY@20 BADFLAGS@20 BADHINTS@20 BADNAME@20 BADQUERY@20 BADRESP@20 BADSTR@20
    CANCELLED@20 CONNREFUSED@20 DESTRUCTION@20 EOF@20 FILE@20 FORMERR@20 LOADIPHLPAPI@20 NODATA@20 NOMEM@20
    NONAME@20 NOTFOUND@20 NOTIMP@20 NOTINITIALIZED@20 REFUSED@20 Resolver SERVFAIL@20 TIMEOUT@20
    getDefaultResultOrder@22 getServers lookup lookupService resolve resolve4 resolve6 resolveAny resolveCaa
    resolveCname resolveMx resolveNaptr resolveNs resolvePtr resolveSoa resolveSrv resolveTlsa@24 resolveTxt
    reverse setDefaultResultOrder setServers`,
  events: `
    EventEmitter EventEmitterAsyncResource addAbortListener@22 captureRejectionSymbol captureRejections
    defaultMaxListeners errorMonitor getEventListeners getMaxListeners@20 init listenerCount on once
    setMaxListeners usingDomains`,
  fs: `
    Dir Dirent FileReadStream FileWriteStream ReadStream Stats WriteStream access accessSync appendFile
    appendFileSync chmod chmodSync chown chownSync close closeSync constants copyFile copyFileSync cp cpSync
    createReadStream createWriteStream exists existsSync fchmod fchmodSync fchown fchownSync fdatasync
    fdatasyncSync fstat fstatSync fsync fsyncSync ftruncate ftruncateSync futimes futimesSync glob@22
    globSync@22 lchown lchownSync link linkSync lstat lstatSync lutimes lutimesSync mkdir mkdirSync mkdtemp
    mkdtempSync open openAsBlob@20 openSync opendir opendirSync promises read readFile readFileSync readSync
    readdir readdirSync readlink readlinkSync readv readvSync realpath realpathSync rename renameSync rm
    rmSync rmdir rmdirSync stat statSync statfs@20 statfsSync@20 symlink symlinkSync truncate truncateSync
    unlink unlinkSync unwatchFile utimes utimesSync watch watchFile write writeFile writeFileSync writeSync
    writev writevSync`,
  'fs/promises': `
    access appendFile chmod chown constants@20 copyFile cp glob@22 lchown link lstat lutimes mkdir mkdtemp
    open opendir readFile readdir readlink realpath rename rm rmdir stat statfs@20 symlink truncate unlink
    utimes watch writeFile`,
  http: `
    Agent ClientRequest CloseEvent@24 IncomingMessage METHODS MessageEvent@24 OutgoingMessage STATUS_CODES
    Server ServerResponse WebSocket@24 createServer get globalAgent maxHeaderSize request
    setMaxIdleHTTPParsers@20 validateHeaderName validateHeaderValue`,
  http2: `
    Http2ServerRequest Http2ServerResponse connect constants createSecureServer createServer
    getDefaultSettings getPackedSettings getUnpackedSettings performServerHandshake@22 sensitiveHeaders`,
  https: `
    Agent Server createServer get globalAgent request`,
  module: `
    Module SourceMap builtinModules constants@24 createRequire enableCompileCache@24 findPackageJSON@24
    findSourceMap flushCompileCache@24 getCompileCacheDir@24 getSourceMapsSupport@24 globalPaths
    isBuiltin@20 register@22 registerHooks@24 runMain setSourceMapsSupport@24 stripTypeScriptTypes@24
    syncBuiltinESMExports`,
  net: `
    BlockList Server Socket SocketAddress Stream connect createConnection createServer
    getDefaultAutoSelectFamily@20 getDefaultAutoSelectFamilyAttemptTimeout@20 isIP isIPv4 isIPv6
    setDefaultAutoSelectFamily@20 setDefaultAutoSelectFamilyAttemptTimeout@20`,
  os: `
    EOL arch availableParallelism@20 constants cpus devNull endianness freemem getPriority homedir hostname
    loadavg machine@20 networkInterfaces platform release setPriority tmpdir totalmem type uptime userInfo
    version`,
  path: `
    basename delimiter dirname extname format isAbsolute join matchesGlob@24 normalize parse posix relative
    resolve sep toNamespacedPath win32`,
  'path/posix': `
    basename delimiter dirname extname format isAbsolute join matchesGlob@24 normalize parse posix relative
    resolve sep toNamespacedPath win32`,
  'path/win32': `
    basename delimiter dirname extname format isAbsolute join matchesGlob@24 normalize parse posix relative
    resolve sep toNamespacedPath win32`,
  perf_hooks: `
    Performance@20 PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver
    PerformanceObserverEntryList PerformanceResourceTiming@20 constants createHistogram
    monitorEventLoopDelay performance`,
  process: `
    abort allowedNodeEnvironmentFlags arch argv argv0 availableMemory@22 binding chdir config
    constrainedMemory@20 cpuUsage cwd debugPort dlopen domain emitWarning env execArgv execPath exit
    exitCode features finalization@24 getActiveResourcesInfo getBuiltinModule@24
    hasUncaughtExceptionCaptureCallback hrtime kill loadEnvFile@22 memoryUsage moduleLoadList nextTick
    noProcessWarnings openStdin pid platform ppid reallyExit ref@24 release report resourceUsage
    setSourceMapsEnabled setUncaughtExceptionCaptureCallback sourceMapsEnabled@22 stderr stdin stdout
    threadCpuUsage@24 title umask unref@24 uptime version versions`,
  querystring: `
    decode encode escape parse stringify unescape unescapeBuffer`,
  readline: `
    Interface clearLine clearScreenDown createInterface cursorTo emitKeypressEvents moveCursor promises`,
  'readline/promises': `
    Interface Readline createInterface`,
  stream: `
    Duplex PassThrough Readable Stream Transform Writable addAbortSignal compose destroy duplexPair@24
    finished getDefaultHighWaterMark@20 isDestroyed@20 isDisturbed isErrored isReadable isWritable@20
    pipeline promises setDefaultHighWaterMark@20`,
  'stream/consumers': `
    arrayBuffer blob buffer json text`,
  'stream/promises': `
    finished pipeline`,
  'stream/web': `
    ByteLengthQueuingStrategy CompressionStream CountQueuingStrategy DecompressionStream
    ReadableByteStreamController ReadableStream ReadableStreamBYOBReader ReadableStreamBYOBRequest
    ReadableStreamDefaultController ReadableStreamDefaultReader TextDecoderStream TextEncoderStream
    TransformStream TransformStreamDefaultController WritableStream WritableStreamDefaultController
    WritableStreamDefaultWriter`,
  string_decoder: `
    StringDecoder`,
  timers: `
    clearImmediate clearInterval clearTimeout promises@22 setImmediate setInterval setTimeout`,
  'timers/promises': `
    scheduler setImmediate setInterval setTimeout`,
  tls: `
    CLIENT_RENEG_LIMIT CLIENT_RENEG_WINDOW DEFAULT_CIPHERS DEFAULT_ECDH_CURVE DEFAULT_MAX_VERSION
    DEFAULT_MIN_VERSION SecureContext Server TLSSocket checkServerIdentity connect convertALPNProtocols
    createSecureContext createServer getCACertificates@24 getCiphers rootCertificates`,
  tty: `
    ReadStream WriteStream isatty`,
  url: `
    URL URLPattern@24 URLSearchParams Url domainToASCII domainToUnicode fileURLToPath format parse
    pathToFileURL resolve resolveObject urlToHttpOptions`,
  util: `
    MIMEParams@20 MIMEType@20 TextDecoder TextEncoder aborted@20 callbackify debug debuglog deprecate
    diff@24 format formatWithOptions getCallSites@24 getSystemErrorMap getSystemErrorMessage@24
    getSystemErrorName inherits inspect isArray isDeepStrictEqual parseArgs@20 parseEnv@22 promisify
    stripVTControlCharacters styleText@22 toUSVString transferableAbortController@20
    transferableAbortSignal@20 types`,
  'util/types': `
    isAnyArrayBuffer isArgumentsObject isArrayBuffer isArrayBufferView isAsyncFunction isBigInt64Array
    isBigIntObject isBigUint64Array isBooleanObject isBoxedPrimitive isCryptoKey isDataView isDate
    isExternal isFloat16Array@24 isFloat32Array isFloat64Array isGeneratorFunction isGeneratorObject
    isInt16Array isInt32Array isInt8Array isKeyObject isMap isMapIterator isModuleNamespaceObject
    isNativeError isNumberObject isPromise isProxy isRegExp isSet isSetIterator isSharedArrayBuffer
    isStringObject isSymbolObject isTypedArray isUint16Array isUint32Array isUint8Array isUint8ClampedArray
    isWeakMap isWeakSet`,
  v8: `
    DefaultDeserializer DefaultSerializer Deserializer GCProfiler@20 Serializer cachedDataVersionTag
    deserialize getCppHeapStatistics@24 getHeapCodeStatistics getHeapSnapshot getHeapSpaceStatistics
    getHeapStatistics isStringOneByteRepresentation@24 promiseHooks queryObjects@22 serialize
    setFlagsFromString setHeapSnapshotNearHeapLimit@20 startupSnapshot@20 stopCoverage takeCoverage
    writeHeapSnapshot`,
  vm: `
    Script compileFunction constants@22 createContext createScript isContext measureMemory runInContext
    runInNewContext runInThisContext`,
  worker_threads: `
    BroadcastChannel MessageChannel MessagePort SHARE_ENV Worker getEnvironmentData isInternalThread@24
    isMainThread isMarkedAsUntransferable@22 markAsUncloneable@24 markAsUntransferable
    moveMessagePortToContext parentPort postMessageToThread@24 receiveMessageOnPort resourceLimits
    setEnvironmentData threadId workerData`,
  zlib: `
    BrotliCompress BrotliDecompress Deflate DeflateRaw Gunzip Gzip Inflate InflateRaw Unzip ZstdCompress@24
    ZstdDecompress@24 brotliCompress brotliCompressSync brotliDecompress brotliDecompressSync codes
    constants crc32@24 createBrotliCompress createBrotliDecompress createDeflate createDeflateRaw
    createGunzip createGzip createInflate createInflateRaw createUnzip createZstdCompress@24
    createZstdDecompress@24 deflate deflateRaw deflateRawSync deflateSync gunzip gunzipSync gzip gzipSync
    inflate inflateRaw inflateRawSync inflateSync unzip unzipSync zstdCompress@24 zstdCompressSync@24
    zstdDecompress@24 zstdDecompressSync@24`,
};
