import type { PackageKnowledge } from '../package-knowledge';

export const processPatches: PackageKnowledge[] = [
  { names: /^(dotenv(-.+)?|@dotenvx\/.+|app-module-path|module-alias|tsconfig-paths)$/, patchesOnLoad: true },
  { names: /^(reflect-metadata|colors|should|core-js(-.+)?|zone\.js|express-async-errors)$/, patchesOnLoad: true },
  { names: /^(newrelic|dd-trace|elastic-apm-node|@sentry\/.+)$/, patchesOnLoad: true },
];

/** Packages that refuse to start unless every name in `.env.example` is set. */
export const ENV_EXAMPLE_READERS: readonly string[] = ['dotenv-safe'];

/** Polyfills that must load before a decorated class does, in a project that has them. */
export const DECORATOR_POLYFILLS: readonly string[] = ['reflect-metadata'];
