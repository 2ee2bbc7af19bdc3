/** What unnew knows of a group of packages. Whatever is not said of a package is not assumed. */
export interface PackageKnowledge {
  /** Matches the name of a package. */
  names: RegExp;
  /** It changes the process as it loads, even where a name is imported from it. */
  patchesOnLoad?: true;
  /**
   * The calls and constructions that only describe something, such as a route or a schema, to the object they give.
   * Matches the members that lead from the package to what is called, with `()` for what a call or a `new`
   * gives: `Router.().get`.
   */
  describes?: RegExp;
  /** Its constructors only set up the new object, at most from settings that they read. */
  hasInertConstructors?: true;
  /** The classes whose constructors do not even read anything. */
  pureConstructors?: string[];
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
