import type * as t from '@babel/types';
import { namesInCode, property, quoted, type Code } from '../../wire/code/code';
import { recipeCode, type Amendment, type ContainerAdditions, type ContainerParameter } from '../../wire/model';
import { exportedName } from '../../source/module-exports';
import { propertyName, readModule, textOf } from '../../source/source-module';
import { indentationAt } from '../../source/tree';
import { UserError } from '../../project/user-error';
import type { Dialect } from '../../source/dialect';
import { insertionAfter } from '../../source/lines';
import { ImportEditor, type FileOf } from '../../source/imports/import-editor';
import { bareImport } from '../../source/imports/import-statements';
import { insertion, replacement, type TextEdit } from '../../source/edit-buffer';
import { ContainerFile, restyle } from './container-file';
import { lower, registrationCode, typeMember } from './emit';
import { addEnvFileLoading } from './env-files';
import { addEnvironments } from './environments';
import { registeringStatements } from './registering-statements';
import { declaredServices, exportedAlias, interfaceNamed, bindsImport, layoutOf, objectNamed } from '../reading/layout';
import { declareLifetimes, includeParameters, publish, servicesObject } from '../plain/sections';
import type { ContainerSource } from '../reading/read';
import { Printer } from '../../wire/rewrite/printer';
import { skeleton } from './skeleton';
import { isPlainTarget, type ContainerLibrary, type ProjectTokens } from '../target';
import { NAMES_IN_CONTAINERS, GLOBALS_IN_CONTAINERS } from '../../wire/code/container-names';
import { endOf, startOf } from '../../project/syntax';
import { present } from '../../project/helpers/present';

export interface ContainerRequest {
  path: string;
  target: ContainerLibrary;
  dialect: Dialect;
  /** Undefined for a new file. */
  source: ContainerSource | undefined;
  additions: ContainerAdditions;
  exposesAll: boolean;
  /** Start-up code is about to import it. */
  hasUsers: boolean;
  /** What the same run changes in the file for other reasons, such as a class in it. */
  otherEdits: readonly TextEdit[];
  fileOf: FileOf;
  projectTokens?: ProjectTokens;
}

export interface WrittenContainer {
  path: string;
  target: ContainerLibrary;
  text: string;
  /** The export that holds the program's container. */
  instance: string;
  /** The export that holds the tokens, where there are any. */
  tokens?: Omit<ProjectTokens, 'add'>;
  /** The interface of services, where look-ups have to name their type. */
  untyped?: string;
}

/** Only ever inserts text, so whatever the user wrote in the file stays. */
export function writeContainer(request: ContainerRequest): WrittenContainer {
  const { path, target, additions, source } = request;
  rejectLifetimes(target, additions);
  const file = open(request);
  if (source) file.edit([...request.otherEdits, ...additions.amendments.flatMap((it) => amend(file, source, it))]);
  const { registrations, parameters } = additions;
  addParameters(file, parameters);
  addTypes(file, additions);
  const { writing, layout } = file;
  register(file, [
    ...(isPlainTarget(target)
      ? []
      : parameters.map(({ name, value }) =>
          target.registerValue(name, [`${layout.names.parameters}.${name}`], writing, value),
        )),
    ...registrations.map((registration) => registrationCode(target, registration, writing)),
  ]);
  if (isPlainTarget(target)) {
    const republished = additions.amendments.filter(({ kind }) => kind === 'publish');
    publish(
      file,
      [...registrations.filter(({ isPublic }) => isPublic), ...republished].map(({ id }) => id),
    );
    declareLifetimes(file);
  }
  if (additions.loadsEnvFiles) addEnvFileLoading(file);
  addEnvironments(file, additions.environments);
  const instance = exportedAlias(file.layout) ?? layout.instance;
  if (request.hasUsers) file.export(instance);
  addImports(file, additions, source === undefined);
  const name = layout.names.tokens;
  const tokens = request.projectTokens ?? (objectNamed(file.module, name) && { path, exported: name, local: name });
  return {
    path,
    target,
    text: file.module.text,
    instance: exportedName(file.module, instance) ?? instance,
    tokens,
    untyped: writing.typeOf && layout.names.services,
  };
}

