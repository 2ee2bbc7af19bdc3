// A module that loads in the program may fail to in a test or a script, which sets less up and replaces some modules.
import { TAKES_UNDEFINED } from '../../../ecosystem/missing-values';
import { TEST_RUNNERS } from '../../../ecosystem/testing';
import { kindOfStep, StepKind, valueOfStep } from '../../../facts/steps';
import { valueAt, type Value, type ValueId } from '../../../facts/values';
import { keysOf } from '../../../graph/doubles/calls';
import { ImplicitCalls } from '../../../graph/effects/implicit-calls';
import { constructionCode } from '../../../graph/effects/touched-members';
import type { Graph } from '../../../graph/graph';
import { dottedName } from '../../../graph/resolve/referent-table';
import type { FunctionReferent, Located, Module, Referent } from '../../../graph/types';
import { append, reachable } from '../../../project/helpers/collections';
import { memoise } from '../../../project/helpers/memoise';
import { keySeenFrom, loadingOf, needsHost } from '../loading';
import { isSetByNode, MissingValues, type LoadCalls } from './missing-values';

interface LoadNeeds {
  /** It needs a setting, a file or a host that only the program is sure to have. */
  needsProgram: boolean;
  /** The files and packages whose exports it works with as it loads, so that a mock would have to supply them. */
  exportsOf: ReadonlySet<string>;
  /** It is an installed package that cannot be given to `require`. */
  isEsModuleOnly: boolean;
}

/** The files and packages that a value is taken from. */
function modulesBehind({ module, id }: Located): string[] {
  const { values } = module.facts;
  const chain = reachable([id], (link) => {
    const value = valueAt(values, link);
    return value.kind === 'variable' ? value.holds : 'of' in value ? [value.of] : [];
  });
  return [...chain].flatMap((link) => {
    const value = valueAt(values, link);
    const resolution = 'source' in value ? module.resolutions[value.source] : undefined;
    return resolution ? keysOf(resolution) : [];
  });
}

/** `const { Pool } = require('pg')` only names an export, and is content with `undefined`. */
function isWholeModule(values: readonly Value[], id: ValueId): boolean {
  const value = valueAt(values, id);
  const held = value.kind === 'variable' ? value.holds.map((it) => valueAt(values, it)) : [value];
  return held.every(({ kind }) => kind === 'require');
}

/** Says whether a test or a script can begin to load a module whose top-level code at most reads. */
export class LoadRisks {
  private readonly missing: MissingValues;
  private readonly implicitCalls: ImplicitCalls;

  constructor(private readonly graph: Graph) {
    this.missing = new MissingValues(graph);
    this.implicitCalls = new ImplicitCalls(graph.resolver, graph.hierarchy, graph.flow);
  }

  /** The files and packages that are replaced while this file runs. */
  readonly mockedIn = memoise((file: string): readonly string[] => {
    const doubles = this.graph.modules.get(file)?.file.role === 'test' ? this.graph.doubles.runs.inEffectIn(file) : [];
    return doubles.flatMap(({ kind, targets }) => (kind.endsWith('mock') && targets !== 'any' ? targets : []));
  });

  private readonly needsOf = memoise((key: string): LoadNeeds => {
    const module = this.graph.modules.get(key);
    return module ? this.needsOfCode(module) : this.needsOfUnread(key);
  });

  /** `file` is the test or script in whose run the module would load. */
  mayFail(key: string, file: string): boolean {
    const mocked = this.mockedIn(file);
    const { needsProgram, exportsOf, isEsModuleOnly } = this.needsOf(key);
    if (needsProgram || mocked.some((it) => exportsOf.has(it))) return true;
    return isEsModuleOnly && !mocked.includes(key) && this.cannotLoadEsModules(file);
  }

  private cannotLoadEsModules(file: string): boolean {
    const { project, modules } = this.graph;
    const isCommonJsTest = modules.get(file)?.file.role === 'test' && project.settingsOf(file).moduleFormat !== 'esm';
    return isCommonJsTest && TEST_RUNNERS.some((it) => it.requiresNoEsModules && project.dependsOn(file, it.name));
  }

