import path from 'node:path';
import type * as t from '@babel/types';
import { AWILIX } from '../../ecosystem/containers/awilix';
import { packagesOf } from '../../ecosystem/containers/list';
import { packageExport, packageType, property, quoted, type Code } from '../../wire/code/code';
import { lowerFirst } from '../../source/names';
import { filesLoadedByAwilix } from './loaded-files';
import type { Lifetime } from '../../wire/model';
import { plainName, accessedName, propertyName } from '../../source/source-module';
import { walk } from '../../source/tree';
import { calleeName, callsExport, chainOf, lookedUpId, propertyValue } from '../reading/calls';
import { withLifetime, type ContainerLibrary, type FoundRegistration } from '../target';

const FORMS = new Map<string | undefined, FoundRegistration['form']>([
  ['asFunction', 'factory'],
  ['asClass', 'class'],
  ['asValue', 'value'],
  ['aliasTo', 'alias'],
]);

/** The mode is named in the file, or comes with options that are written elsewhere. */
const MAY_BE_CLASSIC = /\bCLASSIC\b|(?<!function )\bcreateContainer(<.*>)?\(\s*([\w$]|\{[^}]*\.\.\.)/;

export const target: ContainerLibrary = {
  name: AWILIX.id,
  packages: packagesOf(AWILIX),
  forVersion: (has) => (has(AWILIX, 'typedResolve') ? target : beforeVersion5),
  receiver: 'cradle',
  asksByName: true,
  containerType: (services) => [packageType('awilix', 'AwilixContainer'), `<${services}>`],
  create: (dialect, services) => [
    packageExport('awilix', 'createContainer', 'createAwilixContainer'),
    dialect.typescript ? `<${services}>()` : '()',
  ],
  resolve(from, id, { container, typeOf }) {
    if (from !== container) return [`${from}.${id}`];
    return [`${from}.resolve`, ...(typeOf ? ['<', ...typeOf(id), '>'] : []), '(', quoted(id), ')'];
  },
  lifetime: (lifetime) => [[], [`.${lifetime}()`]],
  register(registration, build, { dialect, services, source }) {
    const { id, isFactory, lifetime } = registration;

    const type: Code = dialect.typescript && isFactory ? [`<${services}[`, quoted(id), ']>'] : [];
    // A strict container rejects a singleton that holds a transient, which is what the class always did.
    const options = lifetime === 'transient' && /\bstrict:\s*true/.test(source) ? ', { isLeakSafe: true }' : '';
    const mode = MAY_BE_CLASSIC.test(source) ? '.proxy()' : '';
    const resolver = [packageExport('awilix', 'asFunction'), ...type, '(', ...build, `${options})${mode}`];
    return property(id, withLifetime(target, registration, resolver));
  },
  registerValue: (id, value) => property(id, [packageExport('awilix', 'asValue'), '(', ...value, ')']),
  collect: (properties, { container }) => [`${container}.register(`, ...properties, ')'],

  createsContainer(value, module) {
    const { base, calls } = chainOf(value);
    const chain = [base, ...calls.map(({ node }) => node)];
    const creation = chain.findLast((node) => !/^(register|loadModules)$/.test(calleeName(node) ?? ''));
    return creation !== undefined && callsExport(creation, module, 'awilix', 'createContainer');
  },
  collected(node) {
    const first = node.type === 'CallExpression' && calleeName(node) === 'register' ? node.arguments[0] : undefined;
    return first?.type === 'ObjectExpression' ? first : undefined;
  },
  registrationsAt(node) {
    if (node.type !== 'CallExpression' || calleeName(node) !== 'register') return [];
    const [first, second] = node.arguments;
    if (first?.type !== 'ObjectExpression') return first && second ? describe(plainName(first), node, second) : [];
    return first.properties.flatMap((member) =>
      member.type === 'ObjectProperty' ? describe(propertyName(member), member, member.value) : [],
    );
  },
  registers: /^register$/,
  claims: /([\w$]+)['"]?\s*[:,=]\s*(?:[\w$]+\.)?(?:asClass|asFunction|asValue|aliasTo)\s*[(<]/g,
  furtherClaims: (graph) =>
    [...filesLoadedByAwilix(graph)].map((file) => lowerFirst(path.posix.parse(file).name.replaceAll('_', '-'))),
  takesNamedArguments({ resolver }, source) {
    const modes = chainOf(resolver).calls.map(({ name }) => name);
    return !modes.includes('proxy') && (modes.includes('classic') || MAY_BE_CLASSIC.test(source));
  },
  requestedAt(node, isReceiver) {
    if (node.type !== 'MemberExpression') return lookedUpId(node, /^resolve$/, isReceiver);
    const { object } = node;
    const isCradle =
      object.type === 'MemberExpression' && accessedName(object) === 'cradle' && isReceiver(object.object);
    return isCradle || isReceiver(object) ? accessedName(node) : undefined;
  },
};

/** `resolve` has no types yet, but the cradle has. */
const beforeVersion5: ContainerLibrary = {
  ...target,
  resolve(from, id, writing) {
    const asksCradle = from === writing.container && writing.dialect.typescript && !writing.typeOf;
    return target.resolve(asksCradle ? `${from}.cradle` : from, id, writing);
  },
};

function describe(id: string | undefined, node: t.Node, resolver: t.Node): FoundRegistration[] {
  let call = resolver;
  while (call.type === 'CallExpression' && call.callee.type === 'MemberExpression' && !FORMS.has(calleeName(call))) {
    call = call.callee.object;
  }
  const subject = (call.type === 'CallExpression' && FORMS.has(calleeName(call)) && call.arguments[0]) || resolver;
  let lifetime: Lifetime = 'transient';
  walk(resolver, (inner) => {
    const word = plainName(inner)?.toLowerCase();
    if (inner !== subject && (word === 'singleton' || word === 'scoped')) lifetime = word;
    return inner !== subject;
  });
  const options = call.type === 'CallExpression' ? call.arguments[1] : undefined;
  const isQualified =
    chainOf(resolver).calls.some(({ name }) => name === 'inject') ||
    (options !== undefined && (options.type !== 'ObjectExpression' || !!propertyValue(options, 'injector')));
  return id
    ? [{ id, node, form: FORMS.get(calleeName(call)) ?? 'value', subject, lifetime, resolver, isQualified }]
    : [];
}
