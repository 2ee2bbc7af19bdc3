import { posix } from 'node:path';
import type * as t from '@babel/types';
import { unlessThrown } from '../helpers/unless-thrown';
import { reachable, sole } from '../helpers/collections';
import { parseSource } from '../parse';
import { forEachChild, isCall, isMember, keyName, lastName, someNode, startOf, unwrap } from '../syntax';
import { UNKNOWN_SETTING, valuesInside, type ConfigMember, type ConfigText, type ConfigValue } from './config-value';

/** These give their arguments as one path. */
const PATH_FUNCTIONS = /^(join|resolve|fileURLToPath|normalize|slash)$/;
/** Conditions multiply the values that a text may have. */
const MAX_ALTERNATIVES = 16;
const OWN_FOLDER: ConfigText = { kind: 'text', value: '.', isFromOwnFolder: true };

/**
 * Works out the values in a config that is written as code, without running it. Literals, variables, conditions and
 * paths built from `__dirname` are followed. Everything else is unknown.
 */
export class ConfigCode {
  readonly program: t.Program;
  /** Every node, outermost first. */
  private readonly nodes: t.Node[];
  /** What each name is declared with. Of several variables with one name, the outermost counts. */
  private readonly variables = new Map<string, t.Node>();
  /** Names that may hold something else too, as they are assigned to, have a member assigned, or are declared twice. */
  private readonly unsettled = new Set<string>();
  private readonly values = new Map<t.Node, ConfigValue>();

