import type { Framework } from '../framework';

export const fastify: Framework = {
  name: 'Fastify',
  entryPoints: [
    { role: 'handler', importersOf: '@fastify/autoload', keys: ['dir'], form: 'folder' },
    { role: 'handler', importersOf: 'fastify-autoload', keys: ['dir'], form: 'folder' },
  ],
};
