import type { Framework } from '../framework';

export const nuxt: Framework = {
  name: 'Nuxt',
  dependencies: ['nuxt', 'nitropack'],
  entryPoints: [
    { role: 'handler', folders: ['server/api', 'server/routes', 'server/middleware', 'server/plugins'], files: ['**'] },
  ],
};
