import type * as t from '@babel/types';
import type { Lifetime } from '../../wire/model';
import type { Placed, Sources } from '../reading/sources';
import type { KnownClass } from '../../graph/types';

/** A place that asks a container for a service or a parameter. */
export interface ServiceRequest extends Placed {
  id: string;
  /** It runs while its service is built, and not in a function that is kept for later. */
  isEager: boolean;
  /** What it gets is called there and then. */
  isCalled: boolean;
  /** The container can do without a registration for it, or the id cannot be read. */
  isOptional: boolean;
}

/** A request that is made while its service is built, as a constructor's parameter is. */
export const eagerRequest = (at: Placed, id: string, isOptional: boolean): ServiceRequest => ({
  ...at,
  id,
  isEager: true,
  isCalled: false,
  isOptional,
});

export interface Service extends Placed {
  id: string;
  built?: KnownClass;
  className?: string;
  lifetime: Lifetime;
  isPublic: boolean;
  /** The container hands out a function, which builds nothing until it is called. */
  isFactory: boolean;
  /** As written, with `@id` for a service and `%name%` for a parameter. */
  arguments: string[];
  requests: ServiceRequest[];
  aliasOf?: string;
}

export interface InspectedParameter extends Placed {
  name: string;
  value: t.Node;
}

/** What one container holds, as its source stands. */
export interface Inventory {
  file: string;
  library: string;
  services: Service[];
  parameters: InspectedParameter[];
  /** Those of code outside the registrations, such as an entry point. */
  requests: ServiceRequest[];
  /** A service that needs a scoped one becomes scoped itself, and so captures nothing. */
  spreadsScopes?: true;
  /** By environment, what takes the place of a service or a parameter there. */
  overrides?: ReadonlyMap<string, Service[]>;
  /** The ids that its factories, and code outside it, can ask for. Undefined where the source does not show them all. */
  known: { inside: ReadonlySet<string>; outside: ReadonlySet<string> } | undefined;
}

/** What the inventory.ts of a framework exports, which has no container's file to read. */
export interface InventoryModule {
  inventories(sources: Sources): Inventory[];
}
