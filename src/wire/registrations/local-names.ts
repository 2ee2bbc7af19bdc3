// What a container calls the things that it imports and is passed.
import { asVariable } from '../../lift/signature/factories';
import type { KnownClass } from '../../graph/types';
import { Names, withoutPrivacyMarks } from '../../source/names';
import { imported, type Code } from '../code/code';

/** `redisUri` for `config.redisUri`, unless no variable could have that name. */
export function variableLike(member: string | undefined): string | undefined {
  const name = asVariable(withoutPrivacyMarks(member ?? ''));
  return new Names().isFree(name) ? name : undefined;
}

/** A file may import a class under another name, as in `const server = require('./Server')`. The container uses the real one. */
export function underOwnName(callee: Code, target: KnownClass): Code {
  const [only, more] = callee;
  if (more || typeof only !== 'object' || only.kind !== 'import' || target.kind !== 'class') return callee;
  const { reference } = only;
  const { name } = target.facts;
  const isMisnamed = /^(default|=)$/.test(reference.exported) && /^\p{Ll}/u.test(reference.local);
  return isMisnamed && /^\p{Lu}[\w$]*$/u.test(name) ? [imported({ ...reference, local: name })] : callee;
}
