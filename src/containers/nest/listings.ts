import type * as t from '@babel/types';
import { NEST } from '../../ecosystem/containers/nest';
import { lineageOf } from '../../graph/hierarchy';
import { isKnownClass, type ClassNode, type Module } from '../../graph/types';
import type { Lifetime } from '../../wire/model';
import { writtenName, type SourceModule } from '../../source/source-module';
import { callArguments, nodesIn } from '../../source/tree';
import { calleeName, propertyValue } from '../reading/calls';
import type { Placed, Sources } from '../reading/sources';
import { endOf, unwrap } from '../../project/syntax';

/** An object that tells Nest what to build: the metadata of a module, a dynamic module or a testing module. */
export interface Listing extends Placed<t.ObjectExpression> {
  /** Its position among `metadataIn` its file, which outlasts edits. */
  index: number;
  /** The module's class; undefined for a testing module. */
  owner: ClassNode | undefined;
  entries: ListedProvider[];
  exports: Placed[];
  /** Each name of a constant through which its lists were read. */
  through: t.Node[];
  /** Some of its providers cannot be read, such as those that a call gives. */
  isOpen: boolean;
}

/** A provider or a controller. */
export interface ListedProvider extends Placed {
  listing: Listing;
  token: Placed;
  form: 'class' | 'factory' | 'value' | 'alias';
  /** The class, the function, the value or the other token. */
  subject: Placed;
  lifetime: Lifetime;
  /** It is listed only under a condition. */
  isConditional: boolean;
}

/** An item of a list. */
export interface Item extends Placed {
  isConditional?: true;
}

const FORMS = { useClass: 'class', useFactory: 'factory', useValue: 'value', useExisting: 'alias' } as const;
const LISTS = ['providers', 'controllers'];

export function metadataIn({ program }: SourceModule): t.ObjectExpression[] {
  const objects = nodesIn(program).filter((node) => node.type === 'ObjectExpression');
  return objects.filter((node) => LISTS.some((key) => propertyValue(node, key)));
}

export function listingsOf(sources: Sources): Listing[] {
  const mayList = (module: Module): boolean => /\b(providers|controllers)\b/.test(sources.textOf(module));
  const modules = sources.modulesUsing(NEST).filter(mayList);
  return modules.flatMap((module) =>
    metadataIn(sources.of(module)).flatMap((node, index) => {
      const [parent = node] = sources.ancestorsOf({ module, node });
      const dynamic = propertyValue(node, 'module');
      const isModule = sources.nameIn(NEST, { module, node: parent }) === 'Module';
      if (!isModule && !dynamic && calleeName(parent) !== 'createTestingModule') return [];
      const named = dynamic && sources.referentAt({ module, node: dynamic });
      const next = isModule ? module.classes.find(({ facts }) => facts.bodyStart > endOf(node)) : undefined;
      const owner = named?.kind === 'class' ? named : next;
      return read(sources, { module, node, index, owner, entries: [], exports: [], through: [], isOpen: false });
    }),
  );
}

function read(sources: Sources, listing: Listing): Listing {
  const items = (key: string): Item[] => {
    const node = propertyValue(listing.node, key);
    return node ? flatten(sources, { module: listing.module, node }, listing.through) : [];
  };
  const entries = LISTS.flatMap(items).map((item) => entryOf(sources, item, listing));
  listing.entries = entries.filter((it) => it !== undefined);
  listing.isOpen = entries.some(
    (it) => !it || (it.token === it.subject && !isKnownClass(sources.referentAt(it.subject))),
  );
  listing.exports = items('exports');
  return listing;
}

/** The items of a list, through spreads, constants and conditions. */
export function flatten(sources: Sources, placed: Placed, through: t.Node[] = []): Item[] {
  const { module, node } = sources.valueOf(placed);
  const inner = (it: t.Node | null): Item[] => (it ? flatten(sources, { module, node: it }, through) : []);
  if (!/^(Array|Object|Conditional)Expression$|^SpreadElement$/.test(node.type))
    return [{ ...placed, node: unwrap(placed.node) }];
  if (node !== unwrap(placed.node)) {
    if (through.includes(unwrap(placed.node))) return [];
    through.push(unwrap(placed.node));
  }
  if (node.type === 'SpreadElement') return inner(node.argument);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(inner).map((it) => ({ ...it, isConditional: true }));
  return node.type === 'ArrayExpression' ? node.elements.flatMap(inner) : [{ module, node }];
}

function entryOf(sources: Sources, item: Item, listing: Listing): ListedProvider | undefined {
  const { module, node } = item;
  const at = (it: t.Node): Placed => ({ module, node: unwrap(it) });
  const common = { ...item, listing, isConditional: item.isConditional === true };
  if (node.type !== 'ObjectExpression') {
    const isName = node.type === 'Identifier' || node.type === 'MemberExpression';
    return isName
      ? { ...common, token: item, form: 'class', subject: item, lifetime: declaredLifetime(sources, item) }
      : undefined;
  }
  const token = propertyValue(node, 'provide');
  const [key, form] = Object.entries(FORMS).find(([name]) => propertyValue(node, name)) ?? [];
  const value = key && propertyValue(node, key);
  if (!token || !value || !form) return undefined;
  const subject = at(value);
  const lifetime = lifetimeIn(node) ?? (form === 'class' ? declaredLifetime(sources, subject) : 'singleton');
  return { ...common, token: at(token), form, subject, lifetime };
}

function lifetimeIn(options: t.Node | undefined): Lifetime | undefined {
  const scope = propertyValue(options, 'scope');
  if (!scope) return undefined;
  const name = writtenName(scope);
  // A scope that cannot be read is taken for the one that allows the least.
  return name === 'DEFAULT' ? 'singleton' : name === 'REQUEST' ? 'scoped' : 'transient';
}

function declaredLifetime(sources: Sources, named: Placed): Lifetime {
  const referent = sources.referentAt(named);
  return referent?.kind === 'class' ? lifetimeOfClass(sources, referent) : 'singleton';
}

/** A class without a decorator has the scope of its base. */
export function lifetimeOfClass(sources: Sources, node: ClassNode): Lifetime {
  const decorated = lineageOf(node).find(({ facts }) => facts.decorators.length > 0);
  if (!decorated) return 'singleton';
  const { module } = decorated;
  const lifetimes = sources.syntaxOf(decorated).decorators.map(({ expression }) => {
    const [options] = callArguments(expression);
    const given = options && lifetimeIn(sources.valueOf({ module, node: options }).node);
    // A decorator of the project's own may apply Nest's.
    const own = sources.declarationOf({ module, node: 'callee' in expression ? expression.callee : expression });
    return given ?? (own && nodesIn(own.binding.declaration).map(scopeIn).find(Boolean));
  });
  return lifetimes.find(Boolean) ?? 'singleton';
}

const scopeIn = (node: t.Node): Lifetime | undefined =>
  node.type === 'CallExpression' && /^(Injectable|Controller)$/.test(calleeName(node) ?? '')
    ? lifetimeIn(node.arguments[0])
    : undefined;
