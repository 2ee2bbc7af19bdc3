import { INVERSIFY } from '../../ecosystem/containers/inversify';
import { packagesOf } from '../../ecosystem/containers/list';
import { imported, packageExport } from '../../wire/code/code';
import { callsExport, chainOf, lookedUpId, tokenId, withLifetime } from '../reading/calls';
import type { FoundRegistration, ContainerLibrary } from '../target';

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

export const target: ContainerLibrary = {
  name: INVERSIFY.id,
  packages: packagesOf(INVERSIFY),
  forVersion: (has) => (has(INVERSIFY, 'resolutionContext') ? target : beforeVersion7),
  receiver: 'context',
  tokens: {
    name: 'TYPES',
    type: [
      imported({ specifier: 'inversify', exported: 'ServiceIdentifier', local: 'ServiceIdentifier', typeOnly: true }),
    ],
  },
  lacks: { scoped: 'its request scope lasts for one call of get(), not for a request' },
  containerType: () => [packageExport('inversify', 'Container')],
  create: () => ['new ', packageExport('inversify', 'Container'), '()'],
  resolve: (from, id, writing) => [`${from}.get(`, ...writing.token(id), ')'],
  lifetime: () => [[], ['.inSingletonScope()']],
  register(registration, build, writing) {
    const binding = [
      `${writing.container}.bind(`,
      ...writing.token(registration.id),
      ').toDynamicValue(',
      ...build,
      ')',
    ];
    const overridesDefault = registration.lifetime === 'transient' && /\bdefaultScope\b/.test(writing.source);
    return overridesDefault
      ? [...binding, '.inTransientScope()']
      : withLifetime(target, registration, binding, writing);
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
    const [bind, to, ...options] = chainOf(node.expression).calls;
    const token = bind?.args[0];
    const id = tokenId(token);
    const form = FORMS.get(to?.name ?? '');
    if (!token || !to || !id || !form || !BINDS.test(bind.name)) return [];
    const scopes = options.map(({ name }) => name);
    const byDefault = !scopes.includes('inTransientScope') && /\bdefaultScope\b(?!.*Transient)/.test(source);
    const isQualified = scopes.some((name) => !/^in\w+Scope$/.test(name));
    const lifetime = scopes.includes('inSingletonScope')
      ? 'singleton'
      : scopes.includes('inRequestScope')
        ? 'scoped'
        : byDefault
          ? 'singleton'
          : 'transient';
    return [{ id, node, form, subject: to.args[0] ?? token, lifetime, resolver: to.node, isQualified }];
  },
  registers: BINDS,
  claims: /\b(?:re)?bind(?:Sync)?(?:<.*?>)?\(\s*(?:['"]|[\w$]+\.)([\w$]+)['"]?\s*\)\s*\.to/g,
  requestedAt: (node, isReceiver) =>
    lookedUpId(node, /^get(All)?(Async)?$/, (from) =>
      isReceiver(from.type === 'MemberExpression' ? from.object : from),
    ),
};

/** Before version 7 a factory reaches the container through its context, and types are in a namespace. */
const beforeVersion7: ContainerLibrary = {
  ...target,
  polyfills: ['reflect-metadata'],
  tokens: {
    name: 'TYPES',
    type: [
      imported({ specifier: 'inversify', exported: 'interfaces', local: 'interfaces', typeOnly: true }),
      '.ServiceIdentifier',
    ],
  },
  resolve: (from, id, writing) => target.resolve(from === writing.container ? from : `${from}.container`, id, writing),
};
