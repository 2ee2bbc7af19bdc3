import { linkGraph, type Graph } from '../graph/graph';
import type { Project, SkippedFile } from '../project/types';
import { extractAll, type ExtractionOptions } from './extract-all';
import type { Extraction } from './extract-one';

export interface Analysis {
  /** The project's folder. Every other path is relative to it. */
  readonly root: string;
  /** Files that could not be read or parsed. Classes that they may build keep their defaults. */
  readonly skipped: readonly SkippedFile[];
  /** Settings of the config that have no effect, such as a pattern that matches no file. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly project: Project;
  /** @internal */
  readonly facts: ReadonlyMap<string, Extraction>;
  /** @internal */
  readonly graph: Graph;
  /** @internal As the user gave them, for the commands that a report suggests. */
  readonly paths?: readonly string[];
  /** @internal */
  readonly workers: number | undefined;
}

/** @internal */
export function analyseProject(project: Project, options: ExtractionOptions = {}): Analysis {
  const paths = project.files.map((file) => file.path);
  const analysis = linked(project, extractAll(project, paths, options), options.workers);
  if (project.config.services.length + project.config.values.length === 0) return analysis;
  const { unknownClassWarnings } = require('./unknown-classes') as typeof import('./unknown-classes');
  return { ...analysis, warnings: [...analysis.warnings, ...unknownClassWarnings(analysis.graph)] };
}

/** @internal The project as it would be with these texts. Only they are parsed again, and the cache never sees them. */
export function analyseEdited({ project, facts, workers }: Analysis, texts: ReadonlyMap<string, string>): Analysis {
  const edited = project.withTexts(texts);
  const paths = edited.files.map((file) => file.path);
  const changed = paths.filter((path) => texts.has(path));
  const fresh = extractAll(edited, changed, { cache: false, workers });
  const all = new Map(paths.map((path) => [path, (fresh.get(path) ?? facts.get(path)) as Extraction]));
  return linked(edited, all, workers);
}

function linked(project: Project, facts: ReadonlyMap<string, Extraction>, workers: number | undefined): Analysis {
  const graph = linkGraph(project, facts);
  return {
    root: project.root,
    skipped: graph.skipped,
    warnings: project.configWarnings,
    project,
    facts,
    graph,
    workers,
  };
}
