import type * as t from '@babel/types';
import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import { isNamed, isPath, startOf, unwrap } from '../../project/syntax';
import { exportedName } from '../../source/module-exports';
import {
  initialiserOf,
  plainName,
  textOf,
  type ImportBinding,
  type ModuleBinding,
  type SourceModule,
} from '../../source/source-module';
import { declarationOf } from '../../facts/walk/scope';
import { calleeName, chainOf } from './calls';
import { isPlainTarget, type ContainerLibrary, type Home } from '../target';
import { partsOfParameter } from '../../facts/parameters';

/** The names of the declarations that unnew keeps in a container's file. */
export interface SectionNames {
  services: string;
  tokens: string;
  parameters: string;
  parameterTypes: string;
}

/** Where things are in a container's file. */
export interface ContainerLayout {
  module: SourceModule;
  target: ContainerLibrary;
  home: Home;
  /** The top-level statement that creates the container; new declarations go before it. */
  creation: t.Statement;
  /** The top-level variable that holds the program's container. */
  instance: string;
  names: SectionNames;
}

/** The return type of a plain container's function, in a project that writes return types. */
export const PUBLIC_SERVICES = 'PublicServices';

export const ENVIRONMENT_FUNCTIONS = { plain: 'environmentOverrides', library: 'useEnvironment' };

export const environmentFunctionOf = (target: ContainerLibrary): string =>
  ENVIRONMENT_FUNCTIONS[isPlainTarget(target) ? 'plain' : 'library'];

/** Whether the file fills a container that its library exports, and not one of its own. */
export const usesGlobalContainer = ({ module, instance }: ContainerLayout): boolean =>
  module.bindings.get(instance)?.kind === 'import';

/** The file's imports of the container that the library exports. */
export const globalContainersIn = ({ imports }: SourceModule, target: ContainerLibrary): ImportBinding[] =>
  imports.filter((it) => it.specifier === target.packages[0] && target.globalContainer?.includes(it.exported));

/** Undefined unless the file creates a container of this target and holds it in a top-level variable. */
export function layoutOf(module: SourceModule, target: ContainerLibrary): ContainerLayout | undefined {
  const { program, bindings } = module;
  for (const creation of program.body) {
    const declared = declarationOf(creation);
    if (declared.type !== 'FunctionDeclaration' || !declared.id) continue;
    const factory = declared.id.name;
    const home = homeIn(declared.body, module, target);
    const instance = [...bindings.values()].find((it) => calleeName(initialiserOf(it)) === factory)?.name;
    if (!home || !instance) continue;
    const isOwn = factory === FACTORY_FUNCTION;
    const isUsable = !isPlainTarget(target) || (isOwn && takesOverrides(declared) && isOverridable(module, home));
    if (isUsable) return { module, target, home, creation, instance, names: sectionNames(module, target, home, isOwn) };
  }
  const home = isPlainTarget(target) ? undefined : (homeIn(program, module, target) ?? globalHome(module, target));
  if (!home) return undefined;
  const creation = program.body.find(
    (statement) => startOf(statement) >= startOf(home.declaration) && !bindsImport(statement, module),
  );
  const names = sectionNames(module, target, home, false);
  return creation && { module, target, home, creation, instance: home.variable, names };
}

/** A file that registers in a container which it does not hold, for reading only. */
export function layoutOfPart(module: SourceModule, target: ContainerLibrary): ContainerLayout | undefined {
  const [creation] = module.program.body;
  if (!creation) return undefined;
  const home = { variable: 'container', declaration: creation, block: module.program };
  return { module, target, home, creation, instance: home.variable, names: sectionNames(module, target, home, false) };
}

export function bindsImport(statement: t.Statement, module: SourceModule): boolean {
  if (statement.type === 'ImportDeclaration') return true;
  if (statement.type === 'ExpressionStatement') return calleeName(statement.expression) === 'require';
  return module.imports.some((binding) => binding.statement === statement);
}

function takesOverrides({ params: [first] }: t.FunctionDeclaration): boolean {
  return first !== undefined && plainName(partsOfParameter(first).target) === 'overrides';
}

