import type { ContainerEntry } from './entry';

const CONTAINER = String.raw`(createContainer\.\(\)|AwilixContainer\.new)\.((createScope|register|loadModules|\(\))\.)*`;

export const AWILIX = {
  id: 'awilix',
  name: 'awilix',
  package: 'awilix',
  family: /^awilix(-(express|koa|router-core))?$|^@fastify\/awilix$/,
  access: [
    { path: new RegExp(`^${CONTAINER}$`), lookups: /^(resolve|build)$/ },
    { path: new RegExp(`^${CONTAINER}cradle\\.$`) },
  ],
  holdsThrough: ['asValue', 'asFunction', 'asClass', 'register', 'resolve'],
  wiring: 'container',
  builds: { loader: 'loadModules' },
  since: { typedResolve: '5', strictMode: '10' },
} as const satisfies ContainerEntry;
