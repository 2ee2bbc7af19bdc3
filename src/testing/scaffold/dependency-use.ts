/** What a class does with a value that it is given. */
export class DependencyUse {
  readonly members = new Map<string, DependencyUse>();
  /** Set if the value is called or built. */
  result: DependencyUse | undefined;
  /** The constructor gets as far as this value, so a test cannot start without it. */
  isNeededAtOnce = false;
  isAwaited = false;
  isIterated = false;
  /** It goes to other code, which may use more of it. */
  isHandedOn = false;
  /** It goes to a place that has a type of its own, such as a method's parameter or result. */
  isRetyped = false;
}
