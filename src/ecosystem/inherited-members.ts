const words = (text: string): string[] => text.trim().split(/\s+/);

/** The platform calls a member with one of these names on any object that has it. */
export const PROTOCOL_MEMBERS: ReadonlySet<string> = new Set(words('then toJSON handleEvent'));

/** Node's emitters and streams. Many classes from packages extend them. */
export const EMITTERS_AND_STREAMS = {
  modules: new Set(words('events stream')),
  /** By dotted name, the classes whose constructors take one optional object. */
  takeOptions: /^(events(\.EventEmitter)?|stream(\.(Readable|Writable|Duplex|Transform|PassThrough|Stream))?)$/,
  /** What they have or look for. */
  members: new Set(
    words(`
    on once off emit addListener removeListener removeAllListeners prependListener prependOnceListener listeners
    rawListeners listenerCount eventNames getMaxListeners setMaxListeners domain _events _eventsCount _maxListeners
    read write end push unshift pipe unpipe pause resume isPaused cork uncork destroy wrap compose setEncoding
    setDefaultEncoding readable writable closed destroyed errored allowHalfOpen map filter forEach reduce find some every
    flatMap drop take toArray iterator _read _write _writev _final _flush _transform _construct _destroy _undestroy
    _readableState _writableState
  `),
  ),
};

/** The methods of lists and emitters that use their last argument only as their callback's `this`. */
export const TAKES_CONTEXT =
  /^(map|flatMap|forEach|filter|some|every|find(Last)?(Index)?|on|once|off|(add|remove)Listener)$/;
