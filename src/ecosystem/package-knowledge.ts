/** What unnew knows of a group of packages. Whatever is not said of a package is not assumed. */
export interface PackageKnowledge {
  /** Matches the name of a package. */
  names: RegExp;
  /** It changes the process as it loads, even where a name is imported from it. */
  patchesOnLoad?: true;
  /** It loads only inside the application that provides it. */
  needsHost?: true;
  /**
   * The calls and constructions that only make a value, such as a schema or a logger, at most from settings that they
   * read. Matches the members that lead from the package to what is called, with `()` for the result of a call:
   * `string.().optional`.
   */
  builds?: RegExp;
  /** Those that change nothing but what the package itself does later, such as `dayjs.extend`. */
  configures?: RegExp;
  /** The members in which that shows, such as `mongoose.models`. */
  configured?: RegExp;
  /** Those that describe something, such as a route, to an object of the package, which only its holders can tell. */
  describes?: RegExp;
  /** Its constructors only set up the new object, at most from settings that they read. */
  hasInertConstructors?: true;
  /** The classes whose constructors do not even read anything. */
  pureConstructors?: string[];
  /** Its classes, and those that extend them, are data whatever their names suggest. `are` finishes "it is …". */
  values?: { are: string; except?: RegExp };
  /** The exported type of the one object that a class is built from, as a pattern of paths and its replacement. */
  optionsTypes?: [classes: RegExp, type: string][];
  /** What it makes is a logger, which is lifted only when the user names it. */
  isLogger?: true;
  /** It is an ORM whose models are queried through their classes. The patterns match paths, as `describes` does. */
  models?: {
    /** The classes that models extend. */
    base?: RegExp;
    /** The calls that give a model. */
    made?: RegExp;
    /** The names of a model's static methods that reach the database. */
    queries?: RegExp;
  };
}
