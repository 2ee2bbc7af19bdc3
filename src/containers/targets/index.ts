import type { Target } from '../target';
import { awilix } from './awilix';
import { inversify } from './inversify';
import { plain } from './plain';
import { tsyringe } from './tsyringe';

/** The libraries come first, in the order in which a project's dependencies are searched for a default. */
export const TARGETS: readonly Target[] = [awilix, tsyringe, inversify, plain];
