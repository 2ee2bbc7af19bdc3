import { INVERSIFY } from '../../ecosystem/containers/inversify';
import { packagesOf } from '../../ecosystem/containers/list';
import { packageExport, packageType, type Code } from '../../wire/code/code';
import type { Lifetime } from '../../wire/model';
import { calleeName, callsExport, chainOf, lookedUpId } from '../reading/calls';
import { withLifetime, type ContainerLibrary, type FoundRegistration, type LookingUp } from '../target';
import { keysOfContainer, projectTokens } from './token-table';
import { writtenName } from '../../source/source-module';

const BINDS = /^(re)?bind(Sync)?$/;

const FORMS = new Map<string, FoundRegistration['form']>([
  ['toDynamicValue', 'factory'],
  ['toFactory', 'factory'],
  ['toResolvedValue', 'factory'],
  ['toProvider', 'factory'],
  ['toFunction', 'value'],
  ['toConstructor', 'value'],
  ['toAutoFactory', 'value'],
  ['to', 'class'],
  ['toSelf', 'class'],
  ['toConstantValue', 'value'],
  ['toService', 'alias'],
]);

/** The project's own tokens have no types, so the call names one. */
const typed = (id: string, { token, typeOf }: LookingUp): Code => [
  ...(typeOf ? ['<', ...typeOf(id), '>'] : []),
  '(',
  ...token(id),
  ')',
];

export const target: ContainerLibrary = {
  name: INVERSIFY.id,
  packages: packagesOf(INVERSIFY),
  forVersion: (has) => (has(INVERSIFY, 'resolutionContext') ? target : beforeVersion7),
  receiver: 'context',
  tokens: { name: 'TYPES', type: [packageType('inversify', 'ServiceIdentifier')] },
  lacks: { scoped: 'its request scope lasts for one call of get(), not for a request' },
  containerType: () => [packageExport('inversify', 'Container')],
  create: () => ['new ', packageExport('inversify', 'Container'), '()'],
  resolve: (from, id, writing) => [`${from}.get`, ...typed(id, writing)],
  lifetime: () => [[], ['.inSingletonScope()']],
  register(registration, build, writing) {
    const bind = [`${writing.container}.bind`, ...typed(registration.id, writing)];
    const binding = [...bind, '.toDynamicValue(', ...build, ')'];
    const overridesDefault = registration.lifetime === 'transient' && /\bdefaultScope\b/.test(writing.source);
    return overridesDefault ? [...binding, '.inTransientScope()'] : withLifetime(target, registration, binding);
  },
  registerValue: (id, value, { container, token }) => [
    `${container}.bind(`,
    ...token(id),
    ').toConstantValue(',
    ...value,
    ')',
  ],
  // The binding is gone at once; only deactivation handlers, of which these have none, make the result a promise.
  unregister: (id, { container, token }) => [`void ${container}.unbind(`, ...token(id), ')'],

  createsContainer: (value, module) => callsExport(value, module, 'inversify', 'Container'),
  registrationsAt(node, source = '') {
    if (node.type !== 'ExpressionStatement') return [];
    const { base, calls } = chainOf(node.expression);
    // In a container module, `bind` is a function.
    const first =
      base.type === 'CallExpression' ? [{ name: calleeName(base) ?? '', args: base.arguments, node: base }] : [];
    const [bind, to, ...options] = [...first, ...calls];
    const [token] = bind?.args ?? [];
    const id = writtenName(token);
    const form = FORMS.get(to?.name ?? '');
    if (!bind || !to || !token || !id || !form || !BINDS.test(bind.name)) return [];
    const scopes = options.map(({ name }) => name);
    const [subject = token, list] = to.args;
    const listed = list?.type === 'ArrayExpression' ? list.elements.filter((it) => it !== null) : [];
    const injects = to.name === 'toResolvedValue' ? listed : undefined;
    const isQualified = injects !== undefined || scopes.some((name) => !/^in\w+Scope$/.test(name));
    return [{ id, node, form, subject, lifetime: lifetimeOf(scopes, source), resolver: to.node, isQualified, injects }];
  },
  takesNamedArguments: ({ injects }) => injects !== undefined,
  registers: BINDS,
  furtherClaims: keysOfContainer,
  projectTokens,
  claims: /\b(?:re)?bind(?:Sync)?(?:<.*?>)?\(\s*(?:['"]|[\w$]+\.)([\w$]+)['"]?\s*\)\s*\.to/g,
  requestedAt: (node, isReceiver) =>
    lookedUpId(node, /^get(All)?(Async)?$/, (from) =>
      isReceiver(from.type === 'MemberExpression' ? from.object : from),
    ),
};

function lifetimeOf(scopes: readonly string[], source: string): Lifetime {
  if (scopes.includes('inRequestScope')) return 'scoped';
  const byDefault = !scopes.includes('inTransientScope') && /\bdefaultScope\b(?!.*Transient)/.test(source);
  return scopes.includes('inSingletonScope') || byDefault ? 'singleton' : 'transient';
}

/** Before version 7 a factory reaches the container through its context, and types are in a namespace. */
const beforeVersion7: ContainerLibrary = {
  ...target,
  polyfills: ['reflect-metadata'],
  tokens: { name: 'TYPES', type: [packageType('inversify', 'interfaces'), '.ServiceIdentifier'] },
  resolve: (from, id, writing) => target.resolve(from === writing.container ? from : `${from}.container`, id, writing),
};
