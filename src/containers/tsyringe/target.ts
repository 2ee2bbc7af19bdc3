import type * as t from '@babel/types';
import { TSYRINGE } from '../../ecosystem/containers/tsyringe';
import { packagesOf } from '../../ecosystem/containers/list';
import { objectOf, packageExport, packageType, property, type Code } from '../../wire/code/code';
import type { Lifetime } from '../../wire/model';
import { accessedName, writtenName } from '../../source/source-module';
import { calleeName, lookedUpId, propertyValue } from '../reading/calls';
import { withLifetime, type ContainerLibrary, type FoundRegistration, type Writing } from '../target';

const CACHING_FACTORIES = { singleton: 'instanceCachingFactory', scoped: 'instancePerContainerCachingFactory' };

const REGISTERS = /^register(Singleton|Instance|Type)?$/;

const PROVIDERS = { useFactory: 'factory', useClass: 'class', useValue: 'value', useToken: 'alias' } as const;

function provide(id: string, provider: Code, writing: Writing): Code {
  return [`${writing.container}.register(`, ...writing.token(id), ', ', objectOf([provider]), ')'];
}

export const target: ContainerLibrary = {
  name: TSYRINGE.id,
  packages: packagesOf(TSYRINGE),
  polyfills: ['reflect-metadata'],
  receiver: 'c',
  buildsUnregistered: true,
  tokens: { name: 'TOKENS', type: [packageType('tsyringe', 'InjectionToken')] },
  containerType: () => [packageType('tsyringe', 'DependencyContainer')],
  create: () => [packageExport('tsyringe', 'container', 'globalContainer'), '.createChildContainer()'],
  resolve: (from, id, writing) => [`${from}.resolve(`, ...writing.token(id), ')'],
  lifetime: (lifetime) => [[packageExport('tsyringe', CACHING_FACTORIES[lifetime]), '('], [')']],
  register: (registration, build, writing) =>
    provide(registration.id, property('useFactory', withLifetime(target, registration, build)), writing),
  // `useValue` throws on null.
  registerValue: (id, value, writing, actual = value) =>
    provide(
      id,
      actual[0] === 'null' ? property('useFactory', ['() => ', ...value]) : property('useValue', value),
      writing,
    ),

  createsContainer: (value) => calleeName(value) === 'createChildContainer',
  globalContainer: ['container'],
  registers: REGISTERS,
  registrationsAt(node) {
    const method = calleeName(node) ?? '';
    if (node.type !== 'CallExpression' || !REGISTERS.test(method)) return [];
    const [token, provider = token, options] = node.arguments;
    const id = writtenName(token);
    if (!id || !provider) return [];
    const lifetime = method === 'registerSingleton' ? 'singleton' : lifecycleOf(options);
    const common = { id, node, lifetime, subject: provider, resolver: provider };
    if (provider.type !== 'ObjectExpression' || method === 'registerInstance') {
      return [{ ...common, form: method === 'registerInstance' ? 'value' : 'class' }];
    }
    return Object.entries(PROVIDERS).flatMap(([key, form]): FoundRegistration[] => {
      const resolver = propertyValue(provider, key);
      if (!resolver) return [];
      const cached = (['singleton', 'scoped'] as const).find(
        (kind) => CACHING_FACTORIES[kind] === calleeName(resolver),
      );
      const subject = (cached && resolver.type === 'CallExpression' && resolver.arguments[0]) || resolver;
      return [{ ...common, form, subject, resolver, lifetime: cached ?? lifetime }];
    });
  },
  claims: /(?:\.register(?:Singleton|Instance|Type)?(?:<.*?>)?\(|\btoken:)\s*(?:['"]|[A-Z][\w$]*\.)([\w$]+)/g,
  requestedAt: (node, isReceiver) => lookedUpId(node, /^resolve(All)?$/, isReceiver),
};

function lifecycleOf(options: t.Node | undefined): Lifetime {
  const lifecycle = propertyValue(options, 'lifecycle');
  const name = (lifecycle && accessedName(lifecycle)) ?? '';
  return name === 'Singleton' ? 'singleton' : name.endsWith('Scoped') ? 'scoped' : 'transient';
}
