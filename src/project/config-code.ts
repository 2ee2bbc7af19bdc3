import type * as t from '@babel/types';
import { parseSource } from './parse';

const isNode = (value: unknown): value is t.Node => typeof value === 'object' && value !== null && 'type' in value;
export const childNodesOf = (node: t.Node): t.Node[] => Object.values(node).flat().filter(isNode);

/** A tag of the tool's own, such as CloudFormation's `!Ref`, is only a warning. Throws for damaged text. */
export function parseYaml(text: string): unknown {
  return (require('yaml') as typeof import('yaml')).parse(text, { logLevel: 'silent', merge: true, uniqueKeys: false });
}

/** Another tool's config, written as code. It is read, never run. */
export class ConfigCode {
  readonly program: t.Program;
  /** Every node, outermost first. */
  readonly nodes: t.Node[];
  /** Of several variables with one name, the outermost. */
  private readonly variables = new Map<string, t.Node>();
  /** The values that are being read, so that one which refers to itself ends. */
  private readonly following = new Set<t.Node>();

  constructor(path: string, text: string) {
    this.program = parseSource(path, text).program;
    this.nodes = [this.program];
    for (const node of this.nodes) {
      this.nodes.push(...childNodesOf(node));
      if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init) {
        if (!this.variables.has(node.id.name)) this.variables.set(node.id.name, node.init);
      }
    }
  }

  get isInVariable(): boolean {
    return this.following.size > 0;
  }

  /** Hands `read` the expression behind variables and type assertions. A name that leads nowhere is handed on as it is. */
  follow<Result>(node: t.Node, read: (value: t.Node) => Result): Result {
    if (node.type.startsWith('TS') && 'expression' in node && isNode(node.expression))
      return this.follow(node.expression, read);
    // An ES module declares `__dirname` itself, and means the same by it.
    const isVariable = node.type === 'Identifier' && node.name !== '__dirname';
    const value = isVariable ? this.variables.get(node.name) : undefined;
    if (!value || this.following.has(value)) return read(node);
    this.following.add(value);
    const result = this.follow(value, read);
    this.following.delete(value);
    return result;
  }

  /** The same for each expression that the node may give: both sides of a condition, and what a spread takes apart. */
  followAll<Result>(node: t.Node, read: (value: t.Node) => Result[]): Result[] {
    return this.follow(
      node,
      (value) => alternativesOf(value)?.flatMap((it) => this.followAll(it, read)) ?? read(value),
    );
  }
}

function alternativesOf(node: t.Node): t.Node[] | undefined {
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
  if (node.type === 'LogicalExpression') return [node.left, node.right];
  return node.type === 'SpreadElement' ? [node.argument] : undefined;
}
