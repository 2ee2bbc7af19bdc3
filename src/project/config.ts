export interface Config {
  /** Class names, or `file#Class`, that are always dependencies. */
  services: string[];
  /** Class names, or `file#Class`, that are never dependencies. */
  values: string[];
}
