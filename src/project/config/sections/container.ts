import { z } from 'zod';
import { CONTAINER_NAMES } from '../../../ecosystem/containers/list';

const name = z.string().min(1);
const identifier = z.string().regex(/^[A-Za-z_$][\w$]*$/, 'must be usable as a variable name');
const argument = z
  .json()
  .describe('A JSON value, or "@service", "%parameter%", "%env(NAME)%" or "!tagged Interface". "@@" and "%%" escape.');
const byName = z.record(name, argument);

const service = z.strictObject({
  class: name.optional().describe('Makes the key a named instance of this class (a name, or `file#Class`).'),
  lifetime: z.enum(['transient', 'singleton', 'scoped']).optional(),
  arguments: byName.optional().describe('Values for constructor parameters, by name.'),
  public: z.boolean().optional().describe('Lets a plain container hand out a service that is not a root.'),
  tags: z.array(name).optional().describe('Lists that the service is in, besides those of its interfaces.'),
  decorates: name.optional().describe('The service or class that this class wraps.'),
});

const environment = z.strictObject({
  services: z.record(name, name).optional().describe('The class that replaces a service or class.'),
  parameters: byName.optional(),
});

const container = z.strictObject({
  target: z.enum(CONTAINER_NAMES).optional().describe('By default, the library in use.'),
  file: name.optional().describe('Where the container is, or should be written.'),
  public: z.enum(['roots', 'all']).optional().describe('What a plain container hands out. By default, the roots.'),
  autowire: z.array(name).optional().describe('Globs of files whose services are all registered, from their types.'),
  services: z.record(name, service).optional().describe('Settings by class name, `file#Class` or service id.'),
  aliases: z.record(name, name).optional().describe('The class or "@service" that stands for an interface.'),
  bind: byName.optional().describe('A value for every parameter that matches "$name", "Type" or "Type $name".'),
  parameters: z.record(identifier, argument).optional().describe('Named values, for use as "%name%".'),
  environments: z.record(name, environment).optional().describe('Overrides by NODE_ENV.'),
  dotenv: z.boolean().optional().describe('Makes the container load .env files.'),
});

export type ContainerConfig = z.output<typeof container>;

export const containerSettings = {
  container: container.optional().describe('What `wire` and `migrate` register, and where.'),
};
