import { lineOf } from '../../project/syntax';
import { obtain } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import type { SourceModule } from '../../source/source-module';
import { firstName } from '../../source/tree';
import { loadingOf } from '../load-order/loading';
import { buildBehind, type CompiledFolder } from './compiled-copy';
import { localImportOf, type LocalLoad } from './local-imports';
import type { Candidate } from './start-up-files';

/** How an entry point gets at its classes, where that is not by importing their source at the top. */
export interface Launch {
  local?: LocalLoad;
  /** It is JavaScript that loads compiled TypeScript, so its container goes among the TypeScript sources. */
  build?: CompiledFolder;
}

/** An entry point's roots, by the way their classes are loaded. Each local import gets at a container by itself. */
export function launchesOf(
  graph: Graph,
  module: SourceModule,
  candidates: readonly Candidate[],
): (Launch & { candidates: Candidate[] })[] {
  const { project } = graph;
  const loadedBy = (source: {
    specifier: string;
    via: 'import' | 'require';
  }): { file?: string; build?: CompiledFolder } => {
    const resolution = project.resolve(module.path, source.specifier, source.via);
    if (resolution.kind !== 'file') return {};
    if (!resolution.throughBuild) return { file: resolution.path };
    const isLauncher = !module.typescript && source.specifier.startsWith('.');
    const build = isLauncher ? buildBehind(project, module.path, source.specifier, resolution.path) : undefined;
    return build ? { file: resolution.path, build } : {};
  };
  // In a module that others import, an import inside a function is often there to break a cycle.
  const isImported = loadingOf(graph).importersOf(module.path).length > 0;
  const locals = new Map<unknown, Launch & { candidates: Candidate[] }>();
  const others = candidates.filter((candidate) => {
    const declaration = isImported ? undefined : localImportOf(module, candidate.path, candidate.node.callee);
    const { file: target, build } = declaration ? loadedBy(declaration) : {};
    if (!declaration || target === undefined) return true;
    const { statement } = declaration;
    const key = `${module.path}:${lineOf(statement)}:${statement.loc?.start.column ?? 0}`;
    const local = { declaration, target, key, keepsLoad: false };
    obtain(locals, statement, () => ({ local, build, candidates: [] })).candidates.push(candidate);
    return false;
  });
  const [build, ...more] = others.map(({ node }) => {
    const binding = module.bindings.get(firstName(node.callee));
    return binding?.kind === 'import' ? loadedBy(binding).build : undefined;
  });
  const isOneBuild = more.every((it) => it?.sources === build?.sources && it?.output === build?.output);
  return [
    ...(others.length > 0 ? [{ candidates: others, build: isOneBuild ? build : undefined }] : []),
    ...locals.values(),
  ];
}
