// The files that an application's services depend on. Each is a list of imports and a table of declarations.
const MAILER = `class Mailer {
  constructor() { console.log('mailer ready'); }
  send(text) { console.log('mail', text); }
}`;

const POOL = `class Pool {
  constructor(name) { this.name = name; console.log('pool', name); }
  query(text) { console.log(this.name, text); return fetch(text); }
}`;

const STORES = {
  storeFor: `function storeFor(table) {
  return class Repository {
    save(row) { console.log('save', table, row); }
  };
}`,
  CustomerRepository: "const CustomerRepository = storeFor('customers');",
  ProductRepository: "const ProductRepository = storeFor('products');",
};

const FILES = `class FileStore {
  static count = 0;
  static write(text) { console.log('file', ++this.count, text); fetch(text); }
}`;

const CLOCK = `class ClockService {
  static instance;
  static getInstance() { return (ClockService.instance ??= new ClockService()); }
  constructor() { this.ticks = 0; console.log('clock starts'); }
  tick() { console.log('tick', ++this.ticks); }
}`;

const SETTINGS = "const settings = { mode: 'first', get region() { console.log('region read'); return 'eu'; } };";

/** `connect` is what start-up code calls between building the services and using them. */
function database(kind, isEsm) {
  const isSetLater = kind === 'connectedLater' || kind === 'replacedLater';
  const first = kind === 'connectedLater' ? 'undefined' : "new Pool('first')";
  const imports = kind === 'inCycle' ? { audit: ['audit'] } : {};
  const connect = `function connect() { ${isSetLater ? `${isEsm ? 'db' : 'exports.db'} = new Pool('second');` : kind === 'inCycle' ? 'audit();' : ''} }`;
  return { imports, body: POOL, exports: { db: `${isEsm && isSetLater ? 'let' : 'const'} db = ${first};`, connect } };
}

function partsOf({ database: kind, dialect }) {
  return {
    mailer: { exports: { Mailer: MAILER } },
    stores: { exports: STORES },
    files: { exports: { FileStore: FILES } },
    clock: { exports: { ClockService: CLOCK } },
    settings: { exports: { settings: SETTINGS } },
    database: database(kind, dialect === 'esm'),
    ...(kind === 'inCycle' && {
      audit: {
        imports: { service0: ['AlphaService'] },
        exports: { audit: "function audit() { console.log('audit', typeof AlphaService); }" },
      },
    }),
  };
}

module.exports = { partsOf };
