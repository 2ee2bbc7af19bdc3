import { partsOf, withParameterValues, type Code } from '../code/code';
import type { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import type { CompletedFile } from '../defaults/required';
import { defaultConstruction, type ConstructorSlot } from '../defaults/signature';
import { siteKey, type DraftRegistration } from './draft';
import { listed } from '../../project/helpers/listed';

const SECRET_NAME =
  /passw|passphrase|^(pass|pwd|key|auth|dsn)$|secret|token|credential|(api|access|private|signing|auth)_?key/i;
/** A password in an address, a private key, and the prefixes that well-known services give their keys. */
const SECRET_TEXT =
  /:\/\/[^/\s:]*:[^/\s]+@|PRIVATE KEY|password=|^['"`]?(sk|rk|whsec|gh[pousr]|xox[abp])[-_]\w|^['"`]?(AKIA|AIza|eyJ)\w{12}/i;

function textsIn(code: Code): string[] {
  const all = withParameterValues(code);
  const texts = [
    ...partsOf(all, 'string').map(({ value }) => value),
    ...partsOf(all, 'verbatim').map(({ text }) => text),
  ];
  return texts.filter((text) => text !== '');
}

/** The name that stands before a text in copied code, as in `{ password: 'x' }`. */
function namesBeforeTexts(code: Code): string[] {
  return code.flatMap((part, index): string[] => {
    if (typeof part === 'string') return [];
    if (part.kind === 'list') return part.items.flatMap(namesBeforeTexts);
    if (textsIn([part]).length === 0) return [];
    if (part.kind === 'property') return [part.key, ...namesBeforeTexts(part.value)];
    const member = code
      .slice(0, index)
      .map((it) => (typeof it === 'string' ? it : it.kind === 'string' ? it.value : ''))
      .join('');
    return member.slice(member.lastIndexOf(',') + 1).match(/[\w$]+/g) ?? [];
  });
}

/** Where an argument that the draft copies out of the source looks like a secret. Never the value itself. */
export function secretIn({ args, passed, isInPlace, signature, hints }: DraftRegistration): string | undefined {
  for (const [index, code] of args.entries()) {
    const texts = isInPlace && passed[index] ? [] : textsIn(code);
    if (texts.length === 0) continue;
    const parameter = signature?.slots[index]?.name;
    const name = [...namesBeforeTexts(code), parameter ?? ''].find((it) => SECRET_NAME.test(it));
    if (name ?? texts.some((text) => SECRET_TEXT.test(text)))
      return `${(name ?? parameter) ? `\`${name ?? parameter}\`` : `argument ${index + 1}`} of ${hints.base}`;
  }
  return undefined;
}

/** Says where text from a class now stands in more files, since only the user can tell for sure what is secret. */
export function noteCopiedLiterals(
  { notes }: WiringContext,
  plans: readonly ContainerPlan[],
  callers: readonly CompletedFile[],
  dropped: ReadonlySet<ConstructorSlot>,
): void {
  for (const plan of plans) {
    for (const user of plan.needed()) {
      const staying = [...user.taken].filter((slot) => slot.fallback && !dropped.has(slot));
      const copied = plan.usedBy(user).filter(({ site }) => staying.some((slot) => site === siteOfDefault(slot)));
      for (const secret of copied.flatMap((draft) => secretIn(draft) ?? []))
        notes.add(`${plan.path} gets a copy of what looks like a secret, ${secret}. Read it from the environment.`);
    }
  }
  const withTexts = callers.filter(({ edits }) => edits.some(({ code }) => textsIn(code).length > 0));
  const files = listed(
    withTexts.map(({ module }) => module.path),
    1,
  );
  if (files) notes.add(`Text that the defaults held is copied into ${files}. Check that none of it is secret.`);
}

function siteOfDefault(slot: ConstructorSlot): string {
  return siteKey(slot.signature.module.path, defaultConstruction(slot)?.start ?? -1);
}
