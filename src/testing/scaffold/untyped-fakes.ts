import type { Spies } from '../../ecosystem/testing/types';
import { argumentList, lambda, objectOf, property, quoted, type Code } from '../../wire/code/code';
import type { RunnerApi } from './runner';
import type { DependencyUse } from './dependency-use';

/** Members that only a text, a list or a number has, by which an untyped value is known to be one. */
const OF_TEXT =
  /^(to(Lower|Upper)Case|trim|split|(starts|ends)With|replace(All)?|substr(ing)?|charAt|match|pad(Start|End))$/;
const OF_LIST = /^(forEach|map|filter|reduce|some|every|length|concat|slice|indexOf|includes)$/;
const OF_EITHER = /^(push|join|find|sort|toString)$/;
const NAMES_OBJECT = /(options|opts|config|settings|params|props|data|context)$/i;

/** A call made while the class is built must give something back, or the test could not start. */
export const neededResult = ({ result }: DependencyUse): DependencyUse | undefined =>
  result?.isNeededAtOnce ? result : undefined;

export const isUsed = ({ members, result, isIterated }: DependencyUse): boolean =>
  members.size > 0 || result !== undefined || isIterated;

export const promised = (value: Code): Code => [
  'Promise.resolve',
  argumentList(value.join() === 'undefined' ? [] : [value]),
];

/** `typeArgument` types a spy whose library needs to be told. */
export function spyOf(api: RunnerApi, result: Code | undefined, typeArgument: Code = []): Code {
  const { object, create, returning }: Spies = api.spies;
  const make = [...api.name(object), `.${create}`];
  if (returning) return [...make, '()', ...(result ? [`.${returning}`, argumentList([result])] : [])];
  return [...make, ...typeArgument, argumentList(result ? [lambda({ es5: false }, [], result)] : [])];
}

/** A fake that is worked out from its use alone. `result` is what it gives if it is a function. */
export function untypedFake(api: RunnerApi, use: DependencyUse, name: string, result?: Code): Code {
  const names = [...use.members.keys()];
  const isOnly = (typical: RegExp): boolean =>
    names.some((it) => typical.test(it)) &&
    names.every((it) => [typical, OF_LIST, OF_EITHER].some((kind) => kind.test(it)));
  if (!use.result && isOnly(OF_TEXT)) return [quoted(name)];
  if (!use.result && (use.isIterated || isOnly(OF_LIST))) return ['[]'];
  const members = objectOf([...use.members].map(([key, member]) => property(key, untypedFake(api, member, key))));
  if (!use.result) {
    if (names.length > 0 || NAMES_OBJECT.test(name)) return [members];
    // A setting that the constructor reads may go into a path or an address.
    return use.isNeededAtOnce ? [quoted(name)] : ['undefined'];
  }
  const spy = spyOf(api, result ?? untypedResult(api, neededResult(use), name));
  return names.length > 0 ? ['Object.assign', argumentList([spy, [members]])] : spy;
}

export function untypedResult(api: RunnerApi, result: DependencyUse | undefined, name: string): Code | undefined {
  if (!result) return undefined;
  const value = isUsed(result) || result.isHandedOn ? untypedFake(api, result, name) : undefined;
  return result.isAwaited ? promised(value ?? ['undefined']) : value;
}
