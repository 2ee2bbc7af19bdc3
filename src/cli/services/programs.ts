import { Compilation, compilerName, ParsedFiles } from '../../apply/verify/compilation';
import { append, reachable } from '../../graph/collections';
import type { Graph } from '../../graph/graph';
import type { Module } from '../../graph/types';
import { UserError } from '../../project/user-error';
import type { CheckedFiles } from '../../testing/interface/extract-interface';

/** A program for each tsconfig.json with files that import the module, directly or not; its own comes first. */
export function programsReaching({ project, modules }: Graph, home: Module): CheckedFiles[] {
  const importers = new Map<string, Module[]>();
  for (const module of modules.values()) {
    for (const resolution of module.resolutions)
      if (resolution.kind === 'file') append(importers, resolution.path, module);
  }
  const isGlobal = home.facts.format === 'script';
  const reaching = reachable(isGlobal ? [home, ...modules.values()] : [home], ({ path }) => importers.get(path) ?? []);
  const byConfig = new Map<string, string[]>();
  const texts = new Map<string, string>();
  for (const { path, facts, settings } of reaching) {
    if (facts.types !== 'typescript' && !settings.typeChecked) continue;
    // Tests are often outside every tsconfig.json, and what they use counts too.
    append(byConfig, settings.tsconfig ?? home.settings.tsconfig!, compilerName(project.root, path));
    texts.set(compilerName(project.root, path), project.read(path).text);
  }
  const parsed = new ParsedFiles();
  return [...byConfig].flatMap(([tsconfig, names]) => {
    const program = Compilation.open(compilerName(project.root, tsconfig), parsed)?.program(texts, [], names);
    if (!program) throw new UserError(`${tsconfig} cannot be read`);
    const hasClass = program.getSourceFile(compilerName(project.root, home.path)) !== undefined;
    return hasClass ? [{ program, sources: names.flatMap((name) => program.getSourceFile(name) ?? []) }] : [];
  });
}
