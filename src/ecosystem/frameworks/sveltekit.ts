import type { Framework } from '../framework';

export const sveltekit: Framework = {
  name: 'SvelteKit',
  dependencies: ['@sveltejs/kit'],
  entryPoints: [{ role: 'handler', folders: ['src/routes'], files: ['**/+{server,page.server,layout.server}.*'] }],
};
