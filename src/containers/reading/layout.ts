import type * as t from '@babel/types';
import { isNamed, isPath, startOf, unwrap } from '../../facts/syntax';
import { exportedName } from '../../source/module-exports';
import { plainName, textOf, type ModuleBinding, type SourceModule } from '../../source/source-module';
import { declarationOf } from '../../facts/walk/scope';
import { isFunction } from '../../source/tree';
import { calleeName, chainOf } from './calls';
import type { Home, ContainerLibrary } from '../target';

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

export const FACTORY_FUNCTION = 'createContainer';

/** The return type of a plain container's function, in a project that writes return types. */
export const PUBLIC_SERVICES = 'PublicServices';

export const ENVIRONMENT_FUNCTIONS = { plain: 'environmentOverrides', library: 'useEnvironment' };

/** Undefined unless the file creates a container of this target and holds it in a top-level variable. */
export function layoutOf(module: SourceModule, target: ContainerLibrary): ContainerLayout | undefined {
  const { program, bindings } = module;
  for (const creation of program.body) {
    const declared = declarationOf(creation);
    if (!isFunction(declared) || declared.type !== 'FunctionDeclaration' || !declared.id) continue;
    const factory = declared.id.name;
    const home = homeIn(declared.body, module, target);
    const instance = [...bindings.values()].find(
      ({ declaration }) =>
        declaration.type === 'VariableDeclarator' && calleeName(declaration.init ?? undefined) === factory,
    );
    const isOwn = factory === FACTORY_FUNCTION;
    if (
      !home ||
      !instance ||
      (target.packages.length === 0 && !(isOwn && takesOverrides(declared) && isOverridable(module, home)))
    )
      continue;
    return {
      module,
      target,
      home,
      creation,
      instance: instance.name,
      names: sectionNames(module, target, home, isOwn),
    };
  }
  const home = target.packages.length > 0 ? (homeIn(program, module, target) ?? globalHome(module, target)) : undefined;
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
  return [...module.bindings.values()].some((binding) => binding.kind === 'import' && binding.statement === statement);
}

function takesOverrides({ params: [first] }: t.FunctionDeclaration): boolean {
  return first !== undefined && plainName(first.type === 'AssignmentPattern' ? first.left : first) === 'overrides';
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
  for (const binding of module.bindings.values()) {
    if (
      binding.kind === 'import' &&
      binding.specifier === target.packages[0] &&
      target.globalContainer?.includes(binding.exported)
    ) {
      return { variable: binding.name, declaration: binding.statement, block: module.program };
    }
  }
  return undefined;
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
  const declaration = module.bindings.get(name)?.declaration;
  return declaration?.type === 'VariableDeclarator' && declaration.init?.type === 'ObjectExpression'
    ? declaration.init
    : undefined;
}

export function interfaceNamed(module: SourceModule, name: string): t.TSInterfaceDeclaration | undefined {
  const declaration = module.bindings.get(name)?.declaration;
  return declaration?.type === 'TSInterfaceDeclaration' ? declaration : undefined;
}

/** The object of public services that a plain container returns; undefined where it returns all of them. */
export function publicObject({ home, target }: ContainerLayout): t.ObjectExpression | undefined {
  const returned = target.packages.length === 0 ? returnedBy(home) : undefined;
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
  const holdsIt = ({ kind, declaration }: ModuleBinding): boolean =>
    kind === 'constant' &&
    declaration.type === 'VariableDeclarator' &&
    isNamed(declaration.init ?? undefined, instance);
  const aliases = [...module.bindings.values()].filter(holdsIt).map(({ name }) => name);
  return [instance, ...aliases].find((name) => exportedName(module, name));
}
