import type * as t from '@babel/types';
import { ConfigCode, childNodesOf } from '../config-code';
import { joinPath, parentOf } from '../paths';
import type { Setting } from './config-settings';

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
  const code = new ConfigCode(file, text);
  return new SettingsReader(file, code).inObjectsOf(code.program);
}

function lastName(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'StringLiteral') return node.value;
  return node.type === 'MemberExpression' ? lastName(node.property) : undefined;
}

class SettingsReader {
  constructor(
    private readonly file: string,
    private readonly code: ConfigCode,
  ) {}

  /** Each outermost object gets a first key of its own, so that the settings of two are never taken for neighbours. */
  inObjectsOf(node: t.Node): Setting[] {
    if (node.type === 'ObjectExpression') return this.read(node, [`@${node.start}`]);
    return childNodesOf(node).flatMap((it) => this.inObjectsOf(it));
  }

  private read(written: t.Node, keys: readonly string[]): Setting[] {
    return this.code.followAll(written, (node) => {
      if (node.type === 'ArrayExpression')
        return node.elements.flatMap((element, at) => (element ? this.read(element, [...keys, String(at)]) : []));
      if (node.type === 'ObjectExpression') return node.properties.flatMap((it) => this.inMember(it, keys));
      const found = this.textsOfValue(node).map((text) => ({ keys, ...text }));
      return found.length > 0 || this.code.isInVariable ? found : this.inObjectsOf(node);
    });
  }

  private inMember(member: t.ObjectExpression['properties'][number], keys: readonly string[]): Setting[] {
    if (member.type === 'SpreadElement') return this.read(member, keys);
    if (member.type === 'ObjectMethod') return this.inObjectsOf(member.body);
    return this.read(member.value, [...keys, lastName(member.key) ?? '']);
  }

  private textsOf(node: t.Node): Text[] {
    return this.code.followAll(node, (value) => this.textsOfValue(value));
  }

  private textsOfValue(node: t.Node): Text[] {
    const ownFolder: Text[] = [{ value: parentOf(this.file), isProjectPath: true }];
    switch (node.type) {
      case 'StringLiteral':
        return [{ value: node.value }];
      case 'Identifier':
        return node.name === '__dirname' ? ownFolder : [];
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
  return node.type === 'MetaProperty' || lastName(node) === '__filename' || childNodesOf(node).some(isOwnFile);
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
