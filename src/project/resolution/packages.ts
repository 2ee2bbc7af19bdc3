import path from 'node:path';
import { isJsonObject, readJsonObject, readJsonObjectIfValid, type JsonObject } from '../json-file';
import { memoise } from '../helpers/memoise';
import { parentOf } from '../paths';

export interface Package {
  directory: string;
  manifest: JsonObject;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The package.json files of a project, read as they are asked for. */
export class Packages {
  constructor(private readonly root: string) {}

  /** A damaged manifest below the root is most often a test fixture, so only the root's is an error. */
  readonly at = memoise((directory: string): Package | undefined => {
    const file = path.join(this.root, directory, 'package.json');
    const manifest = directory === '' ? readJsonObject(file, 'package.json') : readJsonObjectIfValid(file);
    return manifest && { directory, manifest };
  });

  private readonly nearest = memoise((directory: string): Package => {
    return this.at(directory) ?? (directory === '' ? { directory, manifest: {} } : this.nearest(parentOf(directory)));
  });

  holding(file: string): Package {
    return this.nearest(parentOf(file));
  }

  /** The version range under which the file's package, or one around it, lists a dependency. */
  rangeOf(file: string, name: string): string | undefined {
    for (let owner = this.holding(file); ; owner = this.holding(owner.directory)) {
      for (const field of DEPENDENCY_FIELDS) {
        const listed = owner.manifest[field];
        if (isJsonObject(listed) && Object.hasOwn(listed, name)) return String(listed[name]);
      }
      if (owner.directory === '') return undefined;
    }
  }
}
