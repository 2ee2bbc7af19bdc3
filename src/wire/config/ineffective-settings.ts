import type { ClassNode } from '../../graph/types';
import { codeFingerprint } from '../code/code';
import type { ContainerPlan } from '../container-plan';
import type { WiringContext } from '../context';
import { slotHolding } from '../defaults/dropping';
import { allSlots } from '../defaults/signature';
import { fileOfSite, siteKey } from '../registrations/draft';
import { configKeysOf } from './class-lookup';
import { listed } from '../../project/helpers/listed';
import { placeOfCall } from '../../graph/modules';

/** Notes each binding, alias, argument, parameter and replacement of the config that does not do what it says. */
export function noteIneffectiveSettings(context: WiringContext, plans: readonly ContainerPlan[]): void {
  const note = (key: string, problem: string): void => void context.notes.add(`container.${key} ${problem}.`);
  noteUnusedValues(context, plans, note);
  noteUnreachedSites(context, plans, note);
  for (const plan of plans) noteOutdatedValues(context, plan, note);
}

type Note = (key: string, problem: string) => void;

function noteUnusedValues({ config }: WiringContext, plans: readonly ContainerPlan[], note: Note): void {
  const matched = new Set<string>();
  for (const plan of plans) {
    const registered = new Set(plan.revisions.map(({ draft }) => draft));
    for (const draft of plan.needed()) {
      if (draft.aliasOf) matched.add(`aliases.${draft.aliasOf}`);
      for (const slot of draft.signature ? allSlots(draft.signature) : []) {
        const [key, ...overruled] = plan.arguments.settingsFor(draft, slot);
        if (key === undefined) continue;
        for (const it of [key, ...overruled]) matched.add(it);
        // What a registration in the file passes is the user's, or was written from this setting by an earlier run.
        if (draft.taken.has(slot) || registered.has(draft) || draft.isWrapper) continue;
        const caller = draft.site ? fileOfSite(draft.site) : 'its caller';
        note(key, `does not reach \`${slot.name}\` of ${draft.hints.base}, because ${caller} passes that itself`);
      }
    }
  }
  const references = JSON.stringify(config);
  const keys = [
    ...Object.keys(config.bind ?? {}).map((key) => `bind.${key}`),
    ...Object.keys(config.aliases ?? {}).flatMap((key) => (references.includes(`"@${key}"`) ? [] : `aliases.${key}`)),
  ];
  for (const key of keys)
    if (!matched.has(key)) note(key, 'has no effect: it matches no parameter of a class that a container builds');
}

/** A class that still builds the real thing for itself does so in every environment. */
function noteUnreachedSites(context: WiringContext, plans: readonly ContainerPlan[], note: Note): void {
  const { replacements } = context;
  if (replacements.length === 0) return;
  const drafts = plans.flatMap((plan) => plan.needed());
  const sites = new Set(drafts.map(({ site }) => site));
  const given = new Set(drafts.flatMap((draft) => [...draft.given]));
  const containers = new Set(plans.map(({ path }) => path));
  const built = new Set(drafts.map(({ target }) => target));
  const places = (node: ClassNode): string[] =>
    node.callers.flatMap((caller) => {
      const { module, invocation } = caller;
      if (invocation.kind !== 'new' || module.file.role === 'test' || containers.has(module.path)) return [];
      const holder = slotHolding(context.graph, caller);
      const isReached = sites.has(siteKey(module.path, invocation.start)) || (holder && given.has(holder));
      return isReached ? [] : placeOfCall(caller);
    });
  for (const { key, where } of replacements) {
    const replaced = context.lookup.all(key).filter((node) => built.has(node));
    const unreached = listed(replaced.flatMap(places), 1);
    if (unreached) note(where, `does not reach ${unreached}, where the real one is built outside the container`);
  }
}

/** What is in the container's file is never overwritten, so a new value in the config changes nothing. */
function noteOutdatedValues({ config, lookup, replacements }: WiringContext, plan: ContainerPlan, note: Note): void {
  const { existing } = plan;
  if (!existing) return;
  const problem = `has no effect: ${plan.path} has another value already; change it there`;
  for (const { name, value } of existing.parameters) {
    const json = config.parameters?.[name];
    const isPlain = typeof json !== 'object' && !String(json).includes('%');
    const wanted = isPlain ? plan.services.parameters.get(name) : undefined;
    if (wanted && codeFingerprint(wanted.value) !== codeFingerprint(value)) note(`parameters.${name}`, problem);
  }
  for (const { environment, key, standIn, where } of replacements) {
    const overridden = existing.overridesIn(environment);
    const ids = existing.registrations.filter(
      ({ id, built = [] }) => id === key || built.flatMap(configKeysOf).includes(key),
    );
    const isWritten = lookup.all(standIn).every(({ name }) => overridden.has(name));
    if (ids.some(({ id }) => overridden.has(id)) && !isWritten) note(where, problem);
  }
}
