'use strict';

// Programs that grow in one respect only.
const upTo = (size) => Array.from({ length: size }, (_, index) => index);
const leaf = (name) => `export class ${name} {\n  run() {\n    console.log('${name}');\n  }\n}\n`;
const manifest = (scripts) => JSON.stringify({ private: true, type: 'module', scripts });

function user(name, dependencies) {
  const each = (lineOf) => dependencies.map(lineOf).join('');
  return `${each((it) => `import { ${it} } from './${it}.js';\n`)}
export class ${name} {
  constructor() {
${each((it) => `    this.the${it} = new ${it}();\n`)}  }

  run() {
${each((it) => `    this.the${it}.run();\n`)}  }
}
`;
}

const starter = (name) => `import { ${name} } from './${name}.js';\n\nnew ${name}().run();\n`;

/** Programs that have nothing in common. */
function entryPoints(size) {
  const files = upTo(size).flatMap((i) => [
    [`Mailer${i}.js`, leaf(`Mailer${i}`)],
    [`Job${i}.js`, user(`Job${i}`, [`Mailer${i}`])],
    [`start${i}.js`, starter(`Job${i}`)],
  ]);
  const scripts = Object.fromEntries(upTo(size).map((i) => [`start:${i}`, `node start${i}.js`]));
  return { 'package.json': manifest(scripts), ...Object.fromEntries(files) };
}

/** One class that builds all the others. */
function dependencies(size) {
  const names = upTo(size).map((i) => `Service${i}`);
  return {
    'package.json': manifest({ start: 'node main.js' }),
    'main.js': starter('Api'),
    'Api.js': user('Api', names),
    ...Object.fromEntries(names.map((name) => [`${name}.js`, leaf(name)])),
  };
}

module.exports = { dependencies, entryPoints };
