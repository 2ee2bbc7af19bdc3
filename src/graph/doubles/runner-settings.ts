// Questions about the settings of a test runner's config, which count by name and at any depth.
import { reachable, sole } from '../../project/helpers/collections';
import { isCall, lastName } from '../../project/syntax';
import { valuesInside, type ConfigValue } from '../../project/tool-configs/config-value';

/** An entry of `moduleNameMapper` or `alias`. Its target is undefined if that is unknown. */
export interface Redirect {
  from: string | RegExp;
  to: string | undefined;
}

const membersNamed = (holder: ConfigValue, name: string): ConfigValue[] =>
  holder.kind === 'object' ? holder.members.filter(({ key }) => key === name).map(({ value }) => value) : [];

/** A setting may be there more than once, as in each of a runner's `projects`. */
export const valuesOfSetting = (settings: ConfigValue, name: string): ConfigValue[] =>
  [...reachable([settings], valuesInside)].flatMap((it) => membersNamed(it, name));

export const isSettingOn = (settings: ConfigValue, name: string): boolean =>
  valuesOfSetting(settings, name).some((it) => it.kind !== 'literal' || it.value !== false);

/** Those that an unknown value is computed from count too, as in `local('./setup.js')`. */
export function textsOfSetting(settings: ConfigValue, name: string): string[] {
  const textsIn = (value: ConfigValue): string[] =>
    value.kind === 'text'
      ? [value.value]
      : (value.kind === 'unknown' ? value.parts : valuesInside(value)).flatMap(textsIn);
  return valuesOfSetting(settings, name).flatMap(textsIn);
}

/** The entries in their order. Undefined stands for those that are unknown, unless one of `helpers` computes them. */
export function redirectsIn(value: ConfigValue, helpers: readonly string[]): (Redirect | undefined)[] {
  if (value.kind === 'unknown' && isCall(value.node) && helpers.includes(lastName(value.node.callee) ?? '')) return [];
  if (value.kind !== 'object') {
    const inner = valuesInside(value).flatMap((it) => redirectsIn(it, helpers));
    // The entries on one side of `a ? b : c` would hide those on the other.
    return value.kind === 'list' || (value.kind === 'either' && inner.length === 0) ? inner : [undefined];
  }
  const [find, replacement] = ['find', 'replacement'].map((name) => sole(membersNamed(value, name)));
  if (find && replacement) return [redirect('value' in find ? find.value : undefined, replacement)];
  const entries = value.members.flatMap((it) =>
    it.isSpread ? redirectsIn(it.value, helpers) : redirect(it.key, it.value),
  );
  // A key that is written again keeps its place, and takes the later value.
  return [...new Map(entries.map((it) => [it?.from, it])).values()];
}

function redirect(from: unknown, target: ConfigValue): Redirect | undefined {
  if (typeof from !== 'string' && !(from instanceof RegExp)) return undefined;
  // Of several targets, the first that exists is taken.
  const [first] = target.kind === 'list' ? valuesInside(target) : [target];
  return { from, to: first?.kind === 'text' ? first.value : undefined };
}
