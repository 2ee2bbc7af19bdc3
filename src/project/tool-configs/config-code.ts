import { posix } from 'node:path';
import type * as t from '@babel/types';
import { unlessThrown } from '../helpers/unless-thrown';
import { reachable, sole } from '../helpers/collections';
import { parseSource } from '../parse';
import {
  forEachChild,
  isCall,
  isInlineFunction,
  isMember,
  keyName,
  lastName,
  soleResult,
  someNode,
  startOf,
  stringOf,
  unwrap,
} from '../syntax';
import { UNKNOWN_SETTING, valuesInside, type ConfigMember, type ConfigText, type ConfigValue } from './config-value';

/** These give their arguments as one path. */
const PATH_FUNCTIONS = /^(join|resolve|fileURLToPath|pathToFileURL|normalize(Path)?|slash)$/;
/** Conditions multiply the values that a text may have. */
const MAX_ALTERNATIVES = 16;
const OWN_FOLDER: ConfigText = { kind: 'text', value: '.', isFromOwnFolder: true };
const WORKING_FOLDER: ConfigText = { kind: 'text', value: '.' };

/** The top level, or one call of a helper. */
interface Frame {
  parameters: Map<string, ConfigValue>;
  values: Map<t.Node, ConfigValue>;
}

/**
 * Works out the values in a config that is written as code, without running it. Literals, variables, conditions, paths
 * built from `__dirname`, and the file's own helpers for such paths are followed. Everything else is unknown.
 */
export class ConfigCode {
  readonly program: t.Program;
  /** Every node, outermost first. */
  private readonly nodes: t.Node[];
  /** What each name is declared with. Of several variables with one name, the outermost counts. */
  private readonly variables = new Map<string, t.Node>();
  /** Names that may hold something else too, as they are assigned to, have a member assigned, or are declared twice. */
  private readonly unsettled = new Set<string>();
  private readonly topLevel: Frame = { parameters: new Map(), values: new Map() };
  private frame = this.topLevel;
  private readonly runningHelpers = new Set<t.Node>();

  constructor(path: string, text: string) {
    this.program = parseSource(path, text).program;
    this.nodes = [this.program];
    for (const node of this.nodes) {
      forEachChild(node, (child) => this.nodes.push(child));
      if (node.type === 'AssignmentExpression') this.unsettled.add(keysOf(node.left)[0] ?? '');
      if (node.type === 'VariableDeclarator' && node.init) this.declare(node.id, node.init);
      if (node.type === 'FunctionDeclaration' && node.id) this.declare(node.id, node);
    }
  }

