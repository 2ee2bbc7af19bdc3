import { append, countEach } from '../../project/helpers/collections';
import { freeName, lowerFirst, placedName, qualified, upperFirst } from '../../source/names';
import { partsOf, withParameterValues } from '../code/code';
import { fileOfSite, type DraftRegistration } from './draft';

/** Names that every object or container has, or that would make one look like a promise. */
const RESERVED = new Set([...Object.getOwnPropertyNames(Object.prototype), 'then', 'toJSON', 'inspect', 'createScope']);

/** Ids made from a word among its arguments, from the file that builds it, or from its last run-time argument. */
function namesFromArguments({ hints: { base }, passed, site, runtimeArguments }: DraftRegistration): string[] {
  const code = passed.flatMap((it) => it?.code ?? []);
  const texts = partsOf(withParameterValues(code), 'string');
  const words = texts.map(({ value }) => value).filter((value) => /^[A-Za-z][A-Za-z-]{2,15}$/.test(value));
  const last = runtimeArguments.at(-1)?.name;
  return [
    ...words.map((word) => qualified(base, word)),
    site && placedName(base, fileOfSite(site)),
    last && !/\d$/.test(last) ? `${base}With${upperFirst(last)}` : undefined,
  ].filter((name): name is string => !!name);
}

/** Gives each draft an id: its class's name where that is enough, and else with what it is used as, or by. */
export function nameDrafts(
  drafts: readonly DraftRegistration[],
  taken: Set<string>,
  marksFactories: boolean,
): Map<DraftRegistration, string> {
  const spelled = ({ isFactory }: DraftRegistration, name: string): string => {
    const id = marksFactories && isFactory ? `create${upperFirst(name)}` : lowerFirst(name);
    return RESERVED.has(id) ? `${id}Service` : id;
  };
  const ids = new Map<DraftRegistration, string>();
  const claim = (draft: DraftRegistration, id: string): unknown => taken.add(id) && ids.set(draft, id);
  const namesakes = new Map<string, DraftRegistration[]>();
  for (const draft of drafts) {
    if (draft.fixedId) claim(draft, draft.fixedId);
    else append(namesakes, spelled(draft, draft.hints.base), draft);
  }
  const namesFromUse = (draft: DraftRegistration): (string | undefined)[] => {
    const { base, use, owner } = draft.hints;
    const byUse = qualified(base, use);
    return [byUse, qualified(base, owner), qualified(byUse ?? base, owner)].map((name) => name && spelled(draft, name));
  };
  for (const [id, group] of namesakes) {
    const own = group.filter(({ target }) => target?.kind !== 'external');
    const rivals = own.length > 0 ? own : group;
    const plainest =
      rivals.length === 1 ? rivals[0] : rivals.find((draft) => !namesFromUse(draft)[0] && draft.passed.length === 0);
    if (plainest && !taken.has(id)) claim(plainest, id);
  }
  for (const [id, group] of namesakes) {
    const hasManyClasses = new Set(group.flatMap(({ target }) => target ?? [])).size > 1;
    const namesFromFile = (draft: DraftRegistration): string[] => {
      const { target, hints } = draft;
      const name =
        hasManyClasses &&
        target &&
        placedName(hints.base, target.kind === 'class' ? target.module.path : target.source);
      return name ? [spelled(draft, name)] : [];
    };
    const names = new Map(
      group.map((draft) => [
        draft,
        [
          ...namesFromFile(draft),
          ...namesFromUse(draft),
          ...namesFromArguments(draft).map((name) => spelled(draft, name)),
        ],
      ]),
    );
    const counts = countEach([...names.values()].flatMap((own) => [...new Set(own)]));
    for (const draft of group.filter((it) => !ids.has(it))) {
      const distinct = names.get(draft)?.find((name) => name && !taken.has(name) && counts.get(name) === 1);
      claim(
        draft,
        distinct ??
          freeName([...namesFromFile(draft), ...namesFromUse(draft)].find(Boolean) ?? id, (name) => taken.has(name)),
      );
    }
  }
  return ids;
}
