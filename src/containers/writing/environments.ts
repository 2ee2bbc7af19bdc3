import type * as t from '@babel/types';
import { globalName, mapParts, objectOf, partsOf, quoted, type Code } from '../../wire/code/code';
import { importKey, type ImportReference } from '../../source/imports/import-statements';
import type { Environment } from '../../wire/model';
import { freeName } from '../../source/names';
import { initialiserOf, plainName } from '../../source/source-module';
import { childrenOf, indentationAt, lineStart, nodesIn } from '../../source/tree';
import { UserError } from '../../project/user-error';
import { insertionAfter } from '../../source/lines';
import { insertion } from '../../source/edit-buffer';
import { environmentsIn } from '../reading/environments';
import { restyle, type ContainerFile } from './container-file';
import { loadStatement, registrationCode } from './emit';
import { environmentFunctionOf, type ContainerLayout } from '../reading/layout';
import { endOf, someNode, startOf } from '../../project/syntax';
import { isPlainTarget } from '../target';

/** Adds a branch for each environment, and to each branch the overrides that it does not mention yet. */
export function addEnvironments(file: ContainerFile, environments: Environment[]): void {
  if (environments.length === 0) return;
  const name = environmentFunctionOf(file.target);
  if (!file.module.bindings.has(name)) declareFunction(file, name);
  for (const environment of environments) {
    const body = environmentsIn(file.layout);
    if (!body) return;
    const branch = branchOf(body, environment.name);
    if (branch?.type === 'BlockStatement') extendBranch(file, branch, environment);
    if (branch) continue;
    const { loads, overrides } = overridesOf(file, environment);
    const statements = [...loads, ...registering(file, overrides)];
    appendStatements(
      file,
      body,
      [['if (environment === ', quoted(environment.name), ') ', { kind: 'block', statements }]],
      '',
    );
  }
}

/** What runs for the environment, or the function's whole body where a person has chosen it in some other way. */
function branchOf(body: t.BlockStatement, name: string): t.Node | undefined {
  const comparesWithIt = (node: t.Node): boolean =>
    /^(BinaryExpression|SwitchCase)$/.test(node.type) &&
    childrenOf(node).some((it) => it.type === 'StringLiteral' && it.value === name);
  const namesIt = (root: t.Node): boolean => someNode(root, comparesWithIt);
  const statement = body.body.find(namesIt);
  return statement?.type === 'IfStatement' && namesIt(statement.test) ? statement.consequent : statement;
}

const namesIn = (root: t.Node | undefined): Set<string | undefined> => new Set(root && nodesIn(root).map(plainName));

export function namesInEnvironment(layout: ContainerLayout, environment: string): Set<string | undefined> {
  const body = environmentsIn(layout);
  return namesIn(body && branchOf(body, environment));
}

function extendBranch(file: ContainerFile, block: t.BlockStatement, environment: Environment): void {
  const mentioned = namesIn(block);
  const services = environment.services.filter(({ id }) => !mentioned.has(id));
  const parameters = environment.parameters.filter(({ name }) => !mentioned.has(name));
  const { loads, overrides } = overridesOf(file, { ...environment, services, parameters }, mentioned);
  if (overrides.length === 0) return;
  const last = block.body.at(-1);
  if (!isPlainTarget(file.target)) return appendStatements(file, block, [...loads, ...registering(file, overrides)]);
  if (last?.type !== 'ReturnStatement' || last.argument?.type !== 'ObjectExpression') return;
  // The later edit goes first, so that the offsets of the earlier one still hold.
  file.addItems(
    last.argument,
    last.argument.properties,
    overrides.map(({ code }) => code),
  );
  appendStatements(file, block, loads);
}

/** Adds statements to the end of a block, before its `return`. */
function appendStatements(
  file: ContainerFile,
  block: t.BlockStatement,
  statements: Code[],
  end: string = file.dialect.semicolon,
): void {
  const { text } = file.module;
  const indentation = indentationAt(text, startOf(block)) + file.dialect.indent;
  const last = block.body.at(-1);
  const at = lineStart(text, last?.type === 'ReturnStatement' ? startOf(last) : endOf(block) - 1);
  file.edit(
    statements.map((code) => insertion(at, indentation + file.print(code, indentation) + end + file.dialect.newline)),
  );
}

function declareFunction(file: ContainerFile, name: string): void {
  const { dialect, target, writing, layout } = file;
  const plain = isPlainTarget(target);
  const result = plain ? `Partial<${writing.services}>` : 'void';
  const container = plain
    ? ''
    : `${writing.container}${dialect.typescript ? `: ${file.print(target.containerType(writing.services))}` : ''}, `;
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
  const instance = file.binding(layout.instance);
  const created = initialiserOf(instance);
  if (plain && created?.type === 'CallExpression') {
    const [given] = created.arguments;
    file.edit(
      given
        ? [insertion(startOf(given), `Object.assign(${call}, `), insertion(endOf(given), ')')]
        : [insertion(endOf(created) - 1, call)],
    );
    return;
  }
  const uses = (statement: t.Statement): boolean =>
    statement.type === 'ExpressionStatement' && module.text.startsWith(`${layout.instance}.`, startOf(statement));
  const after = module.program.body.findLast(uses) ?? instance.statement;
  file.edit([insertionAfter(module.text, after, [call + dialect.semicolon], dialect.newline)]);
}

interface Override {
  id: string;
  code: Code;
}

/** A branch loads its own classes, unless they are among the names that it has `loaded`. */
function overridesOf(
  file: ContainerFile,
  { name, services, parameters }: Environment,
  loaded?: ReadonlySet<string | undefined>,
): { loads: Code[]; overrides: Override[] } {
  const { target, writing } = file;
  const classes = new Map<string, ImportReference>();
  const overrides = services.map((service) => {
    if (isPlainTarget(target) && partsOf(service.value, 'service').length > 0) {
      throw new UserError(
        `container.environments.${name}.services: with the plain container, what replaces "${service.id}" cannot take other services; give its constructor defaults`,
      );
    }
    const value = mapParts(service.value, (part) => {
      if (part.kind === 'parameter' && isPlainTarget(target)) {
        return (
          parameters.find((own) => own.name === part.name)?.value ?? [`${file.layout.names.parameters}.${part.name}`]
        );
      }
      if (part.kind !== 'import') return undefined;
      const { local: wanted } = part.reference;
      const isTaken = (name: string): boolean =>
        importKey(classes.get(name) ?? part.reference) !== importKey(part.reference);
      const local = freeName(wanted, isTaken);
      classes.set(local, { ...part.reference, local });
      return [globalName(local)];
    });
    // A plain scope is given the overrides as they are, so a cached one would be shared between scopes.
    const lifetime = isPlainTarget(target) && service.lifetime === 'scoped' ? 'transient' : service.lifetime;
    return { id: service.id, code: registrationCode(target, { ...service, value, lifetime }, writing) };
  });
  overrides.push(...parameters.map(({ name: id, value }) => ({ id, code: target.registerValue(id, value, writing) })));
  const loads = [...classes.values()]
    .filter(({ local }) => !loaded?.has(local))
    .map((reference) => loadStatement(file.dialect, reference));
  return { loads, overrides };
}

function registering({ target, writing }: ContainerFile, overrides: Override[]): Code[] {
  if (target.collect) return [target.collect([objectOf(overrides.map(({ code }) => code))], writing)];
  return overrides.flatMap(({ id, code }) => [...(target.unregister ? [target.unregister(id, writing)] : []), code]);
}
