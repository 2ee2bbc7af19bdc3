import type * as t from '@babel/types';
import { append } from '../../project/helpers/collections';
import type { ClassNode, Module } from '../../graph/types';
import type { SourceModule } from '../../source/source-module';
import { isFunction, pathTo } from '../../source/tree';
import { launchesOf, type Launch } from './launchers';
import { configKeysOf, ownValue } from '../config/class-lookup';
import { wrappersOf } from '../config/decoration';
import type { WiringContext } from '../context';
import { hasDependencies } from '../defaults/defaults';
import { loadingOf } from '../load-order/loading';
import { parsedFile } from '../../source/parsed-files';
import { classBuiltAt } from '../known-classes';

/** A `new` in start-up code, of a class that a container has something to do for. */
export interface Candidate {
  node: t.NewExpression;
  target: ClassNode;
  /** From the top of the file to the `new`. */
  path: t.Node[];
}

/** An entry point, or all the handlers of one server, with what it loads at once or on demand. */
export interface Program {
  entry: string;

  modules: ReadonlySet<string>;
}

export interface StartupFile extends Launch {
  module: SourceModule;
  candidates: Candidate[];
  /** Its own if it is an entry point, or else the largest in its package that loads it. */
  program: Program | undefined;
  /** It declares a class and builds it as it loads, as in `export default new Controller()`. */
  isClassFile: boolean;
}

/**
 * - `assembling`: it has no classes, and only entry points and others like it lead to it.
 * - `below-classes`: it has no classes, but a file that has some loads it.
 */
type Role = 'entry' | 'assembling' | 'below-classes' | 'class-file';

const RANK: Record<Role, number> = { entry: 0, assembling: 0, 'below-classes': 1, 'class-file': 2 };
const STARTS_PROGRAM = /^(main|bootstrap|boot|launch|start|run)$/;
const REQUEST = /^_?(req|request|ctx)$/;

const declaresClasses = ({ classes }: Module): boolean => classes.some(({ facts }) => facts.form !== 'plain-function');

export function isConfigured(context: WiringContext, target: ClassNode): boolean {
  const isNamed = (key: string): boolean =>
    ownValue(context.config.services, key) !== undefined || context.replacements.some((it) => it.key === key);
  return configKeysOf(target).some(isNamed) || wrappersOf(context, target).length > 0;
}

/** `(req, res) => …`: a request starts there, whichever module holds the function. */
export function handlesRequests(node: t.Node): boolean {
  const first = 'params' in node ? node.params[0] : undefined;
  return first?.type === 'Identifier' && REQUEST.test(first.name);
}

/** Whether the `new` at the end of `path` puts the program together, and is not part of its work. */
function isStartupCode(role: Role, path: readonly t.Node[], owner: ClassNode | undefined, buildsOwn: boolean): boolean {
  if (owner && owner.facts.form !== 'plain-function') {
    const method = path.findLast((node) => node.type === 'ClassMethod');
    const name = method?.static && method.key.type === 'Identifier' ? method.key.name : undefined;
    const isInInnerClass = method && path.slice(path.indexOf(method)).some(({ type }) => type === 'ClassBody');
    // Elsewhere, a static `start` or `run` is as likely to be a job of its class.
    return name !== undefined && !isInInnerClass && (role === 'entry' ? STARTS_PROGRAM.test(name) : name === 'main');
  }
  if (role === 'class-file') return buildsOwn && !path.some(isFunction);
  return role !== 'below-classes' || !path.some(isFunction) || path.some(handlesRequests);
}

