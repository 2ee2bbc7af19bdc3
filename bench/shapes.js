'use strict';

// Programs whose shape makes a careless algorithm quadratic or deeply recursive. Each takes its number of classes.

const upTo = (size) => Array.from({ length: size }, (_, index) => index);
const importOf = (index) => `import { Service${index} } from './service${index}.js';\n`;
const LEAF = 'export class Log {\n  write(line) {\n    console.log(line);\n  }\n}\n';

function service(index, dependency, imports) {
  const constructor = `  constructor() {\n    this.next = new ${dependency}();\n  }\n`;
  return `${imports}\nexport class Service${index} {\n${constructor}\n  write(line) {\n    this.next.write(line);\n  }\n}\n`;
}

function program(size, textOf, more = {}) {
  return {
    'package.json': '{ "private": true, "type": "module", "scripts": { "start": "node main.js" } }',
    'main.js': `${importOf(0)}\nnew Service0().write('started');\n`,
    'log.js': LEAF,
    ...Object.fromEntries(upTo(size).map((index) => [`service${index}.js`, textOf(index)])),
    ...more,
  };
}

const logging = (index) => service(index, 'Log', "import { Log } from './log.js';\n");

function chain(size) {
  return program(size, (i) => (i === size - 1 ? logging(i) : service(i, `Service${i + 1}`, importOf(i + 1))));
}

/** Half the classes each take one of the other half from a barrel that re-exports them all. */
function barrel(size) {
  const half = size / 2;
  const user = (i) => service(i, `Service${i + half}`, `import { Service${i + half} } from './index.js';\n`);
  const exports = upTo(half).map((i) => `export * from './service${i + half}.js';\n`);
  return program(size, (i) => (i < half ? user(i) : logging(i)), { 'index.js': exports.join('') });
}

function hierarchy(size) {
  const subclass = (i) =>
    `${importOf(i + 1)}\nexport class Service${i} extends Service${i + 1} {\n  constructor() {\n    super();\n    this.level${i} = ${i};\n  }\n}\n`;
  return program(size, (i) => (i === size - 1 ? logging(i) : subclass(i)));
}

function cycle(size) {
  return program(size, (i) => {
    const next = (i + 1) % size;
    const body = `  write(line) {\n    console.log(line);\n    this.next ??= new Service${next}();\n  }\n`;
    return `${importOf(next)}\nexport class Service${i} {\n${body}}\n`;
  });
}

/** One base class, and all the others directly below it with the same member names. */
function family(size) {
  const base = importOf(size - 1) + "import { Log } from './log.js';\n";
  const subclass = (i) =>
    `${base}\nexport class Service${i} extends Service${size - 1} {\n  constructor() {\n    super();\n    this.log = new Log();\n  }\n\n  write(line) {\n    this.log.write(line);\n  }\n}\n`;
  return program(size, (i) => (i === size - 1 ? logging(i) : subclass(i)));
}

/** The chain, in a single file. */
function monolith(size) {
  const classes = upTo(size).map((i) => service(i, i === size - 1 ? 'Log' : `Service${i + 1}`, ''));
  return program(0, undefined, { 'service0.js': LEAF + classes.join('') });
}

module.exports = { chain, barrel, hierarchy, cycle, family, monolith };
