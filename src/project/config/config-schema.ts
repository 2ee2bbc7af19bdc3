import { z } from 'zod';
import { CONFIG_FILE, CONFIG_VERSION } from './config';
import { classSettings } from './sections/classes';
import { containerSettings } from './sections/container';
import { fileSettings } from './sections/files';
import { ruleSettings } from './sections/rules';
import { UserError } from '../user-error';

/** Each section is a file in sections/. A key with a default must also be in DEFAULT_CONFIG. */
export const configSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z
      .literal(CONFIG_VERSION, {
        error: ({ input }) =>
          typeof input === 'number'
            ? `this release of unnew reads version ${CONFIG_VERSION}`
            : `expected the number ${CONFIG_VERSION}`,
      })
      .default(CONFIG_VERSION)
      .describe('The version of this format.'),
    ...fileSettings,
    ...classSettings,
    ...containerSettings,
    ...ruleSettings,
  })
  .meta({ title: CONFIG_FILE });

export function validateConfig(written: unknown): z.output<typeof configSchema> {
  const result = configSchema.safeParse(written);
  if (result.success) return result.data;
  throw new UserError(`${CONFIG_FILE}: ${result.error.issues.map(describeIssue).join('; ')}`);
}

export function configJsonSchema(): object {
  return z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => `unknown key "${z.core.toDotPath([...issue.path, key])}"`).join('; ');
  }
  return `"${z.core.toDotPath(issue.path)}": ${issue.message.replace(/^Invalid (input|option): /, '')}`;
}
