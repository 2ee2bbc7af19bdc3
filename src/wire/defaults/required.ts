import { append, reachable } from '../../project/helpers/collections';
import type { Caller, ClassNode } from '../../graph/types';
import { importsInCode, lambda, local, namesInCode, partsOf, type Code } from '../code/code';
import { moduleKey } from '../../source/imports/import-statements';
import type { WiringContext } from '../context';
import { destinationLike } from '../../source/dialect';
import { siteKey, type DraftRegistration } from '../registrations/draft';
import { RegistrationDrafter } from '../registrations/drafter';
import { slotHolding, isGuard, type DefaultDropper } from './dropping';
import { fillDependencies, type DependencyRules } from '../registrations/fill-dependencies';
import type { ImportPlan } from '../load-order/import-plan';
import type { Anchor } from '../../source/imports/import-placement';
import { completionOf, draftInPlace } from './in-place';
import { codeOfEdits, recipeCode, type CodeEdit } from '../model';
import { unlessRefused, refusal, Unportable, type Refusal } from '../refusals';
import { allSlots, signatureOf, classesSharing, type ConstructorSlot } from './signature';
import { namesBoundAlong, namesBoundBy } from '../../source/scope';
import { isImport, plainName, type SourceModule } from '../../source/source-module';
import { firstName, isFunction, nodesIn, pathTo, type CallOrNew } from '../../source/tree';
import { describeDouble, doublesInTheWay, mocksIn } from '../load-order/mocked-modules';
import { substitute } from '../code/operands';
import { secretIn } from '../registrations/secrets';
import { lineageOf } from '../../graph/hierarchy';
import { parsedFile } from '../../source/parsed-files';
import { isEditable, moduleAt } from '../../graph/modules';
import { classBuiltAt } from '../known-classes';
import { endOf, startOf } from '../../project/syntax';

/** A file whose calls are given what the dropped defaults used to build. */
export interface CompletedFile {
  module: SourceModule;
  edits: CodeEdit[];
  drafts: DraftRegistration[];
  /** Where its new imports go; undefined if it needs none. */
  anchor: Anchor | undefined;
}

/** Nobody would write out more constructions than this in one call. */
const MOST_CONSTRUCTIONS = 25;

/** Completing such a call would hard-wire the dependencies into that class. */
function isInSourceClass({ module, invocation: { owner = -1 } }: Caller): boolean {
  const form = module.facts.classes[owner]?.form;
  return module.file.role === 'source' && form !== undefined && form !== 'plain-function';
}

/** Writes services out as the `new` expressions that they stand for. */
function inlined(code: Code, drafter: RegistrationDrafter, budget: { left: number }): Code {
  return substitute(code, (part) => {
    if (part.kind === 'parameter') return part.value;
    if (part.kind !== 'service') return undefined;
    if (--budget.left < 0)
      throw new Unportable('too-involved', `it would take more than ${MOST_CONSTRUCTIONS} constructions`);
    const draft = drafter.withId(part.id);
    const built = withArguments(draft, inlined(draft.value, drafter, budget), part.args ?? []);
    return part.isDeferred ? lambda(drafter.copier.destination, part.args ?? [], built) : built;
  });
}

/** The value with `args` in place of the draft's run-time arguments, if none is then computed twice or hidden. */
function withArguments({ runtimeArguments, locals, taken }: DraftRegistration, value: Code, args: Code[]): Code {
  const values = new Map(
    runtimeArguments.map(({ name, rest }, index) => [name, args[index]?.slice(rest ? 1 : 0) ?? []]),
  );
  const uses = namesInCode(value, 'local');
  const bound = new Set(
    [...taken].flatMap(({ fallback }) => (fallback ? nodesIn(fallback).flatMap(namesBoundBy) : [])),
  );
  const changes = ([name, code]: [string, Code]): boolean => JSON.stringify(code) !== JSON.stringify([local(name)]);
  const isSafe = ([name, code]: [string, Code]): boolean =>
    (code.length === 1 || uses.filter((use) => use === name).length === 1) &&
    ![name, ...namesInCode(code, 'local')].some((it) => bound.has(it));
  const isSimple =
    locals.length === 0 && args.length === values.size && runtimeArguments.every(({ fallback }) => !fallback);
  if (!isSimple || ![...values].filter(changes).every(isSafe))
    throw new Unportable('too-involved', 'a value would have to be computed twice');
  return substitute(value, (part) => (part.kind === 'local' ? values.get(part.name) : undefined));
}

