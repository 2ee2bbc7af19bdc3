import type * as t from '@babel/types';
import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';
import { lambda, objectOf, property, type Code } from '../../wire/code/code';
import { propertyName, textOf } from '../../source/source-module';
import { isSpread, nodesIn } from '../../source/tree';
import { insertion, replacement } from '../../source/edit-buffer';
import { propertyValue } from '../reading/calls';
import { restyle, type ContainerFile } from '../writing/container-file';
import { declaratorsOf, interfaceNamed, PUBLIC_SERVICES, publicObject } from '../reading/layout';
import { registrationsIn } from '../reading/read';
import { memberType } from '../writing/emit';
import { declarationOf } from '../../facts/walk/scope';
import { startOf } from '../../project/syntax';
import { present } from '../../project/helpers/present';

/** What a library would provide, a plain container has to spell out: parameters, privacy, lifetimes and scopes. */

export function servicesObject({ layout, target }: ContainerFile): t.ObjectExpression {
  const [services] = declaratorsOf(layout.home.declaration);
  return present(services && target.collected?.(services), 'the object of services');
}

export function includeParameters(file: ContainerFile): void {
  const { names, home } = file.layout;
  const { block } = home;
  const body = textOf(file.module, block);
  if (new RegExp(`(\\.\\.\\.|, )${names.parameters}\\b`).test(body)) return;
  const assign = `Object.assign(${home.variable}, `;
  if (body.includes(assign))
    return file.edit([insertion(startOf(block) + body.indexOf(assign) + assign.length, `${names.parameters}, `)]);
  const object = servicesObject(file);
  file.addItems(object, object.properties, [[`...${names.parameters}`]], { before: object.properties[0] });
}

export function publish(file: ContainerFile, ids: string[]): void {
  const object = publicObject(file.layout);
  if (!object || object.properties.some(isSpread)) return;
  const missing = ids.filter((id) => !propertyValue(object, id));
  const before = object.properties.find((member) => propertyName(member) === 'createScope');
  file.addItems(
    object,
    object.properties,
    missing.map((id) => forwarded(file, id)),
    { compact: true, before },
  );
  declarePublic(file, new Map(missing.map((id) => [id, memberType([file.layout.names.services], id)])));
}

/** Keeps the function's return type, where it has one, in step with what it returns. */
function declarePublic(file: ContainerFile, types: ReadonlyMap<string, Code>): void {
  const body = interfaceNamed(file.module, PUBLIC_SERVICES)?.body;
  const declared = declarationOf(file.layout.creation);
  const result = declared.type === 'FunctionDeclaration' ? declared.returnType : undefined;
  if (!body || !result || !textOf(file.module, result).includes(PUBLIC_SERVICES)) return;
  const listed = new Set(body.body.map(propertyName));
  const members = [...types].flatMap(([id, type]) => (listed.has(id) ? [] : [[`${id}: `, ...type]]));
  const before = body.body.find((member) => propertyName(member) === 'createScope');
  file.addItems(body, body.body, members, { separator: file.dialect.semicolon, before });
}

function forwarded(file: ContainerFile, id: string): Code {
  return property(id, [`${file.layout.home.variable}.${id}`]);
}

export function declareLifetimes(file: ContainerFile): void {
  const uses = (name: string): boolean => file.module.text.includes(`: ${name}(`);
  const { typescript, es5, jsdocTypes } = file.dialect;
  if ((uses('singleton') || uses('scoped')) && !file.module.bindings.has('singleton')) {
    const result = 'instance || (instance = build())';
    const summary = 'Builds on first use, and returns that instance from then on.';
    const helper = `${jsdocTypes ? `/**\n * ${summary}\n * @template T\n * @param {() => T} build\n */` : `/** ${summary} */`}
function singleton${typescript ? '<T>(build: () => T): () => T' : '(build)'} {
  ${jsdocTypes ? '/** @type {T | undefined} */\n  ' : ''}${es5 ? 'var' : 'let'} instance${file.typed(': T | undefined')};
  return ${es5 ? `function () {\n    return ${result};\n  }` : `() => ${result}`};
}`;
    file.declare(restyle(helper, file.dialect));
  }
  if (!uses('scoped')) return;
  if (!file.module.bindings.has('scoped')) {
    const comment =
      '/** One instance for each scope, because a scope is a new container that is given the singletons. */';
    file.declare(restyle(`${comment}\nconst scoped = singleton;`, file.dialect));
  }
  passSingletonsToScopes(file);
}

function passSingletonsToScopes(file: ContainerFile): void {
  const { dialect } = file;
  const last = file.layout.home.block.body.at(-1);
  if (!publicObject(file.layout) && last?.type === 'ReturnStatement' && last.argument) {
    const all = dialect.es5
      ? registrationsIn(file.layout).map(({ id }) => forwarded(file, id))
      : [[`...${textOf(file.module, last.argument)}`]];
    const returnType = /\): Services \{/.exec(file.module.text);
    const scopeType =
      returnType && insertion(returnType.index + '): Services'.length, ` & { createScope(): Services }`);
    file.edit([
      replacement(last.argument, file.print([objectOf(all)], dialect.indent)),
      ...(scopeType ? [scopeType] : []),
    ]);
  }
  const exposed = publicObject(file.layout);
  if (!exposed) return;
  if (!propertyValue(exposed, 'createScope')) {
    const shared = dialect.es5 ? ['Object.assign({}, overrides, {})'] : [objectOf([['...overrides']])];
    const createScope = property('createScope', lambda(dialect, [], [`${FACTORY_FUNCTION}(`, ...shared, ')']));
    const members = [...exposed.properties.map((member) => [textOf(file.module, member)]), createScope];
    const isOneLine = !textOf(file.module, exposed).includes('\n');
    if (isOneLine) file.edit([replacement(exposed, '{}')]);
    const object = present(publicObject(file.layout), 'the object that the container returns');
    file.addItems(object, object.properties, isOneLine ? members : [createScope]);
    declarePublic(file, new Map([['createScope', [`() => ${PUBLIC_SERVICES}`]]]));
  }
  const createScope = present(propertyValue(publicObject(file.layout), 'createScope'), 'createScope');
  const shared = nodesIn(createScope).findLast((node) => node.type === 'ObjectExpression');
  if (!shared) return;
  const singletons = registrationsIn(file.layout).filter(
    ({ id, lifetime }) => lifetime === 'singleton' && !propertyValue(shared, id),
  );
  file.addItems(
    shared,
    shared.properties,
    singletons.map(({ id }) => forwarded(file, id)),
    { compact: true },
  );
}
