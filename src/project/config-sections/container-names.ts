/** Apart from the schema, so that the command line can list them without loading zod. */
export const CONTAINER_NAMES = ['plain', 'awilix', 'tsyringe', 'inversify', 'nest'] as const;

export type ContainerName = (typeof CONTAINER_NAMES)[number];
