import type { ContainerEntry } from './entry';

export const INVERSIFY = {
  id: 'inversify',
  name: 'inversify',
  package: 'inversify',
  family: /^inversify(-(binding-decorators|\w+-utils))?$|^@inversifyjs\//,
  peers: ['reflect-metadata'],
  access: [
    {
      path: /^(interfaces\.)?Container\.new\.((createChild|parent|\(\))\.)*$/,
      lookups: /^(try)?[gG]et(All)?(Named|Tagged)?(Async)?$|^resolve$/,
    },
  ],
  holdsThrough: ['bind', 'rebind', 'to', 'toConstantValue', 'toDynamicValue', 'toFactory', 'get', 'resolve'],
  infersLookupType: true,
  awaitsInstances: true,
  wiring: 'container',
  builds: {},
  since: { resolutionContext: '7' },
} as const satisfies ContainerEntry;
