import { imported, mapParts, objectOf, partsOf, quoted, type Code, type ImportReference } from '../plan/wiring/code';
import type { Environment } from '../plan/wiring/model';
import { declarationOf } from '../plan/wiring/source-module';
import { indentationAt, lineStart, walk } from '../plan/wiring/syntax';
import { UserError } from '../project/user-error';
import { insertionAfter } from '../rewrite/wiring/import-table';
import { insertion } from '../rewrite/wiring/text-edits';
import { restyle, type ContainerFile } from './container-file';
import { declare, isPlain, registrationCode } from './emit';
import { ENVIRONMENT_FUNCTIONS } from './read';

/** Adds a branch for each environment that the file does not mention yet. A branch loads its own classes. */
export function addEnvironments(file: ContainerFile, environments: Environment[]): void {
  if (environments.length === 0) return;
  const name = isPlain(file.target) ? ENVIRONMENT_FUNCTIONS.plain : ENVIRONMENT_FUNCTIONS.library;
  if (!file.module.bindings.has(name)) declareFunction(file, name);
  const declared = declarationOf(file.module.bindings.get(name)!.statement);
  if (declared.type !== 'FunctionDeclaration') return;
  const present = new Set<string>();
  walk(declared.body, (node) => {
    if (node.type === 'BinaryExpression' && node.right.type === 'StringLiteral') present.add(node.right.value);
  });
  const { text } = file.module;
  const indentation = indentationAt(text, declared.start!) + file.dialect.indent;
  const last = declared.body.body.at(-1);
  const at = lineStart(text, last?.type === 'ReturnStatement' ? last.start! : declared.end! - 1);
  const branches = environments
    .filter((environment) => !present.has(environment.name))
    .map((environment) => indentation + file.print(branch(file, environment), indentation) + file.dialect.eol);
  file.edit(branches.map((added) => insertion(at, added)));
}

function declareFunction(file: ContainerFile, name: string): void {
  const { dialect, target, writing, layout } = file;
  const plain = isPlain(target);
  const result = plain ? `Partial<${writing.services}>` : 'void';
  const container = plain
    ? ''
    : `${writing.container}${dialect.typescript ? `: ${file.print(target.containerType(writing))}` : ''}, `;
  const environment = dialect.es5
    ? 'environment'
    : `environment${dialect.typesExports ? ': string | undefined' : ''} = process.env.NODE_ENV`;
  const lines = [
    '/** What differs in one environment. Its classes are loaded only there. */',
    `${file.exportKeyword}${dialect.loadsAsEsm ? 'async ' : ''}function ${name}(${container}${environment})` +
      `${file.typed(`: ${dialect.loadsAsEsm ? `Promise<${result}>` : result}`)} {`,
    ...(dialect.es5 ? ['  if (environment === undefined) environment = process.env.NODE_ENV;'] : []),
    ...(plain ? ['  return {};'] : []),
    '}',
  ];
  file.declare(restyle(lines.join('\n'), dialect));
  file.export(name);

  const { module } = file;
  const call = `${dialect.loadsAsEsm ? 'await ' : ''}${name}(${plain ? '' : layout.instance})`;
  const instance = module.bindings.get(layout.instance)!;
  const created = instance.declaration.type === 'VariableDeclarator' ? instance.declaration.init : undefined;
  if (plain && created?.type === 'CallExpression') {
    const [given] = created.arguments;
    file.edit(
      given
        ? [insertion(given.start!, `Object.assign(${call}, `), insertion(given.end!, ')')]
        : [insertion(created.end! - 1, call)],
    );
    return;
  }
  const uses = (statement: (typeof module.program.body)[number]): boolean =>
    statement.type === 'ExpressionStatement' && module.text.startsWith(`${layout.instance}.`, statement.start!);
  const after = module.program.body.findLast(uses) ?? instance.statement;
  file.edit([insertionAfter(module.text, after, [call + dialect.semicolon], dialect.eol)]);
}

function branch(file: ContainerFile, { name, services, parameters }: Environment): Code {
  const { target, writing } = file;
  const classes = new Map<string, ImportReference>();
  const overrides = services.map((service) => {
    if (isPlain(target) && partsOf(service.value, 'service').length > 0) {
      throw new UserError(
        `container.environments.${name}.services: with the plain container, what replaces "${service.id}" cannot take other services; give its constructor defaults`,
      );
    }
    const value = mapParts(service.value, (part) => {
      if (part.kind === 'parameter' && isPlain(target)) {
        return (
          parameters.find((own) => own.name === part.name)?.value ?? [`${file.layout.names.parameters}.${part.name}`]
        );
      }
      if (part.kind !== 'import') return undefined;
      classes.set(part.reference.local, part.reference);
      return [{ kind: 'global', name: part.reference.local }];
    });
    // A plain scope is given the overrides as they are, so a cached one would be shared between scopes.
    const lifetime = isPlain(target) && service.lifetime === 'scoped' ? 'transient' : service.lifetime;
    return { id: service.id, code: registrationCode(target, { ...service, value, lifetime }, writing) };
  });
  overrides.push(...parameters.map(({ name: id, value }) => ({ id, code: target.registerValue(id, value, writing) })));
  const registrations = target.collect
    ? [target.collect([objectOf(overrides.map(({ code }) => code))], writing)]
    : overrides.flatMap(({ id, code }) => [...(target.unregister ? [target.unregister(id, writing)] : []), code]);
  const loads = [...classes.values()].map((reference) => lazyImport(file, reference));
  return ['if (environment === ', quoted(name), ') ', { kind: 'block', statements: [...loads, ...registrations] }];
}

function lazyImport({ dialect }: ContainerFile, { specifier, exported, local }: ImportReference): Code {
  const loaded: Code = [dialect.loadsAsEsm ? 'await import(' : 'require(', quoted(specifier), ')'];
  const type: Code = dialect.typescript && !dialect.loadsAsEsm ? [': typeof import(', quoted(specifier), ')'] : [];
  if (exported === '=') return declare(dialect, [local, ...type], loaded);
  if (dialect.es5) return declare(dialect, [local], [...loaded, `.${exported}`]);
  return declare(dialect, [objectOf([[exported === local ? local : `${exported}: ${local}`]]), ...type], loaded);
}

export const DOTENV = 'dotenv';

export function addEnvFileLoading(file: ContainerFile): void {
  if (file.module.bindings.has('loadEnvFiles')) return;
  const config = file.print([imported({ specifier: DOTENV, exported: 'config', local: 'loadDotenv' })]);
  const name = (suffix: string): string =>
    file.dialect.es5 ? `'.env.' + environment${suffix && ` + '${suffix}'`}` : `\`.env.\${environment}${suffix}\``;
  const text = `/** Real variables win, then the first file to set one. Tests skip .env.local so that they are the same everywhere. */
function loadEnvFiles()${file.typed(': void')} {
  const environment = process.env.NODE_ENV || 'development';
  const shared = environment === 'test' ? ['.env'] : ['.env.local', '.env'];
  ${config}({ path: [${name('.local')}, ${name('')}].concat(shared), quiet: true });
}

loadEnvFiles();`;
  file.declare(restyle(text, file.dialect));
}
