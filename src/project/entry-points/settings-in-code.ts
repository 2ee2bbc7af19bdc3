import type * as t from '@babel/types';
import { joinPath, parentOf } from '../paths';
import type { Setting } from './config-settings';
import { parseSource } from '../parse';

type Text = Omit<Setting, 'keys'>;

const JOINS_PATHS = /^(join|resolve)$/;
const KEEPS_PATH = /^(fileURLToPath|normalize|slash)$/;
/** Conditions multiply the values that a setting may have. */
const MAX_ALTERNATIVES = 16;

/**
 * The strings under the keys of every object in a file, wherever the object stands: exported, returned or passed to a
 * function. Variables and paths built from `__dirname` are followed. Whatever else is computed is left out.
 */
export function settingsInCode(file: string, text: string): Setting[] {
  return new SettingsReader(file, parseSource(file, text).program).settings;
}

const isNode = (value: unknown): value is t.Node => typeof value === 'object' && value !== null && 'type' in value;
const childrenOf = (node: t.Node): t.Node[] => Object.values(node).flat().filter(isNode);

function lastName(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'MemberExpression' ? lastName(node.property) : undefined;
}

class SettingsReader {
  readonly settings: Setting[] = [];
  private readonly variables = new Map<string, t.Node>();
  /** The variables that are being read, so that one which refers to itself ends. */
  private readonly following = new Set<string>();

  constructor(
    private readonly file: string,
    program: t.Program,
  ) {
    const nodes: t.Node[] = [program];
    for (const node of nodes) {
      nodes.push(...childrenOf(node));
      if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init) {
        if (!this.variables.has(node.id.name)) this.variables.set(node.id.name, node.init);
      }
    }
    this.findObjects(program);
  }

  /** Each outermost object gets a first key of its own, so that the settings of two are never taken for neighbours. */
  private findObjects(node: t.Node): void {
    if (node.type === 'ObjectExpression') this.read(node, [`@${node.start}`]);
    else for (const child of childrenOf(node)) this.findObjects(child);
  }

  private read(node: t.Node, keys: readonly string[]): void {
    const alternatives = alternativesOf(node);
    if (alternatives) {
      for (const alternative of alternatives) this.read(alternative, keys);
    } else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) {
        if (property.type === 'SpreadElement') this.read(property.argument, keys);
        else if (property.type === 'ObjectMethod') this.findObjects(property.body);
        else this.read(property.value, [...keys, lastName(property.key) ?? '']);
      }
    } else if (node.type === 'ArrayExpression') {
      node.elements.forEach((element, at) => element && this.read(element, [...keys, String(at)]));
    } else if (node.type === 'Identifier' && node.name !== '__dirname') {
      this.follow(node.name, (value) => this.read(value, keys));
    } else {
      const texts = this.textsOf(node);
      this.settings.push(...texts.map((text) => ({ keys, ...text })));
      if (texts.length === 0 && this.following.size === 0) this.findObjects(node);
    }
  }

  private follow<Result>(name: string, use: (value: t.Node) => Result): Result | undefined {
    const value = this.variables.get(name);
    if (!value || this.following.has(name)) return undefined;
    this.following.add(name);
    const result = use(value);
    this.following.delete(name);
    return result;
  }

  private textsOf(node: t.Node): Text[] {
    const alternatives = alternativesOf(node);
    if (alternatives) return alternatives.flatMap((it) => this.textsOf(it));
    const ownFolder: Text[] = [{ value: parentOf(this.file), isProjectPath: true }];
    switch (node.type) {
      case 'StringLiteral':
        return [{ value: node.value }];
      case 'Identifier':
        return node.name === '__dirname' ? ownFolder : (this.follow(node.name, (it) => this.textsOf(it)) ?? []);
      case 'MemberExpression':
        if (node.object.type === 'MetaProperty') return lastName(node) === 'dirname' ? ownFolder : [];
        return lastName(node) === 'pathname' ? this.textsOf(node.object) : [];
      case 'BinaryExpression':
        return node.operator === '+' ? combine([this.textsOf(node.left), this.textsOf(node.right)], '') : [];
      case 'TemplateLiteral': {
        const parts = node.quasis.flatMap(({ value }, at): Text[][] => {
          const expression = node.expressions[at];
          return [...(value.raw ? [[{ value: value.raw }]] : []), ...(expression ? [this.textsOf(expression)] : [])];
        });
        return combine(parts, '');
      }
      case 'NewExpression': {
        const [relative] = node.arguments;
        const isOwnUrl = lastName(node.callee) === 'URL' && relative && node.arguments.length === 2;
        return isOwnUrl ? combine([ownFolder, this.textsOf(relative)], '/') : [];
      }
      case 'CallExpression': {
        const name = lastName(node.callee) ?? '';
        if (name === 'cwd') return [{ value: '.' }];
        // `dirname(fileURLToPath(import.meta.url))` is how an ES module spells `__dirname`.
        if (name === 'dirname') return node.arguments.some(isOwnFile) ? ownFolder : [];
        if (!JOINS_PATHS.test(name) && !KEEPS_PATH.test(name)) return [];
        return combine(
          node.arguments.map((it) => this.textsOf(it)),
          '/',
        );
      }
      default:
        return [];
    }
  }
}

function isOwnFile(node: t.Node): boolean {
  return node.type === 'MetaProperty' || lastName(node) === '__filename' || childrenOf(node).some(isOwnFile);
}

/** The expressions of which this one gives one as it is. */
function alternativesOf(node: t.Node): t.Node[] | undefined {
  switch (node.type) {
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'SpreadElement':
      return [node.argument];
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
      return [node.expression];
    default:
      return undefined;
  }
}

function combine([first = [], ...rest]: readonly Text[][], separator: string): Text[] {
  const append = (head: Text, tail: Text): Text => {
    const value = `${head.value}${separator}${tail.value}`;
    return { ...head, value: head.isProjectPath ? joinPath('.', value) : value };
  };
  return rest.reduce(
    (heads, tails) => heads.flatMap((head) => tails.map((tail) => append(head, tail))).slice(0, MAX_ALTERNATIVES),
    first,
  );
}
