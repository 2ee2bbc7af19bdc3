import type { Graph } from '../graph/graph';
import type { ContainerConfig } from '../project/config/sections/container';
import { ClassLookup } from './config/class-lookup';
import { SharingJudge } from './registrations/sharing';
import { REFUSALS } from './refusals';
import { Notes } from '../source/notes';

export interface WiringOptions {
  /** The target of new containers. */
  library: string;
  /** The user named it, so containers of other libraries get no new roots. */
  insistsOnLibrary: boolean;
  /** A library builds the program's classes already. */
  hasContainer: boolean;
  require: boolean;
  share: boolean;
  /** Ids of classes to leave as they are. */
  leftOut: ReadonlySet<string>;
}

/** What all the steps of one run share. */
export class WiringContext {
  readonly config: ContainerConfig;
  readonly lookup: ClassLookup;
  readonly sharing: SharingJudge;
  readonly notes = new Notes(REFUSALS);

  constructor(
    readonly graph: Graph,
    readonly options: WiringOptions,
  ) {
    this.config = graph.project.config.container ?? {};
    this.sharing = new SharingJudge(graph);
    this.lookup = new ClassLookup(graph);
  }
}
