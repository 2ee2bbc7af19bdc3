import type * as t from '@babel/types';
import { endOf, startOf } from '../../project/syntax';
import { obtain } from '../../project/helpers/collections';
import type { ClassNode, Module } from '../../graph/types';
import type { Dependency } from '../../lift/types';
import { camelCase, freeName, lowerFirst, upperFirst, wordsOf } from '../../source/names';
import { isImport, readModule, type SourceModule } from '../../source/source-module';
import { nodesIn } from '../../source/tree';
import { EditedFile } from '../../wire/rewrite/edited-file';
import type { Placed, Sources } from '../reading/sources';

export const upperSnake = (name: string): string =>
  name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toUpperCase();

const ROLE = /(?<=.)(Service|Component|Repository|Controller|Provider|DAO|Dao)$/;

/** `usersMailer` for the `mailer` of `UsersService`: one file may import several. No word is said twice. */
export function qualifiedName({ name, owner }: Pick<Dependency, 'name' | 'owner'>): string {
  const plain = name.replace(/^_+/, '');
  const said = new Set(wordsOf(plain).map((it) => it.toLowerCase()));
  const unsaid = wordsOf(owner.name.replace(ROLE, '')).filter((it) => !said.has(it.toLowerCase()));
  // A number alone, as is left of `S3`, would be no word.
  const stem = camelCase(unsaid.join(' ').replace(/^[\d ]+/, ''));
  return stem ? stem + upperFirst(plain) : plain;
}

/** The name of what a container holds: `mailClientFactory` for the `createClient` of `MailService`. */
export function providedName({ name, owner, factory }: Dependency): string {
  const made = factory ? /^_*create(\p{Lu}.*)/u.exec(name)?.[1] : undefined;
  return qualifiedName({ owner, name: made ? `${lowerFirst(made)}Factory` : name });
}

/** The files that the libraries edit, each starting from its text after the lift. */
export class Workbench {
  /** For each class, the files that change on its account. */
  readonly touched = new Map<string, Set<string>>();
  private readonly parsed = new Map<Module, SourceModule>();
  private readonly files = new Map<Module, EditedFile>();
  private readonly words = new Map<Module, Set<string>>();

  constructor(
    readonly sources: Sources,
    private readonly lifted: ReadonlyMap<string, string>,
  ) {}

  sourceOf(module: Module): SourceModule {
    const text = this.lifted.get(module.path);
    return text === undefined
      ? this.sources.of(module)
      : obtain(this.parsed, module, () => readModule(module.path, text));
  }

  /** A file to edit on account of a class; by default the class's own. */
  open(owner: ClassNode, module = owner.module): EditedFile {
    obtain(this.touched, owner.id, () => new Set()).add(module.path);
    return this.fileOf(module);
  }

  fileOf(module: Module): EditedFile {
    return obtain(this.files, module, () => new EditedFile(this.sources.graph, this.sourceOf(module)));
  }

  /** The same node after the lift, which must not have changed the top-level statement that holds it. */
  locate<Node extends t.Node>({ module, node }: Placed<Node>): Node {
    const [before, after] = [this.sources.of(module), this.sourceOf(module)];
    if (before === after) return node;
    const statementsOf = (source: SourceModule): t.Statement[] =>
      source.program.body.filter((it) => !isImport(it, source));
    const index = statementsOf(before).findIndex((it) => endOf(it) >= endOf(node));
    const [old, current] = [statementsOf(before)[index], statementsOf(after)[index]];
    const shift = old && current ? endOf(current) - endOf(old) : 0;
    const isIt = (it: t.Node): boolean =>
      it.type === node.type && startOf(it) === startOf(node) + shift && endOf(it) === endOf(node) + shift;
    const found = old && current && nodesIn(current).find(isIt);
    if (!found) throw new Error(`${this.sources.placeOf({ module, node })} was changed by the lift`);
    return found as Node;
  }

  /** A name for a new top-level declaration. */
  freeName(module: Module, wanted: string): string {
    const words = obtain(this.words, module, () => new Set(this.sourceOf(module).text.match(/[\p{ID_Continue}$]+/gu)));
    const name = freeName(wanted, (it) => words.has(it));
    words.add(name);
    return name;
  }

  /** The final text of each file, by path. */
  finish(): Map<string, string> {
    const edited = [...this.files.values()].map((file) => [file.path, file.finish().toString()] as const);
    const isChanged = ([path, text]: readonly [string, string]): boolean =>
      text !== this.sources.graph.project.read(path).text;
    return new Map([...this.lifted, ...edited.filter(isChanged)]);
  }
}
