/** What unnew knows of one framework, platform or bundler. */
export interface Framework {
  name: string;
  /**
   * Its `entryPoints` count only in a package whose package.json has one of these keys, or lists one of these
   * dependencies. With neither, a config file of the right name is proof enough.
   */
  manifestKeys?: string[];
  dependencies?: string[];
  /** A package that uses it is run by it, and is no library even if it could be published. */
  hostsPackage?: true;
  entryPoints?: EntrySource[];
  /** It builds the classes that an entry point exports, with arguments of its own. */
  buildsExports?: { advice: string };
  /** It builds the subclasses of these. `base` matches a dotted name, such as `react.Component`. */
  buildsSubclasses?: { base: RegExp; advice: string }[];
}

export type EntryRole =
  /** It starts by itself, or is deployed by itself. */
  | 'program'
  /** The input of a bundler, which is a program unless the bundle is a library. */
  | 'bundle'
  /** One of many files that a single server loads. */
  | 'handler';

export type EntrySource = FilesByPlace | NamedInConfig | NamedInCall;

interface FilesByPlace {
  role: EntryRole;
  /** The folders of the package in which the framework looks. No container is put in them. */
  folders?: string[];
  /** Globs, relative to those folders or else to the package. */
  files: string[];
  /** A handler whose text matches is deployed apart from the others, so it is a program. */
  apartIf?: RegExp;
}

export interface NamedBySetting {
  role: EntryRole;
  /**
   * Dotted keys, at any depth unless they start with `^`, where `*` is any one key. Every string at or below such a
   * key names an entry point.
   */
  keys: string[];
  /** A setting beside or above the key that names the folder it is relative to. */
  relativeTo?: string;
  /** `handler` is `src/orders.place`: a file, then what it exports. `folder` stands for every file in it. */
  form?: 'handler' | 'folder';
}

interface NamedInConfig extends NamedBySetting {
  /** Globs that match the name of a config file, in any folder of the package. */
  configs: string[];
}

interface NamedInCall extends NamedBySetting {
  /** The settings are options in a source file that imports this package. */
  importersOf: string;
}