  private declare(id: t.Node, value: t.Node): void {
    if (id.type !== 'Identifier') return;
    if (this.variables.has(id.name)) this.unsettled.add(id.name);
    else this.variables.set(id.name, value);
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
    const { values } = this.frame;
    if (!values.has(node)) {
      // This is what a value finds if it refers to itself.
      values.set(node, UNKNOWN_SETTING);
      values.set(node, this.evaluate(unwrap(node)) ?? this.unknown(unwrap(node)));
    }
    return values.get(node) ?? UNKNOWN_SETTING;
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
      case 'LogicalExpression': {
        const [left, right] = [this.valueOf(node.left), this.valueOf(node.right)];
        // An object always passes the test, as in `aliases || {}`.
        if ('members' in left) return node.operator === '&&' ? right : left;
        return { kind: 'either', options: [left, right] };
      }
      case 'AssignmentExpression':
        return this.valueOf(node.right);
      case 'Identifier':
        // An ES module declares `__dirname` itself, and means the same by it.
        return node.name === '__dirname' ? OWN_FOLDER : this.variable(node.name);
      case 'MemberExpression':
        if (node.object.type === 'MetaProperty' && lastName(node) === 'dirname') return OWN_FOLDER;
        if (keysOf(node).join('.') === 'process.env.PWD') return WORKING_FOLDER;
        if (lastName(node) === 'sep') return { kind: 'text', value: '/' };
        return /^(pathname|href)$/.test(lastName(node) ?? '') ? this.joined([node.object], '') : undefined;
      case 'BinaryExpression':
        return node.operator === '+' ? this.joined([node.left, node.right], '') : undefined;
      case 'TemplateLiteral':
        return this.joined([...node.quasis, ...node.expressions].sort(byPlace), '');
      case 'NewExpression': {
        const isOwnUrl = lastName(node.callee) === 'URL' && node.arguments.length === 2;
        const url = isOwnUrl ? this.joined(node.arguments.slice(0, 1), '/', OWN_FOLDER) : undefined;
        // The URL of `.` or `..` ends in a slash, and text may be added right after it.
        return url?.kind === 'text' && /(^|\/)\.\.?$/.test(url.value) ? { ...url, value: `${url.value}/` } : url;
      }
      case 'CallExpression': {
        const name = lastName(node.callee) ?? '';
        const helper = node.callee.type === 'Identifier' ? this.variables.get(name) : undefined;
        if (helper?.type === 'FunctionDeclaration' || isInlineFunction(helper))
          return this.unsettled.has(name) ? undefined : this.textFrom(helper, node.arguments);
        if (name === 'cwd' || (name === 'resolve' && node.arguments.length === 0)) return WORKING_FOLDER;
        if (isMember(node.callee) && keepsPath(node)) return this.joined([node.callee.object], '');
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
    if (this.frame.parameters.has(name) || !this.variables.has(name)) return this.frame.parameters.get(name);
    const value = this.valueIn(this.topLevel, this.variables.get(name));
    return this.unsettled.has(name) ? { kind: 'either', options: [value, UNKNOWN_SETTING] } : value;
  }

  /** What `r('src')` gives after `const r = (folder) => resolve(__dirname, folder)`. */
  private textFrom(helper: t.Function, given: readonly t.Node[]): ConfigValue | undefined {
    if (helper.async || helper.generator || this.runningHelpers.has(helper)) return undefined;
    const values = this.valuesOf(given);
    const parameters: Frame['parameters'] = new Map();
    for (const [position, parameter] of helper.params.entries()) {
      const rest = values.slice(position).map((value, at) => ({ key: String(at), value }));
      if (parameter.type === 'Identifier') parameters.set(parameter.name, values[position] ?? UNKNOWN_SETTING);
      else if (parameter.type === 'RestElement' && parameter.argument.type === 'Identifier')
        parameters.set(parameter.argument.name, { kind: 'list', members: rest });
      else return undefined;
    }
    this.runningHelpers.add(helper);
    const result = this.valueIn({ parameters, values: new Map() }, soleResult(helper));
    this.runningHelpers.delete(helper);
    return result.kind === 'text' ? result : undefined;
  }

  private valueIn(frame: Frame, node: t.Node | undefined): ConfigValue {
    const outer = this.frame;
    this.frame = frame;
    const value = this.valueOf(node);
    this.frame = outer;
    return value;
  }

  /** The arguments of a call. Nothing is known of those after a spread of unknown length. */
  private valuesOf(given: readonly t.Node[]): ConfigValue[] {
    const values: ConfigValue[] = [];
    for (const node of given) {
      const value = this.valueOf(node.type === 'SpreadElement' ? node.argument : node);
      if (node.type !== 'SpreadElement') values.push(value);
      else if (value.kind === 'list' && !value.members.some((it) => it.isSpread)) values.push(...valuesInside(value));
      else return [...values, UNKNOWN_SETTING];
    }
    return values;
  }

  private memberOf(node: t.Node | null, position?: string): ConfigMember {
    if (node?.type === 'SpreadElement') return { key: undefined, value: this.valueOf(node.argument), isSpread: true };
    const key = node && 'key' in node && 'computed' in node ? keyName(node.key, node.computed) : position;
    return { key: key ?? undefined, value: this.valueOf(node?.type === 'ObjectProperty' ? node.value : node) };
  }

  /** Each text that the pieces may make. Undefined if they make none that is known. */
  private joined(pieces: readonly t.Node[], separator: string, start?: ConfigValue): ConfigValue | undefined {
    const [first, ...rest] = [...(start ? [start] : []), ...this.valuesOf(pieces)];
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

/** `.toString()`, and `.replace(/\\/g, '/')`, which only matters on Windows. */
function keepsPath({ callee, arguments: [from, to] }: t.CallExpression): boolean {
  if (!/^replace(All)?$/.test(lastName(callee) ?? '')) return lastName(callee) === 'toString' && !from;
  const findsBackslash = from?.type === 'RegExpLiteral' ? /^\\\\\+?$/.test(from.pattern) : stringOf(from) === '\\';
  return findsBackslash && stringOf(to) === '/';
}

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
