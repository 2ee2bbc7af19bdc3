import type { PackageKnowledge } from './package-knowledge';
import { clients } from './packages/clients';
import { collections } from './packages/collections';
import { hostModules } from './packages/host-modules';
import { loggers } from './packages/loggers';
import { ormPackages } from './packages/orms';
import { processPatches } from './packages/process-patches';
import { routers } from './packages/routers';
import { schemas } from './packages/schemas';
import { utilities } from './packages/utilities';
import { values } from './packages/values';

export const PACKAGES: readonly PackageKnowledge[] = [
  clients,
  collections,
  hostModules,
  loggers,
  ormPackages,
  processPatches,
  routers,
  schemas,
  utilities,
  values,
].flat();
