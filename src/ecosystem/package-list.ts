import type { PackageKnowledge } from './package-knowledge';
import { collections } from './packages/collections';
import { loggers } from './packages/loggers';
import { orms } from './packages/orms';
import { processPatches } from './packages/process-patches';
import { routers } from './packages/routers';
import { schemas } from './packages/schemas';

export const PACKAGES: readonly PackageKnowledge[] = [
  collections,
  loggers,
  orms,
  processPatches,
  routers,
  schemas,
].flat();
