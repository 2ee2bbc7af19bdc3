import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_FILE, CONFIG_VERSION } from './config';
import { errorCauseOf } from '../disk';
import { locateProject } from '../find-root';
import { UserError } from '../user-error';

const STARTER = `{
  "$schema": "./node_modules/unnew/schemas/config.schema.json",
  "version": ${CONFIG_VERSION},

  // Globs of the files to edit and report, such as "src". The rest still count as callers.
  "include": [],
  "exclude": [],

  // Where the program starts, such as "src/main.ts". Empty means what package.json says.
  "entries": [],

  // Overrule a verdict: "Mailer", or "src/mail/client.ts#Client" where names repeat.
  "services": [],
  "values": []
}
`;

/** Writes a config that changes nothing until it is edited, and returns its absolute path. */
export function writeStarterConfig(cwd: string): string {
  const file = path.join(locateProject(cwd, []).root, CONFIG_FILE);
  try {
    fs.writeFileSync(file, STARTER, { flag: 'wx' });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new UserError(`${CONFIG_FILE} ${exists ? 'already exists' : `cannot be written: ${errorCauseOf(error)}`}`);
  }
  return file;
}
