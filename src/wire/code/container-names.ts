import { FACTORY_FUNCTION } from '../../ecosystem/containers/list';

/** The names that the text of a container binds for itself, in any library. Copied code cannot mean a global by one. */
export const NAMES_IN_CONTAINERS: ReadonlySet<string> = new Set([
  ...['container', FACTORY_FUNCTION, 'services', 'overrides', 'parameters', 'singleton', 'scoped'],
  ...['environment', 'environmentOverrides', 'useEnvironment', 'loadEnvFiles'],
  ...['cradle', 'c', 'context', 'TOKENS', 'TYPES', 'Services', 'PublicServices', 'ContainerParameters'],
]);

/** The globals that the text of a container relies on. A class of such a name is imported under another. */
export const GLOBALS_IN_CONTAINERS: readonly string[] = [
  ...['process', 'require', 'module', 'exports', 'Object', 'Symbol', 'Promise', 'Array', 'Boolean'],
  ...['Partial', 'ReturnType', 'ConstructorParameters', 'NonNullable'],
];