  constructor(path: string, text: string) {
    this.program = parseSource(path, text).program;
    this.nodes = [this.program];
    for (const node of this.nodes) {
      forEachChild(node, (child) => this.nodes.push(child));
      if (node.type === 'AssignmentExpression') this.unsettled.add(keysOf(node.left)[0] ?? '');
      if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || !node.init) continue;
      if (this.variables.has(node.id.name)) this.unsettled.add(node.id.name);
      else this.variables.set(node.id.name, node.init);
    }
  }

  /**
   * A list of the file's objects wherever they stand: exported, returned or passed to a function.
   * `config.entry = x` counts as `{ config: { entry: x } }`.
   */
  allSettings(): ConfigValue {
    const holders = this.nodes.filter((it) => it.type === 'ObjectExpression' || it.type === 'AssignmentExpression');
    const members: ConfigMember[] = [];
    const listed = new Set<ConfigValue>();
    for (const node of holders.sort(byPlace)) {
      let value = this.valueOf(node);
      for (const key of node.type === 'AssignmentExpression' ? keysOf(node.left).reverse() : [])
        value = { kind: 'object', members: [{ key, value }] };
      if (listed.has(value)) continue;
      for (const inner of reachable([value], valuesInside)) listed.add(inner);
      members.push({ key: String(members.length), value });
    }
    return { kind: 'list', members };
  }

  valueOf(node: t.Node | null | undefined): ConfigValue {
    if (!node) return UNKNOWN_SETTING;
    if (!this.values.has(node)) {
      // This is what a value finds if it refers to itself.
      this.values.set(node, UNKNOWN_SETTING);
      this.values.set(node, this.evaluate(unwrap(node)) ?? this.unknown(unwrap(node)));
    }
    return this.values.get(node) ?? UNKNOWN_SETTING;
  }

  private evaluate(node: t.Node): ConfigValue | undefined {
    switch (node.type) {
      case 'StringLiteral':
        return { kind: 'text', value: node.value };
      case 'TemplateElement':
        return { kind: 'text', value: node.value.cooked ?? node.value.raw };
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return { kind: 'literal', value: node.value };
      case 'RegExpLiteral':
        return { kind: 'literal', value: unlessThrown(() => new RegExp(node.pattern)) };
      case 'ObjectExpression':
        return { kind: 'object', members: node.properties.map((it) => this.memberOf(it)) };
      case 'ArrayExpression':
        return { kind: 'list', members: node.elements.map((it, at) => this.memberOf(it, String(at))) };
      case 'ConditionalExpression':
        return { kind: 'either', options: [this.valueOf(node.consequent), this.valueOf(node.alternate)] };
      case 'LogicalExpression':
        return { kind: 'either', options: [this.valueOf(node.left), this.valueOf(node.right)] };
      case 'AssignmentExpression':
        return this.valueOf(node.right);
      case 'Identifier':
        // An ES module declares `__dirname` itself, and means the same by it.
        return node.name === '__dirname' ? OWN_FOLDER : this.variable(node.name);
      case 'MemberExpression':
        if (node.object.type === 'MetaProperty' && lastName(node) === 'dirname') return OWN_FOLDER;
        return lastName(node) === 'pathname' ? this.joined([node.object], '') : undefined;
      case 'BinaryExpression':
        return node.operator === '+' ? this.joined([node.left, node.right], '') : undefined;
      case 'TemplateLiteral':
        return this.joined([...node.quasis, ...node.expressions].sort(byPlace), '');
      case 'NewExpression': {
        const isOwnUrl = lastName(node.callee) === 'URL' && node.arguments.length === 2;
        return isOwnUrl ? this.joined(node.arguments.slice(0, 1), '/', OWN_FOLDER) : undefined;
      }
      case 'CallExpression': {
        const name = lastName(node.callee) ?? '';
        if (name === 'cwd') return { kind: 'text', value: '.' };
        // `dirname(fileURLToPath(import.meta.url))` is how an ES module spells `__dirname`.
        if (name === 'dirname') return someNode(node, isOwnFile) ? OWN_FOLDER : undefined;
        return PATH_FUNCTIONS.test(name) ? this.joined(node.arguments, '/') : undefined;
      }
      default:
        return undefined;
    }
  }

  private unknown(node: t.Node): ConfigValue {
    const parts: t.Node[] = [];
    if (isCall(node)) parts.push(...node.arguments);
    else if (!('body' in node)) forEachChild(node, (child) => parts.push(child));
    return { kind: 'unknown', node, parts: parts.map((it) => this.valueOf(it)) };
  }

  private variable(name: string): ConfigValue | undefined {
    if (!this.variables.has(name)) return undefined;
    const value = this.valueOf(this.variables.get(name));
    return this.unsettled.has(name) ? { kind: 'either', options: [value, UNKNOWN_SETTING] } : value;
  }

  private memberOf(node: t.Node | null, position?: string): ConfigMember {
    if (node?.type === 'SpreadElement') return { key: undefined, value: this.valueOf(node.argument), isSpread: true };
    const key = node && 'key' in node && 'computed' in node ? keyName(node.key, node.computed) : position;
    return { key: key ?? undefined, value: this.valueOf(node?.type === 'ObjectProperty' ? node.value : node) };
  }

  /** Each text that the pieces may make. Undefined if they make none that is known. */
  private joined(pieces: readonly t.Node[], separator: string, start?: ConfigValue): ConfigValue | undefined {
    const [first, ...rest] = [...(start ? [start] : []), ...pieces.map((it) => this.valueOf(it))];
    let options = optionsOf(first ?? UNKNOWN_SETTING);
    for (const piece of rest) {
      options = options.flatMap((head) => optionsOf(piece).map((tail) => concatenated(head, separator, tail)));
      if (options.length > MAX_ALTERNATIVES) options = [...options.slice(0, MAX_ALTERNATIVES), UNKNOWN_SETTING];
    }
    if (!options.some(({ kind }) => kind === 'text')) return undefined;
    return sole(options) ?? { kind: 'either', options };
  }
}

const byPlace = (a: t.Node, b: t.Node): number => startOf(a) - startOf(b);

const isOwnFile = (node: t.Node): boolean => node.type === 'MetaProperty' || lastName(node) === '__filename';

const optionsOf = (value: ConfigValue): ConfigValue[] =>
  value.kind === 'either' ? value.options.flatMap(optionsOf) : [value];

function concatenated(head: ConfigValue, separator: string, tail: ConfigValue): ConfigValue {
  if (head.kind !== 'text' || tail.kind !== 'text') return UNKNOWN_SETTING;
  // A template that opens with `${__dirname}` has an empty text before it.
  if (head.value === '') return tail;
  const value = head.value + separator + tail.value;
  return { ...head, value: head.isFromOwnFolder ? posix.normalize(value) : value };
}

/** `a`, `b` and `c` for `a.b.c`. */
function keysOf(target: t.Node): (string | undefined)[] {
  return [...(isMember(target) ? keysOf(unwrap(target.object)) : []), lastName(target)];
}
