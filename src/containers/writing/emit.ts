import type { ImportReference } from '../../source/imports/import-statements';
import { argumentList, lambda, local, mapParts, objectOf, partsOf, quoted, type Code } from '../../wire/code/code';
import type { Registration, RuntimeArgument } from '../../wire/model';
import type { Dialect } from '../../source/dialect';
import { isPlainTarget, type ContainerLibrary, type LookingUp, type Writing } from '../target';

function declare(dialect: Dialect, name: Code, value: Code): Code {
  return [dialect.es5 ? 'var ' : 'const ', ...name, ' = ', ...value];
}

/** `const { A } = require('./a')` for inside a function, or with `await import` where the file is an ES module. */
export function loadStatement(dialect: Dialect, { specifier, exported, local: name }: ImportReference): Code {
  const loaded: Code = [dialect.loadsAsEsm ? 'await import(' : 'require(', quoted(specifier), ')'];
  const type: Code = dialect.typescript && !dialect.loadsAsEsm ? [': typeof import(', quoted(specifier), ')'] : [];
  if (exported === '=') return declare(dialect, [name, ...type], loaded);
  if (dialect.es5) return declare(dialect, [name], [...loaded, `.${exported}`]);
  return declare(dialect, [objectOf([[exported === name ? name : `${exported}: ${name}`]]), ...type], loaded);
}

/** Turns services and parameters into the target's own look-ups. */
export function lower(target: ContainerLibrary, code: Code, writing: LookingUp): Code {
  return mapParts(code, (part) => {
    if (part.kind === 'parameter') return target.resolve(writing.receiver, part.name, writing);
    if (part.kind !== 'service') return undefined;
    const args = part.args ?? (isPlainTarget(target) ? [] : undefined);
    const service = target.resolve(writing.receiver, part.id, writing);
    if (part.isDeferred) return args ? service : lambda(writing.dialect, [], service);
    return args ? [...service, argumentList(args)] : service;
  });
}

export function registrationCode(target: ContainerLibrary, registration: Registration, writing: Writing): Code {
  const { dialect, receiver, services } = writing;
  const { runtimeArguments, locals, value, isFactory } = registration;
  const parameters = runtimeArguments.map(({ name, rest, fallback, type, optional }): Code => {
    const orMissing = optional && type?.length === 1 ? ' | undefined' : '';
    const comment = dialect.jsdocTypes && type ? ['/** @type {', ...type, orMissing, '} */ '] : [];
    return [...comment, rest ? '...' : '', local(name), ...(fallback ? [' = ', ...fallback] : [])];
  });
  const statements = locals.map((variable) =>
    declare(dialect, [local(variable.name), ...(variable.type ? [': ', ...variable.type] : [])], variable.value),
  );
  let build = lambda(dialect, parameters, value, statements);
  if (!isPlainTarget(target)) {
    const asks = partsOf(build, 'service').length + partsOf(build, 'parameter').length > 0;
    const typed = dialect.typescript && !target.tokens ? `${receiver}: ${services}` : receiver;
    const receivers = asks && !target.asksVariable ? [[typed]] : [];
    build = isFactory ? lambda(dialect, receivers, build) : lambda(dialect, receivers, value, statements);
  }
  return target.register(registration, lower(target, build, writing), writing);
}

/** A registration's line in the interface of services. */
export function typeMember(target: ContainerLibrary, registration: Registration): Code {
  const { id, runtimeArguments, isFactory, type = ['unknown'], typeParameters = [] } = registration;
  if (!isFactory && !isPlainTarget(target)) return [`${id}: `, ...type];
  return [`${id}: `, ...typeParameters, argumentList(runtimeArguments.map(typedArgument)), ' => ', ...type];
}

function typedArgument(argument: RuntimeArgument, index: number, all: RuntimeArgument[]): Code {
  const { name, rest, optional, type = ['unknown'] } = argument;
  if (!optional) return [`${rest ? '...' : ''}${name}: `, ...type];
  if (all.slice(index).every((later) => later.optional || later.rest)) return [`${name}?: `, ...type];
  const needsBrackets = type.some((part) => typeof part === 'string' && /=>|\?/.test(part));
  return [`${name}: `, ...(needsBrackets ? ['(', ...type, ')'] : type), ' | undefined'];
}

export function tokenOf(id: string, tokens: Code | undefined): Code {
  return tokens ? [...tokens, `.${id}`] : [quoted(id)];
}

export function memberType(services: Code, id: string): Code {
  return [...services, '[', quoted(id), ']'];
}
