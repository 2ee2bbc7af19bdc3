import { ts } from 'ts-morph';
import { append, obtain, reachable } from '../project/helpers/collections';
import type { Graph } from '../graph/graph';
import type { ClassNode, Module } from '../graph/types';
import { UserError } from '../project/user-error';
import { Compilation, compilerName } from './compilation';
import { bundledCompiler } from './compiler';
import { ParsedFiles } from './parsed-files';
import { hasCheckedTypes, importersOf } from '../graph/modules';

/** A program, with the files in it that it is the one to judge and that can reach some module. */
export interface CheckedFiles {
  program: ts.Program;
  sources: readonly ts.SourceFile[];
}

/**
 * Where type questions start: the analysed project as ts-morph's compiler sees it. Offsets in these programs are those
 * of the graph, and texts that exist only in memory count. Nothing is parsed until it is asked for.
 */
export class Programs {
  private readonly parsed = new ParsedFiles();
  private readonly programs = new Map<string, ts.Program>();

  constructor(private readonly graph: Graph) {}

  /** The program that compiles the module. Undefined if no tsconfig.json does. */
  of({ settings }: Module): ts.Program | undefined {
    return settings.tsconfig === undefined ? undefined : this.programOf(settings.tsconfig);
  }

  sourceIn(program: ts.Program, module: Module): ts.SourceFile | undefined {
    return program.getSourceFile(compilerName(this.graph.project.root, module.path));
  }

  /** Undefined unless the class is a declaration at the top level of its file. */
  declarationIn(program: ts.Program, { module, facts }: ClassNode): ts.ClassDeclaration | undefined {
    const classes = this.sourceIn(program, module)?.statements.filter(ts.isClassDeclaration);
    return classes?.find(({ end }) => end === facts.end);
  }

  /** A program for each tsconfig.json with files that import the module, directly or not; its own comes first. */
  reaching(home: Module): CheckedFiles[] {
    const start = home.facts.format === 'script' ? [home, ...this.graph.modules.values()] : [home];
    const byConfig = new Map<string, Module[]>();
    for (const module of reachable(start, (it) => importersOf(this.graph, it))) {
      const tsconfig = module.settings.tsconfig ?? home.settings.tsconfig;
      if (hasCheckedTypes(module) && tsconfig !== undefined) append(byConfig, tsconfig, module);
    }
    return [...byConfig].flatMap(([tsconfig, modules]) => {
      const program = this.programOf(tsconfig);
      const sources = modules.flatMap((module) => this.sourceIn(program, module) ?? []);
      return this.sourceIn(program, home) ? [{ program, sources }] : [];
    });
  }

  private programOf(tsconfig: string): ts.Program {
    return obtain(this.programs, tsconfig, () => {
      const { project, modules } = this.graph;
      const nameOf = (path: string): string => compilerName(project.root, path);
      const typed = [...modules.values()].filter((module) => hasCheckedTypes(module) || module.settings.tsconfig);
      const texts = new Map(typed.map(({ path }) => [nameOf(path), project.read(path).text]));
      // Tests are often outside every tsconfig.json, and what they use counts too.
      const roots = typed.filter(({ settings }) => (settings.tsconfig ?? tsconfig) === tsconfig);
      const names = roots.map(({ path }) => nameOf(path));
      const { typescriptVersion } = project.settingsOf(tsconfig);
      const compilation = Compilation.open(bundledCompiler(), nameOf(tsconfig), typescriptVersion, this.parsed);
      if (!compilation) throw new UserError(`${tsconfig} cannot be read`);
      const unsaved = names.filter((name) => !ts.sys.fileExists(name));
      const program = compilation.program(texts, unsaved, names);
      // Nodes get their parents as the checker is made.
      program.getTypeChecker();
      return program;
    });
  }
}