function rejectLifetimes({ name, lacks }: ContainerLibrary, { registrations, amendments }: ContainerAdditions): void {
  for (const { id, lifetime } of [
    ...registrations,
    ...amendments.filter((amendment) => amendment.kind === 'lifetime'),
  ]) {
    if (lacks?.[lifetime]) throw new UserError(`"${id}" cannot be ${lifetime} with ${name}: ${lacks[lifetime]}`);
  }
}

function open(request: ContainerRequest): ContainerFile {
  const { path, target, dialect, source, additions, exposesAll, fileOf, projectTokens } = request;
  const code = additions.registrations.flatMap((registration) => [
    ...recipeCode(registration),
    ...(registration.type ?? []),
  ]);
  const globals = namesInCode([...code, ...additions.parameters.flatMap(({ value }) => value)], 'global');
  const taken = [
    ...NAMES_IN_CONTAINERS,
    ...GLOBALS_IN_CONTAINERS,
    ...globals,
    target.receiver,
    target.tokens?.name ?? '',
    ...Object.values(source?.layout.names ?? {}),
  ];
  const imports = new ImportEditor(source?.module ?? readModule(path, ''), dialect, fileOf, taken);
  if (source) return new ContainerFile({ ...source.layout, target }, dialect, imports, projectTokens);

  const print = (code: Code): string => new Printer(dialect, (reference) => imports.nameOf(reference)).print(code);
  const empty = readModule(
    path,
    skeleton(target, dialect, { exposesAll: exposesAll || dialect.typesExports === true, print }),
  );
  // The library is not imported yet, so its call is recognised by where it stands.
  const layout = layoutOf(empty, isPlainTarget(target) ? target : { ...target, createsContainer: () => true });
  return new ContainerFile(present(layout, 'a container in the skeleton'), dialect, imports);
}

function amend(file: ContainerFile, source: ContainerSource, amendment: Amendment): TextEdit[] {
  const { target, writing } = file;
  const registration = source.registrations.find(({ id }) => id === amendment.id);
  if (amendment.kind === 'edit') {
    const code = lower(target, amendment.code, { ...writing, receiver: registration?.receiver ?? writing.container });
    const { start, end } = amendment;
    return [{ start, end, text: file.printer.printAt(code, source.module.text, start) }];
  }
  if (amendment.kind === 'retype') {
    const member = interfaceNamed(source.module, source.layout.names.services)?.body.body.find(
      (it) => propertyName(it) === amendment.id,
    );
    const declared = member?.typeAnnotation?.typeAnnotation;
    const type = declared?.type === 'TSFunctionType' ? declared.typeAnnotation?.typeAnnotation : declared;
    return type ? [replacement(type, file.print(amendment.type))] : [];
  }
  if (amendment.kind === 'publish' || amendment.lifetime === 'transient' || !registration) return [];
  const { resolver, transientFlag } = registration.found;
  if (transientFlag) return [replacement(transientFlag, 'false')];
  const [before, after] = target.lifetime(amendment.lifetime);
  return [insertion(startOf(resolver), file.print(before)), insertion(endOf(resolver), file.print(after))];
}

function addParameters(file: ContainerFile, parameters: ContainerParameter[]): void {
  if (parameters.length === 0) return;
  const { dialect, exportKeyword } = file;
  const { names } = file.layout;
  const first = (): t.Statement => file.module.bindings.get(names.services)?.statement ?? file.layout.creation;
  if (!objectNamed(file.module, names.parameters)) {
    if (dialect.typescript) file.declare(`export interface ${names.parameterTypes} {}`, first());
    const declaration = `${exportKeyword}const ${names.parameters}${file.typed(`: ${names.parameterTypes}`)} = {};`;
    file.declare(restyle(declaration, dialect), first());
    file.export(names.parameters);
  }
  const object = file.object(names.parameters);
  file.addItems(
    object,
    object.properties,
    parameters.map(({ name, value }) => property(name, value)),
  );
  addMembers(
    file,
    names.parameterTypes,
    parameters.map(({ name, type = ['unknown'] }) => [`${name}: `, ...type]),
  );
}

