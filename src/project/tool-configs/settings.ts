import path from 'node:path';
import { joinPath, parentOf } from '../paths';
import { textOnDisk } from '../disk';
import { readToolConfig, valuesInside, type ConfigValue } from './config-value';

/** One string in a config file. */
export interface Setting {
  /** The keys that lead to it. A position in a list is a key too. */
  keys: readonly string[];
  value: string;
  /** The code worked it out from `__dirname`, so it is a project path and not relative to anything. */
  isProjectPath?: true;
}

/** The known strings in a JSON, YAML, TOML or JavaScript config. Both sides of a condition count. */
export function settingsIn(root: string, file: string): Setting[] {
  const flatten = (it: ConfigValue, keys: readonly string[]): Setting[] => {
    if (it.kind === 'text')
      return [
        it.isFromOwnFolder
          ? { keys, value: joinPath(parentOf(file), it.value), isProjectPath: true }
          : { keys, value: it.value },
      ];
    if (!('members' in it)) return valuesInside(it).flatMap((option) => flatten(option, keys));
    return it.members.flatMap(({ key = '', value, isSpread }) => flatten(value, isSpread ? keys : [...keys, key]));
  };
  const text = textOnDisk(path.join(root, file));
  return text === undefined ? [] : flatten(readToolConfig(file, text), []);
}

/** The project path that a setting names, where a relative one starts at `base`. */
export const pathOfSetting = ({ value, isProjectPath }: Setting, base: string): string =>
  isProjectPath ? value : joinPath(base, value);

/** Whether a setting is at or below a dotted key, such as `build.*.entry`, or `^main` for one at the top. */
export function isUnder({ keys }: Setting, pattern: string): boolean {
  const wanted = pattern.replace(/^\^/, '').split('.');
  const startsAt = (at: number): boolean =>
    at + wanted.length <= keys.length && wanted.every((key, offset) => key === '*' || key === keys[at + offset]);
  return pattern.startsWith('^') ? startsAt(0) : keys.some((_, at) => startsAt(at));
}

/** The setting of this name beside or above another, or else under a `Globals` section. */
export function settingNear(settings: readonly Setting[], { keys }: Setting, name: string): Setting | undefined {
  const named = settings.filter((it) => it.keys.at(-1) === name);
  const isAround = (other: Setting): boolean => {
    // SAM keeps `CodeUri` under a function's `Properties`, and the bundler's entries under its `Metadata`.
    const holder = other.keys.slice(0, other.keys.at(-2) === 'Properties' ? -2 : -1);
    return holder.every((key, at) => key === keys[at]);
  };
  const innermost = named.filter(isAround).sort((a, b) => b.keys.length - a.keys.length)[0];
  return innermost ?? named.find((it) => it.keys[0] === 'Globals');
}
