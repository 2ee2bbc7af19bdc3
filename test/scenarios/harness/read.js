const fs = require('node:fs');
const path = require('node:path');

const FOLDER = path.resolve(__dirname, '..');
const EXTENSION = '.scenario';
const DIRECTIVES = new Set(['expect', 'wired', 'contains', 'lacks', 'run', 'compiler', 'esm', 'options']);
const RECORD_HEADING = '==> recorded <==\n';

const fileOf = (name) => path.join(FOLDER, name + EXTENSION);

/** Every scenario, as `folder/name`, or those whose names contain one of `parts`. */
function scenarioNames(parts = []) {
  return fs
    .readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.endsWith(EXTENSION))
    .map((name) => name.slice(0, -EXTENSION.length).replaceAll(path.sep, '/'))
    .filter((name) => parts.length === 0 || parts.some((part) => name.includes(part)))
    .sort();
}

function readDirectives(header) {
  const directives = Object.fromEntries([...DIRECTIVES].map((key) => [key, []]));
  for (const line of header.split('\n')) {
    if (line === '' || line.startsWith('#')) continue;
    const [key, ...words] = line.split(' ');
    if (!DIRECTIVES.has(key)) throw new Error(`Unknown directive: ${line}`);
    directives[key].push(words.join(' '));
  }
  return directives;
}

function stockServices(files, isEsm) {
  if (!Object.values(files).some((text) => /\.\/services(\.js)?['"]/.test(text))) return {};
  const stock = (name) => fs.readFileSync(path.join(__dirname, name), 'utf8');
  if ('src/main.ts' in files) return { 'src/services.ts': stock('services.ts') };
  return { 'services.js': isEsm ? stock('services.js').replace('module.exports =', 'export') : stock('services.js') };
}

function readScenario(name) {
  const [header, ...parts] = fs.readFileSync(fileOf(name), 'utf8').split(/^==> (.+) <==\n/m);
  const directives = readDirectives(header);
  const sections = {};
  for (let i = 0; i < parts.length; i += 2) sections[parts[i]] = `${parts[i + 1].trimEnd()}\n`;
  const { probe, recorded = '', ...files } = sections;
  const isEsm = directives.esm.length > 0;
  return {
    files: { ...stockServices(files, isEsm), ...files },
    options: { type: isEsm ? 'module' : 'commonjs', compilerOptions: JSON.parse(directives.compiler[0] ?? '{}') },
    entries: directives.run.length > 0 ? directives.run : ['src/main.ts' in files ? 'dist/main.js' : 'main.js'],
    verdicts: directives.expect.map((line) => {
      const [owner, target, allowed] = line.split(' ');
      return { owner, target, allowed: allowed.split('|') };
    }),
    wired: directives.wired,
    contains: directives.contains,
    lacks: directives.lacks,
    flags: JSON.parse(directives.options[0] ?? '{}'),
    probe,
    recorded,
  };
}

function saveRecord(name, recorded) {
  const [program] = fs.readFileSync(fileOf(name), 'utf8').split(RECORD_HEADING);
  fs.writeFileSync(fileOf(name), `${program.trimEnd()}\n\n${RECORD_HEADING}${recorded}`);
}

module.exports = { readScenario, saveRecord, scenarioNames };
