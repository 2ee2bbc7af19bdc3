// A small layered application as plain data. Its variety is in how files meet, where ../arbitraries.js varies statements.
const fc = require('fast-check');
const { list, rarely, record, weighted } = require('../combinators');

const service = record({
  isStatic: rarely(6),
  ownDefault: weighted({ none: 6, effect: 1, getter: 2, setting: 1 }),
  held: list(weighted({ mailer: 4, customers: 2, products: 2, database: 1, earlier: 3 }), 3, 1),
  used: list(weighted({ mailer: 2, model: 1, database: 3, files: 1, clock: 1, setting: 1 }), 2),
});

const application = record({
  dialect: weighted({ commonjs: 3, esm: 1 }),
  database: weighted({ instance: 4, connectedLater: 1, replacedLater: 1, inCycle: 1 }),
  services: list(service, 3, 1),
  route: weighted({ direct: 4, array: 1, map: 1, promise: 1, event: 1 }),
  observation: weighted({ none: 5, keys: 1, json: 1, copied: 1, proxied: 1, packaged: 1, handler: 1 }),
  caller: weighted({ none: 5, alias: 2, aliasCycle: 2, byName: 1, template: 1 }),
  hasSurplus: fc.boolean(),
  test: weighted({ none: 4, mocksService: 1, mocksMailer: 1, spiesOnClass: 1, spiesOnDatabase: 1 }),
  flags: weighted({ none: 3, all: 3, require: 1 }),
});

module.exports = { application };