  private needsOfUnread(key: string): LoadNeeds {
    const { project } = this.graph;
    const [importer = ''] = loadingOf(this.graph).importersOf(key);
    const found = key.startsWith(':')
      ? project.resolve(importer, keySeenFrom(importer, key).slice(1), 'require')
      : null;
    // Such as the settings that git ignores, and that only a deployment has.
    const isAbsent = found?.kind === 'unresolved' || (found?.kind === 'package' && found.isStray === true);
    const installed = found?.kind === 'package' ? project.installedPackage(importer, found.name) : undefined;
    return {
      needsProgram: isAbsent || needsHost(key),
      exportsOf: new Set(),
      isEsModuleOnly: installed?.isEsModuleOnly() === true,
    };
  }

  private needsOfCode(start: Module): LoadNeeds {
    const { opened, used, run, calls } = this.usesAtLoad(start);
    const bases = start.classes.flatMap(({ facts }) =>
      facts.base === undefined || facts.local ? [] : { module: start, id: facts.base },
    );
    // A method is there whenever its object is, and that is among what is opened.
    const isMethod = ({ module, id }: Located): boolean => {
      const value = valueAt(module.facts.values, id);
      return value.kind === 'member' && value.name !== null;
    };
    const needed = [...opened, ...bases, ...run.filter((it) => !isMethod(it))];
    const needsProgram =
      needed.some((it) => this.missing.isUnchecked(it, 'opened', calls)) ||
      used.some((it) => this.missing.isUnchecked(it, 'used', calls));
    const readInto = opened.filter(({ module, id }) => !isWholeModule(module.facts.values, id));
    const exportsOf = new Set([...run, ...readInto, ...bases].flatMap(modulesBehind));
    return { needsProgram, exportsOf, isEsModuleOnly: false };
  }

  private codeBehind(callee: Referent): FunctionReferent[] {
    if (callee.kind === 'class') return constructionCode(this.graph, callee);
    return callee.kind === 'function' ? [callee] : [];
  }

  /** What top-level code, with all that it calls, reads members of, otherwise needs to be there, and runs. */
  private usesAtLoad(start: Module): Record<'opened' | 'used' | 'run', Located[]> & { calls: LoadCalls } {
    const { resolver, flow } = this.graph;
    const [opened, used, run]: [Located[], Located[], Located[]] = [[], [], []];
    const given = new Map<Value, Located[]>();
    const pass = (argument: Located, callee: Referent, position: number): void => {
      const receiver = flow.receiverOf(callee);
      const parameter = receiver && flow.parameterOf(receiver, position);
      if (receiver && parameter !== undefined) {
        append(given, valueAt(receiver.module.facts.values, parameter), argument);
        // Facts do not link the members of a plain parameter to it.
        opened.push({ module: receiver.module, id: parameter });
      } else if (receiver || (callee.kind === 'external' && !TAKES_UNDEFINED.test(dottedName(callee))))
        used.push(argument);
    };
    const running = new Set([resolver.referents.function(start, 0)]);
    for (const { module, index } of running) {
      const { values, functions, passes } = module.facts;
      const steps = new Set(functions[index]?.steps);
      const called = new Set<ValueId>();
      for (const step of steps) {
        const [kind, id] = [kindOfStep(step), valueOfStep(step)];
        const value = valueAt(values, id);
        if (value.kind === 'member') {
          opened.push({ module, id: value.of });
          const getters = this.implicitCalls.of(module, value, 'get');
          for (const code of getters.flatMap((it) => this.codeBehind(it.code))) running.add(code);
        }
        if (value.kind === 'global' && !isSetByNode(value.name)) used.push({ module, id });
        if (kind !== StepKind.call && kind !== StepKind.construct && kind !== StepKind.super) continue;
        called.add(id);
        run.push({ module, id });
        for (const code of resolver.resolve(module, id).flatMap((it) => this.codeBehind(it))) running.add(code);
      }
      // Passes are listed for the whole file, and only the steps tell which function reads a member.
      const read = new Set(Array.from(steps, valueOfStep));
      for (const [callee, position, id] of called.size > 0 ? passes : []) {
        if (!called.has(callee) || (valueAt(values, id).kind === 'member' && !read.has(id))) continue;
        for (const referent of resolver.resolve(module, callee)) pass({ module, id }, referent, position);
      }
    }
    return { opened, used, run, calls: { running, given } };
  }
}
