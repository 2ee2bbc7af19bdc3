import { z } from 'zod';

const classes = z.array(z.string().min(1)).default([]);

export const classSettings = {
  services: classes.describe('Class names, or `file#Class`, that are always dependencies.'),
  values: classes.describe('Class names, or `file#Class`, that are never dependencies.'),
  import: z
    .array(z.string().min(1))
    .optional()
    .describe('Modules that are always dependencies, as `--import` names them: packages, or files from the root.'),
};