function addMembers(file: ContainerFile, name: string, members: Code[]): void {
  const body = interfaceNamed(file.module, name)?.body;
  if (body) file.addItems(body, body.body, members, { separator: file.dialect.semicolon });
}

function addTypes(file: ContainerFile, { registrations, parameters }: ContainerAdditions): void {
  const { target, dialect } = file;
  const { names } = file.layout;
  if (dialect.typescript && registrations.length + parameters.length > 0) {
    if (!interfaceNamed(file.module, names.services)) {
      const declared = declaredServices(file.layout.home);
      if (declared) file.edit([insertion(endOf(declared), ` & ${names.services}`)]);
      file.declare(`export interface ${names.services} {}`);
    }
    addMembers(
      file,
      names.services,
      registrations.map((registration) => typeMember(target, registration)),
    );
  }
  const services = interfaceNamed(file.module, names.services);
  if (
    parameters.length > 0 &&
    services &&
    !services.extends?.some((base) => textOf(file.module, base) === names.parameterTypes)
  ) {
    const last = services.extends?.at(-1);
    file.edit([insertion(endOf(last ?? services.id), `${last ? ',' : ' extends'} ${names.parameterTypes}`)]);
  }
  if (parameters.length > 0 && isPlainTarget(target)) includeParameters(file);
  if (!services || !target.tokens || file.projectTokens) return;
  if (!objectNamed(file.module, names.tokens)) {
    const type = `{ [Id in keyof ${names.services}]: ${file.print(target.tokens.type)}<${names.services}[Id]> }`;
    file.declare(restyle(`export const ${names.tokens}: ${type} = {};`, dialect));
  }
  const tokens = file.object(names.tokens);
  const ids = [...parameters.map(({ name }) => name), ...registrations.map(({ id }) => id)];
  file.addItems(
    tokens,
    tokens.properties,
    ids.map((id) => property(id, target.tokens?.create?.(id) ?? ['Symbol(', quoted(id), ')'])),
  );
}

function register(file: ContainerFile, items: Code[]): void {
  const { target, dialect, writing } = file;
  if (items.length === 0) return;
  if (isPlainTarget(target)) {
    const object = servicesObject(file);
    const before = object.properties.find((member) => textOf(file.module, member) === '...overrides');
    return file.addItems(object, object.properties, items, { before });
  }
  const addStatements = (statements: Code[]): void => {
    const { declaration } = file.layout.home;
    const after =
      registeringStatements(file.layout).at(-1) ??
      ((bindsImport(declaration, file.module) && lastImport(file)) || declaration);
    const indentation = indentationAt(file.module.text, startOf(after));
    const lines = statements.map((statement) => file.print(statement, indentation) + dialect.semicolon);
    file.edit([insertionAfter(file.module.text, after, lines, dialect.newline, indentation)]);
  };
  if (!target.collect) return addStatements(items);
  const collected = (): t.ObjectExpression | undefined => {
    const last = registeringStatements(file.layout).at(-1);
    return last?.type === 'ExpressionStatement' ? target.collected?.(last.expression) : undefined;
  };
  if (!collected()) addStatements([target.collect(['{}'], writing)]);
  const object = present(collected(), 'the object of registrations');
  file.addItems(object, object.properties, items);
}

function lastImport({ module, layout }: ContainerFile): t.Statement | undefined {
  return module.program.body.findLast((it) => startOf(it) < startOf(layout.creation) && bindsImport(it, module));
}

function addImports(file: ContainerFile, additions: ContainerAdditions, isNew: boolean): void {
  const { module, dialect } = file;
  const { importOrder: order, areImportsSorted: isOrderSorted } = additions;
  const polyfills = isNew ? (file.target.polyfills ?? []) : [];
  const leading = polyfills.map((name) => bareImport(name, dialect.syntax === 'esm' ? 'import' : 'require', dialect));
  const statement = lastImport(file);
  const anchor = statement && ({ statement, side: 'after' } as const);
  // The packages that the program did not load before, such as the container's library.
  const loadsAnyTime = (key: string): boolean => isNew && key.startsWith(':') && !order.includes(key);
  file.edit(file.imports.edits(module, { order, isOrderSorted, loadsAnyTime, leading, anchor, firstUse: 0 }));
}
