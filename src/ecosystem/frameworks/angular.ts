import type { Framework } from '../framework';

export const angular: Framework = {
  name: 'Angular',
  entryPoints: [
    {
      role: 'program',
      configs: ['angular.json', 'project.json'],
      keys: ['build.options.main', 'build.options.browser', 'build.options.server', 'server.options.main', 'ssr.entry'],
    },
  ],
};
