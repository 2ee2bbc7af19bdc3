import type { Framework } from '../framework';

export const cloudflare: Framework = {
  name: 'Cloudflare Workers',
  entryPoints: [{ role: 'program', configs: ['wrangler{,.*}.{toml,json,jsonc}'], keys: ['main'] }],
  buildsExports: { advice: 'Cloudflare builds the classes that a worker exports, so build it from `env` there' },
};
