import { z } from 'zod';

const paths = z.array(z.string().min(1)).default([]);

export const fileSettings = {
  include: paths.describe('Globs of the files to edit and report. Empty means all of them.'),
  exclude: paths.describe('Globs of files never to edit or report. They still count as callers.'),
  entries: paths.describe('Files where the program starts, in place of those found in package.json.'),
};