/** The object is the one that the overrides go into, and not another that comes first. */
function isOverridable(module: SourceModule, { declaration, block, variable }: Home): boolean {
  return (
    /\.\.\.overrides\b/.test(textOf(module, declaration)) || textOf(module, block).includes(`.assign(${variable},`)
  );
}

function homeIn(block: Home['block'], module: SourceModule, target: ContainerLibrary): Home | undefined {
  const homes = block.body.flatMap((declaration) =>
    declaratorsOf(declaration).flatMap(({ id, init }) =>
      id.type === 'Identifier' && init && target.createsContainer(init, module)
        ? [{ variable: id.name, declaration, block }]
        : [],
    ),
  );
  return homes.find(({ variable }) => variable === target.receiver) ?? homes[0];
}

function globalHome(module: SourceModule, target: ContainerLibrary): Home | undefined {
  const [binding] = globalContainersIn(module, target);
  return binding && { variable: binding.name, declaration: binding.statement, block: module.program };
}

export function declaratorsOf(statement: t.Statement): t.VariableDeclarator[] {
  const declared = declarationOf(statement);
  return declared.type === 'VariableDeclaration' ? declared.declarations : [];
}

/** The interface in `createContainer<Cradle>()`. */
export function declaredServices(home: Home): t.Node | undefined {
  const init = declaratorsOf(home.declaration).find(({ id }) => plainName(id) === home.variable)?.init;
  if (!init) return undefined;
  const { base, calls } = chainOf(init);
  const creation = base.type === 'CallExpression' ? base : calls[0]?.node;
  return creation?.typeParameters?.params[0];
}

/** A file that someone else laid out gets longer names, which will not be its own. */
function sectionNames(module: SourceModule, target: ContainerLibrary, home: Home, isOwn: boolean): SectionNames {
  const declared = declaredServices(home);
  const isImported = (name = ''): boolean => module.bindings.get(name)?.kind === 'import';
  const services = isOwn && !isImported('Services') ? 'Services' : 'ContainerServices';
  return {
    services:
      interfaceNamed(module, (declared?.type === 'TSTypeReference' && plainName(declared.typeName)) || '')?.id.name ??
      services,
    tokens: (isOwn && !isImported(target.tokens?.name) && target.tokens?.name) || 'SERVICES',
    parameters: isOwn && !isImported('parameters') ? 'parameters' : 'containerParameters',
    parameterTypes: 'ContainerParameters',
  };
}

export function objectNamed(module: SourceModule, name: string): t.ObjectExpression | undefined {
  const value = initialiserOf(module.bindings.get(name));
  return value?.type === 'ObjectExpression' ? value : undefined;
}

export function interfaceNamed(module: SourceModule, name: string): t.TSInterfaceDeclaration | undefined {
  const declaration = module.bindings.get(name)?.declaration;
  return declaration?.type === 'TSInterfaceDeclaration' ? declaration : undefined;
}

/** The object of public services that a plain container returns; undefined where it returns all of them. */
export function publicObject({ home, target }: ContainerLayout): t.ObjectExpression | undefined {
  const returned = isPlainTarget(target) ? returnedBy(home) : undefined;
  return returned?.type === 'ObjectExpression' ? returned : undefined;
}

/** What the function that creates the container returns, frozen or not. */
export function returnedBy({ block }: Home): t.Node | undefined {
  const last = block.body.at(-1);
  const returned = last?.type === 'ReturnStatement' && last.argument ? unwrap(last.argument) : undefined;
  return returned?.type === 'CallExpression' && isPath(returned.callee, 'Object', 'freeze')
    ? returned.arguments[0]
    : returned;
}

/** `di` in `export const di = container`. */
export function exportedAlias({ module, instance }: ContainerLayout): string | undefined {
  const holdsIt = (it: ModuleBinding): boolean => it.kind === 'constant' && isNamed(initialiserOf(it), instance);
  const aliases = [...module.bindings.values()].filter(holdsIt).map(({ name }) => name);
  return [instance, ...aliases].find((name) => exportedName(module, name));
}
