import { components, obtain, reachable } from '../project/helpers/collections';
import type { ClassNode } from '../graph/types';
import { Additions, type ClassRegistration } from './registrations/additions';
import { importsInCode, namesInCode } from './code/code';
import type { ImportReference } from '../source/imports/import-statements';
import { checkConfiguredNames } from './config/config-checks';
import { constructorChanges, type ConstructorChange } from './defaults/constructor-changes';
import type { ContainerPlan, RootSite } from './container-plan';
import type { WiringContext } from './context';
import type { DraftRegistration } from './registrations/draft';
import { keepDefaultsThatLoad } from './defaults/kept-for-loading';
import { slotFilledBy } from './defaults/repeated-defaults';
import { DefaultDropper } from './defaults/dropping';
import { standIns } from './config/environments';
import type { Anchor } from '../source/imports/import-placement';
import { importChanges, type ImportChange, type NameChanges } from './load-order/import-uses';
import { completionOf } from './defaults/in-place';
import { codeOfEdits, type CodeEdit, type ContainerAdditions, type ExistingContainer } from './model';
import { noteCopiedLiterals } from './registrations/secrets';
import { noteIneffectiveSettings } from './config/ineffective-settings';
import { noteSplitSingletons, summaryNotes } from './notes';
import { Placement } from './roots/placement';
import { Registry } from './registrations/registry';
import { RequiredCallers, type CompletedFile } from './defaults/required';
import { signatureOf, type ConstructorSlot, type ParsedConstructor } from './defaults/signature';
import { spanOf } from '../project/syntax';
import { parsedFile } from '../source/parsed-files';

/** A root site with the id that it asks for, or with the arguments that it gains. */
export type PlannedSite = RootSite & ({ id: string } | { edits: CodeEdit[] });

export interface PlannedContainer {
  plan: ContainerPlan;
  additions: ContainerAdditions;
  /** By start-up file. `anchor` is undefined where it imports the container already. */
  users: Map<string, { sites: PlannedSite[]; anchor: Anchor | undefined }>;
}

export interface WiringPlan {
  containers: PlannedContainer[];
  constructors: ConstructorChange[];
  callers: CompletedFile[];
  imports: ImportChange[];
  /** Names that their files must start to export. */
  exports: ImportReference[];
  /** The files edited on account of each class, dependencies first. */
  classes: Map<ClassNode, Set<string>>;
}

export function planWiring(context: WiringContext, existing: readonly ExistingContainer[]): WiringPlan {
  const { graph, options } = context;
  const { plans, imports } = new Placement(context, existing);
  const wired = plans.flatMap((plan) => plan.needed());
  const dropping = new DefaultDropper(context);
  const required = new RequiredCallers(context, dropping, imports);
  const candidates = dropping.candidates(constructorsToConsider(context, wired));
  const dropped = options.require ? required.settle(candidates, wired) : dropping.largest(candidates, wired);
  const constructors = constructorChanges(context, dropped, wired, required.files);

  const changes = [...nameChanges(plans, constructors, required.files)];
  const released = changes.flatMap(([path, names]) => importChanges(graph, parsedFile(graph.project, path), names));
  imports.release(released);
  imports.sortLikeProject(plans);
  const canStay = (slot: ConstructorSlot): boolean => {
    const rest = new Set([...dropped].filter((it) => it !== slot));
    return dropping.largest(rest, wired).size === rest.size;
  };
  const importEdits = options.require ? released : keepDefaultsThatLoad(constructors, released, canStay);

  const containers = plans.map((plan): PlannedContainer & { entries: ClassRegistration[] } => {
    const registry = new Registry(context, plan);
    const planned = new Additions(context, plan, registry);
    const users: PlannedContainer['users'] = new Map();
    for (const site of plan.sites) {
      const { module, node, draft } = site;
      const edits = (): CodeEdit[] =>
        completionOf(module, node, draft).map((edit) => ({ ...edit, code: registry.finished(edit.code) }));
      const user = obtain(users, module.path, () => ({ sites: [], anchor: imports.anchorOf(module.path) }));
      user.sites.push(draft.isInPlace ? { ...site, edits: edits() } : { ...site, id: registry.idOf(draft.id) });
    }
    const additions = { ...planned.list(imports.orderOf(plan)), areImportsSorted: imports.isSorted(plan) };
    return { plan, additions, users, entries: [...planned.entries.values()] };
  });
  const entries = containers.flatMap((it) => it.entries);
  noteSplitSingletons(context, containers);
  const parameters = containers.flatMap(({ plan, additions }) => [
    ...additions.parameters,
    ...(plan.existing?.parameters ?? []),
  ]);
  // With classes left out, as in a bisection, a setting may rightly match nothing.
  if (options.leftOut.size === 0) {
    checkConfiguredNames(context, entries, new Set(parameters.map(({ name }) => name)));
    noteIneffectiveSettings(context, plans);
  }
  noteCopiedLiterals(context, plans, required.files, dropped);
  summaryNotes(context, plans, importEdits, { dropped, reasons: dropping.reasons });

  const environments = containers.flatMap(({ additions }) =>
    additions.environments.flatMap(({ services }) => services),
  );
  const references = [
    ...plans.flatMap((plan) => plan.imports()),
    ...required.files.flatMap(({ edits }) => importsInCode(codeOfEdits(edits))),
    ...environments.flatMap(({ value }) => importsInCode(value)),
  ];
  return {
    containers,
    constructors,
    callers: required.files,
    imports: importEdits,
    exports: references.filter(({ needsExport }) => needsExport),
    classes: changedClasses(plans, constructors, required.files),
  };
}

