import { esbuild } from './bundlers/esbuild';
import { rollup } from './bundlers/rollup';
import { vite } from './bundlers/vite';
import { webpack } from './bundlers/webpack';
import type { Framework } from './framework';
import { angular } from './frameworks/angular';
import { aws } from './frameworks/aws';
import { cloudflare } from './frameworks/cloudflare';
import { electron } from './frameworks/electron';
import { expressOpenapi } from './frameworks/express-openapi';
import { fastify } from './frameworks/fastify';
import { javascript } from './frameworks/javascript';
import { next } from './frameworks/next';
import { nuxt } from './frameworks/nuxt';
import { orms } from './frameworks/orms';
import { withOwnServices } from './frameworks/own-services';
import { pm2 } from './frameworks/pm2';
import { react } from './frameworks/react';
import { serverless } from './frameworks/serverless';
import { sveltekit } from './frameworks/sveltekit';
import { vscode } from './frameworks/vscode';
import { webComponents } from './frameworks/web-components';

export const FRAMEWORKS: readonly Framework[] = [
  angular,
  aws,
  cloudflare,
  electron,
  esbuild,
  expressOpenapi,
  fastify,
  javascript,
  next,
  nuxt,
  orms,
  pm2,
  react,
  rollup,
  serverless,
  sveltekit,
  vite,
  vscode,
  webComponents,
  webpack,
  withOwnServices,
];
