import type * as t from '@babel/types';
import { isRelative } from '../../project/paths';
import { endOf, startOf } from '../../project/syntax';
import { obtain } from '../../project/helpers/collections';
import { memoiseWeakly } from '../../project/helpers/memoise';
import type { Project } from '../../project/types';
import { habitsAround, type Habits } from '../habits/project-habits';
import { isImport, type SourceModule } from '../source-module';
import { ImportOrder, type ImportKind, type Neighbours, type SortableImport } from './import-order';

/** An import that binds names. One that binds none is there for its effect, and nobody sorts it. */
const IMPORT =
  /^(?:import\s+(type\s+(?!from\b))?[^;'"()]+?\bfrom\s*|(?:const|let|var|import)\s[^;='"()]+=\s*require\()['"]([^'"\n]+)['"].*/gm;
const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;

export interface WrittenImport extends SortableImport {
  statement: t.Statement;
}

const ofProjects = memoiseWeakly((_project: Project) => new Map<Habits, ImportOrder>());

/** How the file at `path` sorts and groups its imports, or is to if it is new. */
export class ImportHabits {
  private known: ImportOrder | undefined;

  constructor(
    private readonly project: Project,
    private readonly path: string,
  ) {}

  /** The package's order, unless the file keeps a stricter one or a different one. */
  get order(): ImportOrder {
    const { project, path } = this;
    if (this.known) return this.known;
    const habits = habitsAround(project, path);
    const common = obtain(ofProjects(project), habits, () =>
      ImportOrder.shownBy(habits.sample.flatMap((text) => this.neighboursIn(text))),
    );
    const seen = project.exists(path) ? this.neighboursIn(project.read(path).text) : [];
    const keepsCommon = common.straysAmong(seen) === 0;
    const own = keepsCommon && common.isAlphabetical ? common : ImportOrder.shownBy(seen);
    return (this.known = own.isAlphabetical || !keepsCommon ? own : common);
  }

  sortable(specifier: string, isType = false): SortableImport {
    return { specifier, isType, kind: this.kindOf(specifier) };
  }

  /** The imports with names that the file starts with. */
  leadingImports(module: SourceModule): WrittenImport[] {
    const { body } = module.program;
    const start = body.findIndex((it) => isImport(it, module));
    const end = body.findIndex((it, index) => index > start && !isImport(it, module));
    const run = start < 0 ? [] : body.slice(start, end < 0 ? undefined : end);
    // `import` statements stay above any `require`.
    const declarations = run.filter(({ type }) => type === 'ImportDeclaration');
    return (declarations.length > 0 ? declarations : run).flatMap((statement) => {
      const [[, type, specifier] = []] = module.text.slice(startOf(statement), endOf(statement)).matchAll(IMPORT);
      return specifier === undefined ? [] : { ...this.sortable(specifier, type !== undefined), statement };
    });
  }

  private kindOf(specifier: string): ImportKind {
    if (isRelative(specifier)) return specifier.startsWith('..') ? 'parent' : 'sibling';
    const { kind } = this.project.resolve(this.path, specifier, 'import');
    return kind === 'builtin' || kind === 'package' ? kind : 'alias';
  }

  private neighboursIn(text: string): Neighbours[] {
    const found = [...text.matchAll(IMPORT)].map(({ 0: all, 1: type, 2: specifier = '', index }) => ({
      ...this.sortable(specifier, type !== undefined),
      start: index,
      end: index + all.length,
    }));
    return found.flatMap((second, index) => {
      const first = found[index - 1];
      const between = text.slice(first?.end, second.start);
      if (!first || between.replace(COMMENTS, '').trim() !== '') return [];
      return { first, second, areApart: /\n\s*\n/.test(between) };
    });
  }
}
