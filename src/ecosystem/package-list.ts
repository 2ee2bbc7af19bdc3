import type { PackageKnowledge } from './package-knowledge';
import { collections } from './packages/collections';
import { loggers } from './packages/loggers';
import { processPatches } from './packages/process-patches';
import { routers } from './packages/routers';
import { schemas } from './packages/schemas';

export const PACKAGES: readonly PackageKnowledge[] = [collections, loggers, processPatches, routers, schemas].flat();
