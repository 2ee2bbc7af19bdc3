import type { ContainerEntry } from './entry';

export const TYPEDI = {
  id: 'typedi',
  name: 'typedi',
  package: 'typedi',
  access: [{ path: /^(Container\.|ContainerInstance\.new\.)?(of\.\(\)\.)?$/, lookups: /^get(Many)?$/ }],
  holdsThrough: ['set', 'get'],
  infersLookupType: true,
  wiring: 'container',
  builds: {},
  since: { resetKeepsServices: '0.10' },
} as const satisfies ContainerEntry;
