import { SCRIPT_EXTENSION } from '../../project/discovery/file-kinds';
import { append, sole } from '../../project/helpers/collections';
import type { Graph } from '../../graph/graph';
import { descendantsOf } from '../../graph/hierarchy';
import type { ClassNode, KnownClass, Referent } from '../../graph/types';
import { CONFIG_FILE } from '../../project/config/config';
import { once } from '../../project/helpers/memoise';
import { UserError } from '../../project/user-error';
import { lowerFirst } from '../../source/names';
import { documentedTypeOf, type ConstructorSlot } from '../defaults/signature';
import { textOf } from '../../source/source-module';
import { lastName, unwrap } from '../../project/syntax';
import { nameOfClass, typeNamesOf } from '../known-classes';
import { referentsNamed, topLevelValue } from '../../graph/modules';

export const configError = (key: string, problem: string): UserError =>
  new UserError(`${CONFIG_FILE}: container.${key}: ${problem}`);

/** The keys by which the config can name a class, the most particular first. */
export function configKeysOf(known: KnownClass): string[] {
  const name = nameOfClass(known);
  return [known.kind === 'class' ? known.id : `${known.source}#${name}`, name, lowerFirst(name)];
}

/** A parameter's type, where it is one name or a list of one. */
export interface NamedType {
  name: string;
  isList: boolean;
}

export function namedTypeOf({ annotation, signature, name }: ConstructorSlot): NamedType | undefined {
  const text = (annotation ? textOf(signature.module, annotation) : (documentedTypeOf(signature, name) ?? ''))
    .replace(/\s*\|\s*(undefined|null)\b/g, '')
    // `import('./mailer').Mailer`, `mail.Mailer` and JSDoc's `?Mailer` all name Mailer.
    .replace(/(?:import\([^)]*\)|[\w$]+)\.(?=[\w$])|^[?!]|\.(?=<)/g, '');
  const [, element, generic] = /^(?:readonly\s+)?([\w$]+)\[\]$|^(?:Readonly)?Array<([\w$]+)>$/.exec(text) ?? [];
  const single = /^([\w$]+)(?:<.*>)?$/.exec(text)?.[1];
  const found = element ?? generic ?? single;
  return found === undefined ? undefined : { name: found, isList: (element ?? generic) !== undefined };
}

/** The class that a parameter without a type takes from its default, as the compiler does: `pool = new Pool()`. */
export function defaultClassOf({ annotation, fallback }: ConstructorSlot): string | undefined {
  const value = fallback && !annotation ? unwrap(fallback) : undefined;
  return value?.type === 'NewExpression' ? lastName(value.callee) : undefined;
}

/** Finds the classes that the config and the types of parameters speak of. */
export class ClassLookup {
  private readonly byKey = once(() => {
    const byKey = new Map<string, ClassNode[]>();
    for (const node of this.graph.classes) for (const key of new Set(configKeysOf(node))) append(byKey, key, node);
    return byKey;
  });

  constructor(private readonly graph: Graph) {}

  /** Those in tests count only where the source has none of that name. */
  all(key: string): ClassNode[] {
    const found = this.byKey().get(key) ?? [];
    const inSource = found.filter(({ module }) => module.file.role === 'source');
    return inSource.length > 0 ? inSource : found;
  }

  /** `where` is the key in the config, for errors. */
  one(key: string, where: string): KnownClass {
    const [first, ...others] = this.all(key);
    if (first && others.length > 0) {
      throw configError(where, `"${key}" could be ${[first, ...others].map(({ id }) => id).join(' or ')}`);
    }
    if (first) return first;
    const [source = '', name = ''] = key.split('#');
    const resolution = name ? this.graph.project.resolve('package.json', source, 'import') : undefined;
    const isPackage =
      resolution?.kind === 'builtin' || (resolution?.kind === 'package' && !SCRIPT_EXTENSION.test(source));
    if (!isPackage) throw configError(where, `there is no class "${key}"`);
    const { referents } = this.graph.resolver;
    return referents.below(referents.external(resolution.kind, source), name);
  }

  /** The classes that can fill a parameter of this type: the class itself, or the implementations of an abstract type. */
  candidatesFor(name: string, { signature }: ConstructorSlot): ClassNode[] {
    const declared = this.declared(name, signature.owner);
    return declared?.kind === 'class' && !declared.facts.abstract
      ? [declared]
      : this.implementationsOf(name, signature.owner);
  }

  /** Every class of the source that implements or extends what `user`'s file, or else the project, calls `name`. */
  implementationsOf(name: string, user?: ClassNode): ClassNode[] {
    const declared = user && this.declared(name, user);
    const isIt = (referent: Referent): boolean => {
      if (referent.kind === 'class') return declared ? referent === declared : referent.name === name;
      if (referent.kind !== 'type') return false;
      return declared?.kind === 'type'
        ? referent.name === declared.name && referent.module === declared.module
        : !declared && referent.name === name;
    };
    const { classes, resolver } = this.graph;
    const direct = classes.flatMap((node) => {
      if (isIt(node)) return node.subclasses;
      return node.facts.implements.some((id) => resolver.resolve(node.module, id).some(isIt)) ? [node] : [];
    });
    const all = new Set(direct.flatMap((node) => [...descendantsOf(node)]));
    return classes.filter((node) => all.has(node) && !node.facts.abstract && node.module.file.role === 'source');
  }

  /** Whether the class, or one of its bases, is or implements something of this name. */
  isA(known: KnownClass, name: string): boolean {
    return known.kind === 'class' && typeNamesOf(this.graph, known).includes(name);
  }

  private declared(name: string, { module }: ClassNode): Referent | undefined {
    if (topLevelValue(module, name) !== undefined) return referentsNamed(this.graph.resolver, module, name)[0];
    // A JSDoc comment may name a class that its file does not import.
    return module.facts.types ? undefined : sole(this.all(name).filter((node) => node.name === name));
  }
}

/** A key such as `constructor` must not find what every object inherits. */
export const ownValue = <Value>(record: Record<string, Value> | undefined, key: string): Value | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;
