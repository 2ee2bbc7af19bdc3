import path from 'node:path';
import { ENV_EXAMPLE_READERS } from '../../ecosystem/packages/process-patches';
import type { Graph } from '../../graph/graph';
import type { ClassNode } from '../../graph/types';
import { byPath, groupBy } from '../../project/helpers/collections';
import { joinPath } from '../../project/paths';
import { contains } from '../../project/syntax';
import type { Project, SourceFile } from '../../project/types';
import type { Change, FileChange } from '../../source/change';
import type { ClassPlan, LiftPlan, SitePlan } from '../types';

const EXAMPLE = '.env.example';

/** That of the package which holds the file. */
const exampleBeside = (project: Project, file: string): string =>
  joinPath(project.settingsOf(file).packageDirectory, EXAMPLE);

function variablesOf(node: ClassNode): string[] {
  const { facts, classes } = node.module;
  return facts.accesses.flatMap(({ kind, owner = -1, name = '' }) =>
    kind === 'env' && classes[owner] === node && /^[\w.-]+$/.test(name) ? name : [],
  );
}

/** The read may also be among the arguments of a `new`. */
const readsVariable = ({ owner, facts }: SitePlan): boolean =>
  owner.module.facts.accesses.some((it) => it.kind === 'env' && contains(facts, it));

/** A link may lead to the real settings, which a diff would print. */
function isLink(project: Project, file: string): boolean {
  const real = project.realPath(file);
  return real !== undefined && path.basename(real) !== EXAMPLE;
}

/** Some packages insist on every name in the file, and some programs load it for their defaults. */
function isLoaded(project: Project, file: string): boolean {
  const names = ({ path: source }: SourceFile): boolean => /\.env\.example['"`]/.test(project.read(source).text);
  return ENV_EXAMPLE_READERS.some((name) => project.dependsOn(file, name)) || project.files.some(names);
}

function extended(project: Project, file: string, names: readonly string[]): FileChange | undefined {
  const before = project.exists(file) ? project.read(file) : undefined;
  const text = before?.text ?? '';
  const listed = new Set(
    Array.from(text.matchAll(/^[ \t]*#?[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=/gm), (it) => it[1]),
  );
  const missing = [...new Set(names)].filter((name) => !listed.has(name)).sort();
  if (missing.length === 0) return undefined;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const start = text === '' || text.endsWith('\n') ? text : text + newline;
  const mark = isLoaded(project, file) ? '# ' : '';
  return { path: file, before, after: start + missing.map((name) => `${mark}${name}=${newline}`).join('') };
}

/** The `.env.example` of the package that holds `file`, with these names too; undefined if it needs no change. */
export function envExampleFor(project: Project, file: string, names: readonly string[]): FileChange | undefined {
  const example = exampleBeside(project, file);
  return names.length === 0 || isLink(project, example) ? undefined : extended(project, example, names);
}

/** Adds the names of the variables that the classes with a lifted read use to the `.env.example` of their packages. */
export function withEnvExample({ project }: Graph, plan: LiftPlan, change: Change): Change {
  const liftsRead = ({ dependencies }: ClassPlan): boolean =>
    dependencies.some(({ sites }) => sites.some(readsVariable));
  const readers = plan.classes.filter(liftsRead).map(({ node }) => node);
  const exampleFileOf = ({ module }: ClassNode): string => exampleBeside(project, module.path);
  const notes = [...change.notes];
  const examples = [...groupBy(readers, exampleFileOf)].flatMap(([file, nodes]) => {
    if (!isLink(project, file)) return extended(project, file, nodes.flatMap(variablesOf)) ?? [];
    notes.push(`${file} is a link to another file and was left as it is.`);
    return [];
  });
  const exampleOf = new Map(readers.map((node) => [node.id, exampleFileOf(node)]));
  return {
    ...change,
    files: [...change.files, ...examples].sort(byPath),
    classes: change.classes.map((it) => ({
      ...it,
      files: [...it.files, ...examples.map((example) => example.path).filter((file) => file === exampleOf.get(it.id))],
    })),
    notes,
  };
}
