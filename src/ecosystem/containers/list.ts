import { ANGULAR } from './angular';
import { AWILIX } from './awilix';
import type { ContainerEntry } from './entry';
import { INVERSIFY } from './inversify';
import { NEST } from './nest';
import { TSYRINGE } from './tsyringe';
import { TYPEDI } from './typedi';

/** Libraries whose look-ups are found and lifted, and for which nothing is written. */
const ONLY_RECOGNISED = [
  {
    id: 'typed-inject',
    name: 'typed-inject',
    package: 'typed-inject',
    access: [
      {
        path: /^(createInjector\.\(\)|Injector\.new|rootInjector)\.((provide\w+|createChildInjector|\(\))\.)*$/,
        lookups: /^(resolve|injectClass|injectFunction)$/,
      },
    ],
    holdsThrough: ['provideValue', 'provideFactory', 'provideClass', 'resolve'],
  },
  {
    id: 'node-dependency-injection',
    name: 'node-dependency-injection',
    package: 'node-dependency-injection',
    access: [{ path: /^ContainerBuilder\.new\.$/, lookups: /^get$/ }],
  },
  {
    id: 'bottlejs',
    name: 'bottlejs',
    package: 'bottlejs',
    access: [{ path: /^(new|\(\)|pop\.\(\))\.(\w+\.\(\)\.)*container\.$/ }],
    holdsThrough: ['factory', 'service', 'register', 'resolve'],
  },
] as const;

/** In the order in which a project's dependencies are searched for a default. */
const ENTRIES = [AWILIX, TSYRINGE, INVERSIFY, TYPEDI, NEST, ANGULAR, ...ONLY_RECOGNISED] as const;

export const CONTAINER_ENTRIES: readonly ContainerEntry[] = ENTRIES;

export type ContainerName = 'plain' | Extract<(typeof ENTRIES)[number], { wiring: string }>['id'];

/** The function that makes a container, in the files that `wire` writes. */
export const FACTORY_FUNCTION = 'createContainer';

/** What `--container` takes. */
export const CONTAINER_NAMES: readonly [ContainerName, ...ContainerName[]] = [
  'plain',
  ...ENTRIES.flatMap((entry) => ('wiring' in entry ? entry.id : [])),
];

export const isPackageOf = (entry: ContainerEntry, specifier: string): boolean =>
  specifier === entry.package || entry.family?.test(specifier) === true;

/** The libraries that `wire` can write a container for. */
export const TARGET_ENTRIES = CONTAINER_ENTRIES.filter(({ wiring }) => wiring === 'container');

/** What a project must depend on to use the library; the first is the library itself. */
export const packagesOf = (entry: ContainerEntry): string[] => [entry.package, ...(entry.peers ?? [])];

/** Those that build classes without a container's file. Each lists what it provides in its inventory.ts. */
export const FRAMEWORK_ENTRIES = CONTAINER_ENTRIES.filter(({ builds, wiring }) => builds && wiring !== 'container');
