/** For what an earlier step has made sure of, and no type can say. Fails here, and by name, if that step was wrong. */
export function present<Value>(value: Value | null | undefined, what: string): Value {
  if (value == null) throw new Error(`expected ${what}`);
  return value;
}