function candidatesIn(context: WiringContext, module: Module, role: Role): Candidate[] {
  const { graph, options } = context;
  const { path: file, facts } = module;
  const mayHaveDefaults = (node: ClassNode): boolean =>
    node.base !== undefined || (node.facts.ownConstructor?.parameters.length ?? 0) > 0;
  // Spares parsing the files whose classes only build things for themselves.
  const mayStart = (owner: ClassNode | undefined): boolean =>
    !owner ||
    owner.facts.form === 'plain-function' ||
    owner.facts.methods.some((method) => method.static && STARTS_PROGRAM.test(method.name));
  return facts.invocations
    .filter(({ kind }) => kind === 'new')
    .toSorted((a, b) => a.start - b.start)
    .flatMap(({ start, owner: index }): Candidate[] => {
      const owner = index === undefined ? undefined : module.classes[index];
      const target = mayStart(owner) ? classBuiltAt(graph, file, start) : undefined;
      if (target?.kind !== 'class' || options.leftOut.has(target.id)) return [];
      const buildsOwn = target.module === module;
      if (role === 'class-file' && !owner && !buildsOwn) return [];
      const needsContainer =
        isConfigured(context, target) || (mayHaveDefaults(target) && hasDependencies(graph, target));
      const path = needsContainer ? pathTo(parsedFile(graph.project, file).program, start) : [];
      const node = path.at(-1);
      return node?.type === 'NewExpression' && isStartupCode(role, path, owner, buildsOwn)
        ? [{ node, target, path }]
        : [];
    });
}

/** Larger programs first. */
function programsOf({ graph }: WiringContext): [Program, string[]][] {
  const { project } = graph;
  const loading = loadingOf(graph);
  const entriesOf = new Map<string, string[]>();
  for (const entry of project.entryPoints) {
    const server = project.hosted.get(entry)?.server;
    append(entriesOf, server === undefined ? entry : `handlers of ${server}`, entry);
  }
  const programs = [...entriesOf.values()].map((entries): [Program, string[]] => {
    const [entry = ''] = entries;
    return [{ entry, modules: loading.reachedFrom(entries) }, entries];
  });
  return programs.sort(([a], [b]) => b.modules.size - a.modules.size);
}

/**
 * Where the program is put together: the entry points, the modules without classes that only they lead to, and the
 * top-level code and request handlers of any other module without classes, such as a file of routes. Larger programs
 * come first, and last come the files that build their own class as they load.
 */
export function startupFiles(context: WiringContext, containers: ReadonlySet<string>): StartupFile[] {
  const { graph } = context;
  const { project } = graph;
  const loading = loadingOf(graph);
  const programs = programsOf(context);
  const programOf = new Map(programs.flatMap(([program, entries]) => entries.map((entry) => [entry, program])));
  const modules = new Set<Module>();
  for (const [program] of programs) {
    const { packageDirectory } = project.settingsOf(program.entry);
    for (const module of [...program.modules].flatMap((key) => graph.modules.get(key) ?? [])) {
      modules.add(module);
      if (module.settings.packageDirectory === packageDirectory && !programOf.has(module.path))
        programOf.set(module.path, program);
    }
  }
  const entries = new Set(project.entryPoints);
  const classFiles = [...modules].flatMap((it) => (declaresClasses(it) && !entries.has(it.path) ? it.path : []));
  const belowClasses = loading.reachedFrom(classFiles);
  const roleOf = (module: Module): Role => {
    if (entries.has(module.path)) return 'entry';
    if (declaresClasses(module)) return 'class-file';
    return belowClasses.has(module.path) ? 'below-classes' : 'assembling';
  };
  return [...modules]
    .map((module) => ({ module, role: roleOf(module) }))
    .sort((a, b) => RANK[a.role] - RANK[b.role])
    .flatMap(({ module, role }) => {
      const { file, path, facts } = module;
      if (!file.selected || file.role === 'test' || containers.has(path)) return [];
      const candidates = candidatesIn(context, module, role);
      if (candidates.length === 0) return [];
      const isClassFile = role === 'class-file' && !candidates.some((it) => it.path.some(isFunction));
      const parsed = parsedFile(context.graph.project, path);
      const launches: (Launch & { candidates: Candidate[] })[] =
        role === 'entry' ? launchesOf(context.graph, parsed, candidates) : [{ candidates }];
      // A script may be a page's, which can load a container only as it loads its classes: with `import()`.
      return launches
        .filter(({ local }) => local || facts.format !== 'script')
        .map((launch) => ({ ...launch, module: parsed, program: programOf.get(path), isClassFile }));
    });
}
