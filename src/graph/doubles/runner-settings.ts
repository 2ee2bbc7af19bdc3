import type * as t from '@babel/types';
import { isCall, keyName, lastName, startOf, stringOf } from '../../project/syntax';
import { ConfigCode, parseYaml, childNodesOf } from '../../project/config-code';
import { memoise } from '../../project/helpers/memoise';

/** An entry of `moduleNameMapper` or `alias`. `to` holds the strings that its target is made of. */
export interface Redirect {
  from: string | RegExp;
  to: string[];
}

/** Data is valid as an expression, so every kind of config can be read as a tree. */
function codeOf(path: string, text: string): ConfigCode {
  try {
    if (/\.ya?ml$/.test(path)) return new ConfigCode(path, `(${JSON.stringify(parseYaml(text))})`);
    return new ConfigCode(path, /\.jsonc?$/.test(path) ? `(${text}\n)` : text);
  } catch {
    // The runner cannot read it either, so it changes no test.
    return new ConfigCode(path, '');
  }
}

/** The settings in a test runner's config file, by name and at any depth. */
export class RunnerSettings {
  private readonly code: ConfigCode;

  constructor(path: string, text: string) {
    this.code = codeOf(path, text);
  }

  isOn(name: string): boolean {
    return this.valuesOf(name).some((it) => it.type !== 'BooleanLiteral' || it.value);
  }

  strings(name: string): string[] {
    return this.valuesOf(name).flatMap((it) => this.stringsIn(it));
  }

  /** Undefined if some are computed, other than by one of `helpers`. */
  redirects(name: string, helpers: readonly string[]): Redirect[] | undefined {
    const found = this.valuesOf(name).flatMap((it) =>
      this.code.follow(it, (value) => this.redirectsIn(value, helpers)),
    );
    return found.every((it) => it !== undefined) ? found : undefined;
  }

  /** In the order of the text, as the first entry that matches wins. */
  private readonly valuesOf = memoise((name: string): t.Node[] => {
    const values = this.code.nodes.flatMap((node) => {
      if (node.type === 'ObjectProperty') return keyName(node.key, node.computed) === name ? node.value : [];
      return node.type === 'AssignmentExpression' && lastName(node.left) === name ? node.right : [];
    });
    return values.sort((a, b) => startOf(a) - startOf(b));
  });

  private stringsIn(written: t.Node): string[] {
    return this.code.follow(written, (node) => {
      const text = node.type === 'TemplateElement' ? node.value.cooked : stringOf(node);
      if (text !== undefined) return [text];
      return (isCall(node) ? node.arguments : childNodesOf(node)).flatMap((it) => this.stringsIn(it));
    });
  }

  /** The two sides of `a ? b : c` count as computed: an entry of one would hide those of the other. */
  private redirectsIn(node: t.Node, helpers: readonly string[]): (Redirect | undefined)[] {
    const inside = (inner: t.Node | null): (Redirect | undefined)[] =>
      inner ? this.code.follow(inner, (value) => this.redirectsIn(value, helpers)) : [undefined];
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
