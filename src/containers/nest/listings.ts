import type * as t from '@babel/types';
import type { ClassNode, Module } from '../../graph/types';
import type { Lifetime } from '../../plan/wiring/model';
import { keyName, memberName, type SourceModule } from '../../plan/wiring/source-module';
import { pathTo, walk } from '../../plan/wiring/syntax';
import { calleeName, propertyValue } from '../calls';
import { unwrapped, type Placed, type Sources } from './sources';

/** An object that tells Nest what to build: the metadata of a module, a dynamic module or a testing module. */
export interface Listing extends Placed<t.ObjectExpression> {
  /** Its position among `metadataIn` its file, which outlasts edits. */
  index: number;
  /** The module's class; undefined for a testing module. */
  owner: ClassNode | undefined;
  entries: Entry[];
  exports: Placed[];
  /** Each name of a constant through which its lists were read. */
  through: t.Node[];
}

/** A provider or a controller. */
export interface Entry extends Placed {
  listing: Listing;
  token: Placed;
  form: 'class' | 'factory' | 'value' | 'alias';
  /** The class, the function, the value or the other token. */
  subject: Placed;
  lifetime: Lifetime;
}

const FORMS = { useClass: 'class', useFactory: 'factory', useValue: 'value', useExisting: 'alias' } as const;
const LISTS = ['providers', 'controllers'];

export function metadataIn({ program }: SourceModule): t.ObjectExpression[] {
  const found: t.ObjectExpression[] = [];
  walk(program, (node) => {
    if (node.type === 'ObjectExpression' && LISTS.some((key) => propertyValue(node, key))) found.push(node);
  });
  return found;
}

export function listingsOf(sources: Sources): Listing[] {
  const mayList = (module: Module): boolean =>
    module.facts.imports.some(({ specifier }) => specifier.startsWith('@nestjs/')) &&
    /\b(providers|controllers)\b/.test(sources.textOf(module));
  return [...sources.graph.modules.values()].filter(mayList).flatMap((module) =>
    metadataIn(sources.of(module)).flatMap((node, index) => {
      const path = pathTo(sources.of(module).program, node.start!);
      const parent = path[path.indexOf(node) - 1]!;
      const dynamic = propertyValue(node, 'module');
      const isModule = sources.nestName({ module, node: parent }) === 'Module';
      if (!isModule && !dynamic && calleeName(parent) !== 'createTestingModule') return [];
      const named = dynamic && sources.thingAt({ module, node: dynamic });
      const next = isModule ? module.classes.find(({ facts }) => facts.bodyStart > node.end!) : undefined;
      return read(sources, {
        module,
        node,
        index,
        owner: named?.kind === 'class' ? named : next,
        entries: [],
        exports: [],
        through: [],
      });
    }),
  );
}

function read(sources: Sources, listing: Listing): Listing {
  const items = (key: string): Placed[] => {
    const node = propertyValue(listing.node, key);
    return node ? flatten(sources, { module: listing.module, node }, listing.through) : [];
  };
  listing.entries = LISTS.flatMap(items).flatMap((item) => entryOf(sources, item, listing) ?? []);
  listing.exports = items('exports');
  return listing;
}

/** The items of a list, through spreads, constants and conditions. */
function flatten(sources: Sources, placed: Placed, through: t.Node[]): Placed[] {
  const { module, node } = sources.valueOf(placed);
  const inner = (it: t.Node | null): Placed[] => (it ? flatten(sources, { module, node: it }, through) : []);
  if (!/^(Array|Object|Conditional)Expression$|^SpreadElement$/.test(node.type))
    return [{ ...placed, node: unwrapped(placed.node) }];
  if (node !== unwrapped(placed.node)) {
    if (through.includes(unwrapped(placed.node))) return [];
    through.push(unwrapped(placed.node));
  }
  if (node.type === 'SpreadElement') return inner(node.argument);
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(inner);
  return node.type === 'ArrayExpression' ? node.elements.flatMap(inner) : [{ module, node }];
}

function entryOf(sources: Sources, item: Placed, listing: Listing): Entry | undefined {
  const { module, node } = item;
  const at = (it: t.Node): Placed => ({ module, node: unwrapped(it) });
  const common = { ...item, listing };
  if (node.type !== 'ObjectExpression') {
    const isName = node.type === 'Identifier' || node.type === 'MemberExpression';
    return isName
      ? { ...common, token: item, form: 'class', subject: item, lifetime: declaredLifetime(sources, item) }
      : undefined;
  }
  const token = propertyValue(node, 'provide');
  const [key, form] = Object.entries(FORMS).find(([name]) => propertyValue(node, name)) ?? [];
  if (!token || !key || !form) return undefined;
  const subject = at(propertyValue(node, key)!);
  const lifetime = lifetimeIn(node) ?? (form === 'class' ? declaredLifetime(sources, subject) : 'singleton');
  return { ...common, token: at(token), form, subject, lifetime };
}

function lifetimeIn(options: t.Node | undefined): Lifetime | undefined {
  const scope = propertyValue(options, 'scope');
  if (!scope) return undefined;
  const name = memberName(scope) ?? keyName(scope);
  // A scope that cannot be read is taken for the one that allows the least.
  return name === 'DEFAULT' ? 'singleton' : name === 'REQUEST' ? 'scoped' : 'transient';
}

function declaredLifetime(sources: Sources, named: Placed): Lifetime {
  const thing = sources.thingAt(named);
  const decorators = (thing?.kind === 'class' && sources.classNode(thing)?.decorators) || [];
  const lifetimes = decorators.map(({ expression }) =>
    expression.type === 'CallExpression' ? lifetimeIn(expression.arguments[0]) : undefined,
  );
  return lifetimes.find(Boolean) ?? 'singleton';
}
