import type * as t from '@babel/types';
import { parseSource } from '../../project/parse';
import { forEachChild, isCall, keyName, lastName, stringOf, unwrap } from '../../facts/syntax';
import { append } from '../../project/helpers/collections';

/** An entry of `moduleNameMapper` or `alias`. `to` holds the strings that its target is made of. */
export interface Redirect {
  from: string | RegExp;
  to: string[];
}

const MAX_DEPTH = 10;

/** Data is valid as an expression, so every kind of config can be read as a tree. */
function asSource(path: string, text: string): string {
  if (/\.jsonc?$/.test(path)) return `(${text}\n)`;
  if (!/\.ya?ml$/.test(path)) return text;
  const yaml = require('yaml') as typeof import('yaml');
  return `(${JSON.stringify(yaml.parse(text, { logLevel: 'silent' }))})`;
}

/** The settings in a test runner's config file, by name and at any depth. The file is read, never run. */
export class RunnerSettings {
  private readonly settings = new Map<string, t.Node[]>();
  private readonly constants = new Map<string, t.Node>();

  constructor(path: string, text: string) {
    try {
      this.collect(parseSource(path, asSource(path, text)).program);
    } catch {
      // The runner cannot read it either, so it changes no test.
    }
  }

  isOn(name: string): boolean {
    return this.valuesOf(name).some((it) => it.type !== 'BooleanLiteral' || it.value);
  }

  strings(name: string): string[] {
    return this.valuesOf(name).flatMap((it) => this.stringsIn(it));
  }

  /** Undefined if some are computed, other than by one of `helpers`. */
  redirects(name: string, helpers: readonly string[]): Redirect[] | undefined {
    const found = this.valuesOf(name).flatMap((it) => this.redirectsIn(it, helpers, 0));
    return found.every((it) => it !== undefined) ? found : undefined;
  }

  private valuesOf(name: string): t.Node[] {
    return this.settings.get(name) ?? [];
  }

  private collect(node: t.Node): void {
    if (node.type === 'ObjectProperty') append(this.settings, keyName(node.key, node.computed) ?? '', node.value);
    else if (node.type === 'AssignmentExpression') append(this.settings, lastName(node.left) ?? '', node.right);
    else if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init)
      this.constants.set(node.id.name, node.init);
    forEachChild(node, (child) => this.collect(child));
  }

  private stringsIn(node: t.Node, depth = 0): string[] {
    const text = node.type === 'TemplateElement' ? node.value.cooked : stringOf(node);
    if (text !== undefined) return [text];
    const constant = node.type === 'Identifier' && depth < MAX_DEPTH ? this.constants.get(node.name) : undefined;
    if (constant) return this.stringsIn(constant, depth + 1);
    if (isCall(node)) return node.arguments.flatMap((it) => this.stringsIn(it, depth));
    const found: string[] = [];
    forEachChild(node, (child) => found.push(...this.stringsIn(child, depth)));
    return found;
  }

  private redirectsIn(wrapped: t.Node, helpers: readonly string[], depth: number): (Redirect | undefined)[] {
    const node = unwrap(wrapped);
    const inside = (inner: t.Node | null | undefined): (Redirect | undefined)[] =>
      inner && depth < MAX_DEPTH ? this.redirectsIn(inner, helpers, depth + 1) : [undefined];
    if (node.type === 'Identifier') return inside(this.constants.get(node.name));
    if (node.type === 'SpreadElement') return inside(node.argument);
    if (node.type === 'ArrayExpression') return node.elements.flatMap(inside);
    if (node.type === 'LogicalExpression') return [node.left, node.right].flatMap(inside);
    if (isCall(node)) return helpers.includes(lastName(node.callee) ?? '') ? [] : [undefined];
    if (node.type !== 'ObjectExpression') return [undefined];
    const valueOf = (name: string): t.Node | undefined =>
      node.properties.flatMap((it) =>
        it.type === 'ObjectProperty' && keyName(it.key, false) === name ? it.value : [],
      )[0];
    const [find, replacement] = [valueOf('find'), valueOf('replacement')];
    if (find && replacement) return [this.redirect(patternOf(find) ?? stringOf(find), replacement)];
    return node.properties.flatMap((it) =>
      it.type === 'ObjectProperty' ? this.redirect(keyName(it.key, it.computed), it.value) : inside(it),
    );
  }

  private redirect(from: string | RegExp | null | undefined, target: t.Node): Redirect | undefined {
    // Of several targets, the first that exists is taken.
    const first = target.type === 'ArrayExpression' ? (target.elements[0] ?? target) : target;
    return from ? { from, to: this.stringsIn(first) } : undefined;
  }
}

const patternOf = (node: t.Node): RegExp | undefined =>
  node.type === 'RegExpLiteral' ? compiled(node.pattern) : undefined;

export function compiled(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern);
  } catch {
    return undefined;
  }
}
