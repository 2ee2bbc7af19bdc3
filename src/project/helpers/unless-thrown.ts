/** The result of `action`, or undefined if it throws. For questions to which a failure is an answer like any other. */
export function unlessThrown<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
