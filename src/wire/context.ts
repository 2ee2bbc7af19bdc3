import type { Graph } from '../graph/graph';
import type { KnownClass } from '../graph/types';
import type { ContainerConfig } from '../project/config/sections/container';
import { ClassLookup, configKeysOf, ownValue } from './config/class-lookup';
import type { Lifetime } from './model';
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

type ServiceSettings = NonNullable<ContainerConfig['services']>[string];

/** One entry under `environments.<name>.services`. */
export interface StandInSetting {
  environment: string;
  /** The service, and the class that stands in for it there. */
  key: string;
  standIn: string;
  /** Its place in the config, for messages. */
  where: string;
}

/** What all the steps of one run share. */
export class WiringContext {
  readonly config: ContainerConfig;
  readonly replacements: StandInSetting[];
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
    this.replacements = Object.entries(this.config.environments ?? {}).flatMap(([environment, { services = {} }]) =>
      Object.entries(services).map(([key, standIn]) => ({
        environment,
        key,
        standIn,
        where: `environments.${environment}.services.${key}`,
      })),
    );
  }

  /** The entries under `services` that speak of a registration, the most particular first. */
  settingsOf(id: string | undefined, target: KnownClass | undefined): (ServiceSettings & { key: string })[] {
    return [...(id ? [id] : []), ...(target ? configKeysOf(target) : [])].flatMap((key) => {
      const settings = ownValue(this.config.services, key);
      // An entry with a `class` declares one named instance, and says nothing of the others.
      return settings && (key === id || !settings.class) ? { ...settings, key } : [];
    });
  }

  lifetimeOf(id: string, target: KnownClass | undefined): Lifetime | undefined {
    return this.settingsOf(id, target).find(({ lifetime }) => lifetime)?.lifetime;
  }
}
