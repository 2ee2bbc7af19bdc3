import path from 'node:path';
import { errorCauseOf } from './disk';
import { decodeSource } from './encoding';
import { memoise } from './helpers/memoise';
import { probe } from './probes';
import { UserError } from './user-error';

/** Reads each file once, so that every stage sees the same bytes whatever happens on disk meanwhile. */
export class FileStore {
  constructor(private readonly root: string) {}

  readonly bytesOf = memoise((file: string): Buffer => {
    try {
      return probe.bytes(path.join(this.root, file));
    } catch (error) {
      throw new UserError(`${file}: cannot be read: ${errorCauseOf(error)}`, { cause: error });
    }
  });

  readonly read = memoise((file: string) => decodeSource(this.bytesOf(file)));
}