/** A name that the file has already is used as it is, so nothing around the call may hide it. */
function checkNamesInReach(module: SourceModule, call: CallOrNew, code: Code): void {
  const path = pathTo(module.program, startOf(call));
  const enclosing = namesBoundAlong(path);
  const exported = new Set(importsInCode(code).map((it) => it.exported));
  const passed = new Set(call.arguments.map(plainName));
  const names = [
    ...module.imports.filter((it) => exported.has(it.exported)),
    ...partsOf(code, 'global').filter(({ name }) => !passed.has(name)),
  ];
  const hidden = names.find(({ name }) => enclosing.has(name));
  if (hidden) throw new Unportable('name-clash', `\`${hidden.name}\` means something else there`);
  const runsAtLoad = !path.some(isFunction);
  const late =
    runsAtLoad && names.find(({ name }) => (module.bindings.get(name)?.statement.start ?? 0) > startOf(call));
  if (late) throw new Unportable('declared-later', `\`${late.name}\` is declared only further down`);
}

/** `--require`: finds the most defaults that can go if their other callers, tests included, are completed. */
export class RequiredCallers {
  files: CompletedFile[] = [];

  constructor(
    private readonly context: WiringContext,
    private readonly dropping: DefaultDropper,
    private readonly imports: ImportPlan,
  ) {}

  /** `wired` are the drafts of all containers. */
  settle(candidates: Set<ConstructorSlot>, wired: readonly DraftRegistration[]): Set<ConstructorSlot> {
    for (let wanted = candidates; ;) {
      this.imports.forgetGains();
      this.files = [...this.callersOf(wanted, wired)].flatMap(
        ([path, callers]) => this.complete(path, callers, wanted) ?? [],
      );
      const dropped = this.dropping.largest(wanted, [...wired, ...this.files.flatMap(({ drafts }) => drafts)]);
      if (dropped.size === wanted.size) return dropped;
      wanted = dropped;
    }
  }

  private callersOf(
    wanted: ReadonlySet<ConstructorSlot>,
    wired: readonly DraftRegistration[],
  ): Map<string, [Caller, ClassNode][]> {
    const { graph } = this.context;
    const taken = new Set(wired.map(({ site }) => site));
    const byFile = new Map<string, [Caller, ClassNode][]>();
    for (const node of new Set([...wanted].flatMap(({ signature }) => [...classesSharing(signature)]))) {
      for (const caller of node.callers) {
        const { path } = caller.module;
        const { start, kind } = caller.invocation;
        const holder = slotHolding(graph, caller);
        const isGone = holder ? wanted.has(holder) : taken.has(siteKey(path, start));
        const isSure =
          kind === 'new' && classBuiltAt(graph, path, start) === node && (holder || !isInSourceClass(caller));
        if (!isGone && isSure && !isGuard(caller) && isEditable(graph, path)) append(byFile, path, [caller, node]);
      }
    }
    return byFile;
  }

