import type { ContainerEntry } from './entry';

export const TSYRINGE = {
  id: 'tsyringe',
  name: 'tsyringe',
  package: 'tsyringe',
  peers: ['reflect-metadata'],
  access: [
    {
      path: /^(container|DependencyContainer\.new)\.((createChildContainer|register\w*|\(\))\.)*$/,
      lookups: /^resolve(All)?$/,
    },
  ],
  holdsThrough: [
    'register',
    'registerInstance',
    'registerSingleton',
    'resolve',
    'instanceCachingFactory',
    'instancePerContainerCachingFactory',
  ],
  infersLookupType: true,
  hooks: /^dispose$/,
  wiring: 'container',
  builds: {},
  since: { optionalInjection: '4.9' },
} as const satisfies ContainerEntry;
