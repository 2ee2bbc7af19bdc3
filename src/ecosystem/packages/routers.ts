import type { PackageKnowledge } from '../package-knowledge';

export const routers: PackageKnowledge[] = [
  { names: /^(express|koa-router|@koa\/router)$/, describes: /^(?!.*\blisten\b)/ },
  { names: /^(express-validator|celebrate)$/, describes: /^(?!.*\brun\b)/ },
];
