import type { ContainerLibrary } from './target';
import { awilix } from './awilix/target';
import { inversify } from './inversify/target';
import { plain } from './plain/target';
import { tsyringe } from './tsyringe/target';

/** The libraries come first, in the order in which a project's dependencies are searched for a default. */
export const TARGETS: readonly ContainerLibrary[] = [awilix, tsyringe, inversify, plain];
