import {
  ASSERTIONS,
  DECLARES_TESTS,
  PROCESS_STARTERS,
  TEST_RUNNERS,
  TEST_TOOLS,
  TIMER_GLOBALS,
  UNDOES_SPIES,
} from '../../ecosystem/testing';
import type { Action } from '../../ecosystem/testing/types';
import { StepKind, valuesOfSteps } from '../../facts/steps';
import type { TestCall } from '../../facts/types';
import { nameOf, PRIMITIVE, valueAt, type ValueId } from '../../facts/values';
import type { Project, Resolution } from '../../project/types';
import type { ValueResolver } from '../resolve/resolver';
import type { Module } from '../types';
import type { Double } from './types';

/** `./db`, `../db` or an alias such as `@/db`. Any other text is a path only to a tool that is known to take one. */
const LOOKS_LIKE_PATH = /^(\.\.?(\/|$)|[@~#][^/]*\/)/;

export const packageKey = (name: string): string => `:${name.replace(/^node:/, '')}`;

export function keysOf(resolution: Resolution): string[] {
  if (resolution.kind === 'file') return [resolution.path];
  return resolution.kind === 'package' || resolution.kind === 'builtin' ? [packageKey(resolution.name)] : [];
}

/** The doubles of an action that takes no target, whether a call or a setting asks for it. */
export function doublesOfSwitch(action: Action, file: string): Double[] {
  if (action === 'reset') return [{ kind: 'reset', file, targets: [] }];
  if (action === 'automock') return [{ kind: 'mock', file, targets: 'any' }];
  return action === 'fake-timers' ? TIMER_GLOBALS.map((name) => globalDouble(file, name)) : [];
}

function globalDouble(file: string, name: string | null): Double {
  return { kind: 'member', file, targets: [], member: { holder: 'global', name } };
}

/** Reads what one file does with test tools. */
export class TestFile {
  /** The file declares tests of its own, as a set-up file or a helper does not. */
  readonly declaresTests: boolean;
  /** It calls a known tool, so it is test code whatever its name. */
  readonly usesTools: boolean;
  private readonly calls: { call: TestCall; spellings: string[][]; action: Action | undefined }[];

  constructor(
    private readonly project: Project,
    private readonly resolver: ValueResolver,
    private readonly module: Module,
  ) {
    this.calls = (module.facts.testCalls ?? []).map((call) => {
      const spellings = this.spellingsOf(call.callee);
      return { call, spellings, action: actionOf(spellings, call) };
    });
    this.declaresTests = this.calls.some(({ spellings }) =>
      spellings.some(([first = '']) => DECLARES_TESTS.has(first)),
    );
    this.usesTools = this.calls.some(({ call, action }) => action && this.isOfPackageOrGlobal(call.callee));
  }

  doubles(): Double[] {
    const called = this.calls.flatMap(({ call, spellings, action }) => {
      if (action) return this.ofAction(action, call);
      return spellings.some(onlyLooks) ? [] : this.ofUnknownCall(call);
    });
    return [...called, ...this.ofWrites(), ...this.ofLoaderInternals()];
  }

  /** Under a runner with one process, a spy outside any suite, or one that is never undone, outlasts its file. */
  spiesForAllFiles(): boolean {
    const { path, facts } = this.module;
    const runners = TEST_RUNNERS.filter((it) => it.package && this.project.dependsOn(path, it.package));
    const hooks = runners.flatMap(({ rootHooks = [] }) => rootHooks);
    const cleanUps = runners.flatMap(({ cleanUpHooks = [] }) => cleanUpHooks);
    const undoes = (name = ''): boolean => cleanUps.includes(name) || UNDOES_SPIES.test(name);
    const cleansUp = this.calls.some(({ spellings }) => spellings.some((it) => undoes(it.at(-1))));
    if (cleanUps.length > 0 && this.declaresTests && !cleansUp) return true;
    const atTopLevel = new Set(hooks.length > 0 ? valuesOfSteps([facts.functions[0]], StepKind.call) : []);
    return this.calls.some(
      ({ call, action, spellings }) =>
        atTopLevel.has(call.callee) && (action === 'spy' || spellings.some((it) => hooks.includes(it.at(-1) ?? ''))),
    );
  }

  /** The names along the callee as it is written, and as each package that it may come from has it. */
  private spellingsOf(callee: ValueId): string[][] {
    const { values } = this.module.facts;
    const written: string[] = [];
    for (let value = valueAt(values, callee); ; value = valueAt(values, value.of)) {
      if (value.kind !== 'import') written.unshift(nameOf(value) ?? '()');
      if (!('of' in value)) break;
    }
    const externals = this.resolver.resolve(this.module, callee).filter((it) => it.kind === 'external');
    return [...externals.map(({ source, path }) => [source, ...path]), written];
  }

  private isOfPackageOrGlobal(callee: ValueId): boolean {
    const isTool = (origin: string, source: string): boolean => origin !== 'builtin' || source === 'test';
    return this.resolver
      .resolve(this.module, callee)
      .some((it) => it.kind === 'external' && isTool(it.origin, it.source));
  }

  private ofAction(action: Action, call: TestCall): Double[] {
    const file = this.module.path;
    switch (action) {
      case 'mock':
      case 'late-mock':
      case 'load-actual':
        return [{ kind: action, file, targets: this.targetsOf(call) }];
      case 'load':
        return this.ofLoad(call, this.targetsOf(call));
      case 'spy':
        return call.subject === PRIMITIVE
          ? []
          : [{ ...this.memberDouble(call.subject, call.key ?? null), isSpy: true }];
      case 'stub-global':
        return [globalDouble(file, call.computed ? null : (call.text ?? null))];
      default:
        return doublesOfSwitch(action, file);
    }
  }

  /** Unknown code may load a module that it is given the path of, and replace a member that it is given the name of. */
  private ofUnknownCall(call: TestCall): Double[] {
    const callees = this.resolver.resolve(this.module, call.callee);
    const isOutsideTests = callees.every((it) =>
      it.kind === 'external'
        ? it.origin === 'builtin' || PROCESS_STARTERS.has(it.source)
        : 'module' in it && it.module.file.role === 'source',
    );
    if (isOutsideTests) return [];
    if (call.key !== undefined && call.subject !== PRIMITIVE) return [this.memberDouble(call.subject, call.key)];
    const named = LOOKS_LIKE_PATH.test(call.text ?? '') ? this.targetsOf(call) : [];
    const isSource = (path: string): boolean => this.resolver.index.modules.get(path)?.file.role === 'source';
    const targets = named === 'any' ? [] : named.filter(isSource);
    if (targets.length === 0) return [];
    return [...this.ofLoad(call, targets), { kind: 'late-mock', file: this.module.path, targets }];
  }

  /** Some loaders take the paths of their stubs from the test, and others from the module that is loaded. */
  private ofLoad({ stubs = [] }: TestCall, targets: Double['targets']): Double[] {
    const file = this.module.path;
    const importers = [file, ...(targets === 'any' ? [] : targets)];
    const stubbed = importers.flatMap((from) =>
      stubs.flatMap((it) => keysOf(this.project.resolve(from, it, 'require'))),
    );
    return [
      { kind: 'load', file, targets },
      { kind: 'late-mock', file, targets: stubbed },
    ];
  }

  private targetsOf({ text, computed }: TestCall): Double['targets'] {
    const { module, project, resolver } = this;
    if (text === undefined || (computed && !text.startsWith('.'))) return 'any';
    if (computed) return resolver.index.candidatesOf(module, text).map(({ path }) => path);
    const resolutions = (['import', 'require'] as const).map((kind) => project.resolve(module.path, text, kind));
    return [...new Set(resolutions.flatMap(keysOf))];
  }

  private memberDouble(id: ValueId, name: string | null): Double {
    const { module } = this;
    return { kind: 'member', file: module.path, targets: [], member: { holder: { module, id }, name } };
  }

  /** `db.connect = fake`, and `fetch = fake` for a global. */
  private ofWrites(): Double[] {
    const { functions, values } = this.module.facts;
    return valuesOfSteps(functions, StepKind.write).flatMap((id) => {
      const value = valueAt(values, id);
      if (value.kind === 'global') return globalDouble(this.module.path, value.name);
      if (value.kind !== 'member') return [];
      const { kind } = valueAt(values, value.of);
      return kind === 'this' || kind === 'exports' ? [] : this.memberDouble(value.of, value.name);
    });
  }

  /** `require.cache` and `Module._load` are how a test replaces modules without a tool. */
  private ofLoaderInternals(): Double[] {
    const { module, resolver } = this;
    const isLoader = (id: ValueId): boolean =>
      nameOf(valueAt(module.facts.values, id)) === 'require' ||
      resolver.resolve(module, id).some((it) => it.kind === 'external' && it.source === 'module');
    const reachesIn = module.facts.values.some(
      (it) =>
        it.kind === 'member' && /^(_?cache|_load|_resolveFilename|prototype)$/.test(it.name ?? '') && isLoader(it.of),
    );
    return reachesIn ? [{ kind: 'late-mock', file: module.path, targets: 'any' }] : [];
  }
}

function actionOf(spellings: readonly string[][], { text }: TestCall): Action | undefined {
  for (const names of spellings) {
    const method = names.length === 1 ? '()' : (names.at(-1) ?? '');
    const receivers = names.length === 1 ? names : names.slice(0, -1);
    const tool = TEST_TOOLS.find(
      ({ objects, methods }) => Object.hasOwn(methods, method) && receivers.some((it) => objects.includes(it)),
    );
    const action = tool?.methods[method];
    if (action) return typeof action === 'string' ? action : action[text === undefined ? 1 : 0];
  }
  return undefined;
}

/** A test's title, an assertion or `require.resolve` may name a file or a member without touching it. */
function onlyLooks([first = '', second = '']: readonly string[]): boolean {
  const starts = [first, second, `${first}.${second}`];
  const isLookUp = first === 'require' && second === 'resolve';
  return isLookUp || DECLARES_TESTS.has(first) || starts.some((it) => ASSERTIONS.has(it));
}
