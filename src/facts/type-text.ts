import type * as t from '@babel/types';
import type { TypeText } from './class-types';
import { forEachChild, keyName } from '../project/syntax';
import { UNKNOWN, type ValueId } from './values';
import type { Walk } from './walk/walk';
import { sole } from '../project/helpers/collections';

function firstName(node: t.Node): string | undefined {
  if (node.type === 'TSQualifiedName') return firstName(node.left);
  if (node.type === 'QualifiedTypeIdentifier') return firstName(node.qualification);
  return node.type === 'Identifier' ? node.name : undefined;
}

/** Stands among a type's names for what means something else in another place: `this`, `import('./x')`. */
export const PLACE_BOUND = '<here>';

function collectNames(node: t.Node, names: Set<string>): void {
  let name: string | undefined;
  if (node.type === 'TSTypeReference') name = firstName(node.typeName);
  else if (node.type === 'TSTypeQuery') name = firstName(node.exprName);
  else if (node.type === 'GenericTypeAnnotation') name = firstName(node.id);
  else if (node.type === 'TSThisType' || node.type === 'TSImportType') name = PLACE_BOUND;
  else if (node.type === 'TSAnyKeyword') name = 'any';
  if (name) names.add(name);
  forEachChild(node, (child) => collectNames(child, names));
}

const withoutColon = (node: t.Node): t.Node =>
  node.type === 'TSTypeAnnotation' || node.type === 'TypeAnnotation' ? node.typeAnnotation : node;

export function typeTextOf(walk: Walk, annotation: t.Node): TypeText {
  const type = withoutColon(annotation);
  const names = new Set<string>();
  collectNames(type, names);
  return { text: walk.source(type), names: [...names] };
}

const JSDOC_KEYWORDS = /^(string|number|boolean|bigint|symbol|object|null|undefined|void|unknown|true|false|readonly)$/;

/** The type that a JSDoc comment gives a parameter. */
export function documentedType(doc: string, parameter: string): TypeText | undefined {
  for (const [, type = '', name] of doc.matchAll(/@param\s+\{([^\n]+?)=?\}\s+\[?([\w$.]+)/g)) {
    if (name !== parameter) continue;
    const words = type.replace(/"[^"]*"|'[^']*'|\.[\w$]+/g, '').match(/[A-Za-z_$][\w$]*/g) ?? [];
    return { text: type, names: words.filter((word) => !JSDOC_KEYWORDS.test(word)) };
  }
  return undefined;
}

export function valueOfTypeName(walk: Walk, name: t.Node): ValueId {
  if (name.type === 'TSQualifiedName') return walk.table.member(valueOfTypeName(walk, name.left), name.right.name);
  if (name.type !== 'Identifier') return UNKNOWN;
  const binding = walk.scope.find(name.name);
  return binding ? walk.valueOf(binding) : walk.table.global(name.name);
}

/** A value that stands for "something of the annotated type", where that type has a name. */
export function valueOfAnnotation(walk: Walk, annotation: t.Node | null | undefined): ValueId | undefined {
  let type = annotation ? withoutColon(annotation) : undefined;
  if (type?.type === 'TSUnionType') {
    const present = type.types.filter((it) => it.type !== 'TSUndefinedKeyword' && it.type !== 'TSNullKeyword');
    type = sole(present);
  }
  if (type?.type === 'TSArrayType') {
    const element = valueOfAnnotation(walk, type.elementType);
    return element && walk.table.add({ kind: 'object', members: [[null, element]], spreads: [UNKNOWN] });
  }
  const name = type?.type === 'TSTypeReference' ? type.typeName : type?.type === 'GenericTypeAnnotation' && type.id;
  return name ? walk.table.derive('typed', valueOfTypeName(walk, name)) : undefined;
}

/** The members that an interface, or an alias of an object type, lists itself. */
export function memberNamesOf(node: t.Node): string[] {
  if (node.type === 'TSTypeAliasDeclaration') return memberNamesOf(node.typeAnnotation);
  const members =
    node.type === 'TSInterfaceDeclaration' ? node.body.body : node.type === 'TSTypeLiteral' && node.members;
  return (members || []).flatMap((it) => ('key' in it ? (keyName(it.key, it.computed) ?? []) : []));
}