  private complete(
    path: string,
    callers: [Caller, ClassNode][],
    wanted: ReadonlySet<ConstructorSlot>,
  ): CompletedFile | undefined {
    const { graph } = this.context;
    const module = parsedFile(graph.project, path);
    const { facts, file } = moduleAt(graph, path);
    const drafter = new RegistrationDrafter(
      graph,
      destinationLike(graph.project, module, path, facts.syntax === 'es5'),
    );
    const refused = (slot: ConstructorSlot, { code, detail }: Refusal): unknown =>
      this.dropping.reasons.set(slot, refusal(code, `${path} cannot supply it: ${detail}`));
    const rules: DependencyRules = { wants: (slot) => wanted.has(slot), refused };
    const refuseAll = (target: ClassNode, reason: Refusal): [] => {
      const signature = signatureOf(graph, target);
      for (const slot of signature ? allSlots(signature) : []) refused(slot, reason);
      return [];
    };
    const mocks = file.role === 'test' ? mocksIn(graph, path) : undefined;
    const double = mocks ? mocks.obstacle : doublesInTheWay(graph).get(path);
    if (double) {
      for (const [, target] of callers) refuseAll(target, refusal('mocked', describeDouble(double)));
      return undefined;
    }
    const calls = callers.flatMap(([{ invocation }, target]) => {
      const node = pathTo(module.program, invocation.start).at(-1) as CallOrNew;
      // A class that is loaded later may see other modules than an import at the top would.
      if (mocks?.hasMocks && module.bindings.get(firstName(node.callee))?.kind !== 'import') return [];
      return unlessRefused(
        () => ({
          node,
          draft: draftInPlace(drafter, module, node, target, file.role === 'test' ? 'calls' : 'nothing'),
        }),
        (reason) => refuseAll(target, reason),
      );
    });
    for (const draft of drafter.pending) {
      const lineage = draft.target?.kind === 'class' ? lineageOf(draft.target) : [];
      const isReplaced = lineage.some((it) => mocks?.replaced.has(it.module.path));
      if (!isReplaced) fillDependencies(drafter, draft, rules);
      else if (draft.signature)
        for (const slot of allSlots(draft.signature))
          refused(slot, refusal('mocked', 'it replaces the class with a mock'));
    }

    const completed: CompletedFile = { module, edits: [], drafts: [], anchor: undefined };
    for (const { node, draft } of calls) {
      const completeCall = (): void => {
        const needed = [...reachable([draft], (it) => drafter.draftsIn(recipeCode(it)))];
        const secret = needed.map(secretIn).find(Boolean);
        if (secret) throw new Unportable('secret', `that would copy what looks like a secret, ${secret}`);
        const budget = { left: MOST_CONSTRUCTIONS };
        const edits = completionOf(module, node, draft).map((edit) => ({
          ...edit,
          code: inlined(edit.code, drafter, budget),
        }));
        checkNamesInReach(module, node, codeOfEdits(edits));
        completed.edits.push(...edits);
        // A dependency that is written out here is a copy. The `new` that it was copied from does not count as completed.
        completed.drafts.push(...needed.map((it) => (it === draft ? it : { ...it, site: undefined, isInlined: true })));
      };
      unlessRefused(completeCall, (reason) => draft.taken.forEach((slot) => refused(slot, reason)));
    }
    const problem = this.addImports(completed);
    if (!problem) return completed;
    for (const slot of calls.flatMap(({ draft }) => [...draft.taken])) refused(slot, problem);
    return undefined;
  }

  private addImports(completed: CompletedFile): Refusal | undefined {
    const { module, edits } = completed;
    const references = importsInCode(codeOfEdits(edits));
    if (references.length === 0) return undefined;
    if (references.some(({ file }) => file === module.path)) return refusal('not-importable', 'it would import itself');
    const first = Math.min(...edits.map(({ start }) => start));
    const statement = module.program.body.findLast((it) => endOf(it) <= first && isImport(it, module));
    if (!statement) return refusal('not-importable', 'it has no imports at the top to add to');
    completed.anchor = { statement, side: 'after' };
    const loaded = new Set(references.filter((it) => !it.typeOnly).map(moduleKey));
    const difference = this.imports.gain(module.path, completed.anchor, [...loaded]);
    return difference && refusal('load-order', difference.detail);
  }
}
