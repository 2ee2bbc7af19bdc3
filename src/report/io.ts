import type { DeclaredClass, IoRoute, IoStage } from './types';
import { IO_KINDS, type IoKind } from '../ecosystem/io';

const GONE_AT: Record<IoStage, readonly IoRoute['liftedBy'][]> = {
  before: [],
  after: ['migrate'],
  afterAll: ['migrate', 'migrate --all'],
};

export const isOpenAt = ({ liftedBy }: IoRoute, stage: IoStage): boolean => !GONE_AT[stage].includes(liftedBy);

/** The routes to I/O that no parameter replaces at that stage. */
export function routesAt({ io }: Pick<DeclaredClass, 'io'>, stage: IoStage): IoRoute[] {
  return io.filter((route) => isOpenAt(route, stage));
}

export function kindsOf(routes: readonly IoRoute[]): IoKind[] {
  return IO_KINDS.filter((kind) => routes.some(({ does }) => does.includes(kind)));
}
