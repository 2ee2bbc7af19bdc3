import type { Graph } from '../graph/graph';
import type { ContainerName } from '../project/config-sections/container-names';
import type { Change } from '../rewrite/change';

export interface WireOptions {
  /** By default the configured one, else the library that the project depends on, else `plain`. */
  container?: ContainerName;
  /** Also drops the defaults that other callers rely on, and completes those callers. */
  require?: boolean;
  /** Makes singletons of the services that are shown to be stateless. */
  share?: boolean;
  /** Ids of the only classes to wire. */
  only?: ReadonlySet<string>;
  /** Ids of classes to leave as they are. */
  leftOut?: ReadonlySet<string>;
}

/** Writes or extends the containers, points start-up code at them and drops the defaults that nobody needs. */
export function wireChange(_graph: Graph, _options: WireOptions = {}): Change {
  return { files: [], classes: [], notes: ['Wiring is not available yet.'] };
}