function constructorsToConsider(context: WiringContext, wired: readonly DraftRegistration[]): Set<ParsedConstructor> {
  const { graph, options } = context;
  const mayHaveDefaults = ({ module, facts, base }: ClassNode): boolean =>
    module.file.selected &&
    module.file.role === 'source' &&
    !!facts.ownConstructor?.parameters.length &&
    (base !== undefined || facts.sites.length > 0);
  // A base's default is of no use once its subclass is sure to hand it the dependency.
  const supplied = reachable(
    wired.flatMap(({ given }) => [...given]),
    (slot) => [slotFilledBy(slot)].filter((it) => it !== undefined),
  );
  const inContainers = [...supplied].map(({ signature }) => signature);
  const others = options.require
    ? graph.classes.filter(mayHaveDefaults).flatMap((node) => signatureOf(graph, node) ?? [])
    : [];
  const all = new Set([...inContainers, ...others]);
  for (const standIn of standIns(context).flatMap((it) => signatureOf(graph, it) ?? [])) all.delete(standIn);
  return all;
}

function nameChanges(
  plans: ContainerPlan[],
  constructors: ConstructorChange[],
  callers: CompletedFile[],
): Map<string, NameChanges> {
  const byFile = new Map<string, NameChanges>();
  const of = (path: string): NameChanges =>
    obtain(byFile, path, () => ({ removed: [], types: new Set(), values: new Set() }));

  for (const { module, node, draft, open } of plans.flatMap(({ sites }) => sites)) {
    const typeArguments = draft.typeParameters ? [] : (node.typeParameters ?? []);
    const moved = [node.callee, typeArguments, node.arguments.filter((it) => !open.includes(it))].flat();
    of(module.path).removed.push(...(draft.isInPlace ? [] : moved.map(spanOf)));
  }
  for (const { signature, dropped, unused, removesUnused } of constructors) {
    const { removed, types } = of(signature.module.path);
    if (removesUnused) removed.push(...unused.map(({ node }) => spanOf(node)));
    for (const [{ fallback }, type] of dropped) {
      if (fallback) removed.push(spanOf(fallback));
      for (const name of type?.match(/(?<![\w$.])[\w$]+(?![\w$]|\??:)/g) ?? []) types.add(name);
    }
  }
  for (const { module, edits } of callers) {
    const names = byFile.get(module.path)?.values;
    const code = codeOfEdits(edits);
    for (const name of namesInCode(code, 'global')) names?.add(name);
    const wanted = new Set(importsInCode(code).flatMap((it) => [it.local, it.exported]));
    for (const binding of module.imports) if (wanted.has(binding.exported)) names?.add(binding.name);
  }
  return byFile;
}

function changedClasses(
  plans: ContainerPlan[],
  constructors: ConstructorChange[],
  callers: CompletedFile[],
): Map<ClassNode, Set<string>> {
  const classes = new Map<ClassNode, Set<string>>();
  const note = (node: DraftRegistration['target'], file: string): unknown =>
    node?.kind === 'class' && obtain(classes, node, () => new Set()).add(file);
  for (const plan of plans) {
    for (const draft of components(plan.needed(), (it) => plan.usedBy(it)).flat()) {
      const changes = draft.taken.size > 0 || draft.wrappers.length > 0 || (draft.autowires && !draft.isInPlace);
      if (changes && !draft.isWrapper) note(draft.target, plan.path);
    }
    for (const { draft, module } of plan.sites) for (const file of [plan.path, module.path]) note(draft.target, file);
  }
  for (const { signature } of constructors) note(signature.owner, signature.module.path);
  for (const { module, drafts } of callers)
    for (const draft of drafts) if (draft.taken.size > 0) note(draft.target, module.path);
  return classes;
}
