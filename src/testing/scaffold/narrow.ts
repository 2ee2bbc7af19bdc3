// The compiler accepts no object with a few members where a whole class is asked for. So the class asks for less:
// `constructor(private mailer: Pick<Mailer, 'send'>)`.
import { ts } from 'ts-morph';
import { valueAt } from '../../facts/values';
import type { Graph } from '../../graph/graph';
import type { ClassNode, Module } from '../../graph/types';
import { obtain } from '../../project/helpers/collections';
import { endOf } from '../../project/syntax';
import { UserError } from '../../project/user-error';
import { changedClass, NO_CHANGE, type Change } from '../../source/change';
import { dialectOfFile } from '../../source/dialect';
import { EditBuffer, insertion, type TextEdit } from '../../source/edit-buffer';
import { startWithComments } from '../../source/lines';
import { Names, upperFirst } from '../../source/names';
import { parsedFile } from '../../source/parsed-files';
import type { SourceModule } from '../../source/source-module';
import { stringLiteral, type Style } from '../../source/style';
import { endOfParameters, isHidden, isHiddenSymbol, isOptionalSymbol, membersOf, spanOfNode } from '../../types/nodes';
import { Programs } from '../../types/programs';
import type { DependencyUse } from './dependency-use';
import { usesOfArguments } from './uses';

/** Edits types so that they hold only the members that are used. Each method gives nothing where it cannot. */
class Narrower {
  /** The names of the types that are too long to write in place, by their declaration's right side. */
  readonly aliases = new Map<string, string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    readonly style: Style,
    /** Undefined where a type may mention the class's type parameters, and so cannot stand outside it. */
    private readonly aliasFor: ((type: string) => string) | undefined,
  ) {}

  declaration(node: ts.ParameterDeclaration | ts.PropertyDeclaration, use: DependencyUse): TextEdit[] {
    if (node.type) return this.written(node.type, use);
    const { initializer: value } = node;
    if (!value || !ts.isIdentifier(node.name)) return [];
    if (!ts.isArrowFunction(value)) return this.annotation(node.name.end, value, use);
    if (!use.result || use.isHandedOn) return [];
    if (value.type) return this.written(value.type, use.result);
    const at = value.modifiers ? undefined : endOfParameters(value);
    return at && !ts.isBlock(value.body) ? this.annotation(at, value.body, use.result) : [];
  }

  private written(node: ts.TypeNode, use: DependencyUse | undefined): TextEdit[] {
    if (!use || use.isHandedOn || use.isRetyped) return [];
    if (ts.isFunctionTypeNode(node)) return this.written(node.type, use.result);
    if (ts.isParenthesizedTypeNode(node)) return this.written(node.type, use);
    if (ts.isUnionTypeNode(node)) return node.types.flatMap((it) => this.written(it, use));
    if (ts.isTypeLiteralNode(node))
      return node.members
        .filter(ts.isPropertySignature)
        .flatMap(({ name, type }) => (type ? this.written(type, use.members.get(name.getText())) : []));
    const [promised] =
      ts.isTypeReferenceNode(node) && node.typeName.getText() === 'Promise' ? (node.typeArguments ?? []) : [];
    if (promised) return this.written(promised, use);
    const keys = this.keysOf(this.checker.getTypeFromTypeNode(node), use);
    return keys ? [{ ...spanOfNode(node), text: this.pick(node.getText(), keys) }] : [];
  }

  /** For a type that was inferred from `new Mailer()` or from `mailer`. */
  private annotation(at: number, value: ts.Expression, use: DependencyUse): TextEdit[] {
    const type = this.checker.getTypeAtLocation(value);
    const keys = use.isHandedOn || use.isRetyped ? undefined : this.keysOf(type, use);
    const name = ts.isIdentifier(value) ? `typeof ${value.text}` : this.classBuiltBy(value, type);
    return keys && name ? [insertion(at, `: ${this.pick(name, keys)}`)] : [];
  }

  private pick(type: string, keys: readonly string[]): string {
    const { aliasFor } = this;
    const { width, indent, newline } = this.style;
    const union = keys.join(' | ');
    const inPlace = `Pick<${type}, ${union}>`;
    if (!aliasFor || inPlace.length <= width / 2) return inPlace;
    const lines = indent.length + union.length <= width ? [union] : keys.map((key) => `| ${key}`);
    const broken = ['Pick<', ...[`${type},`, ...lines].map((line) => indent + line), '>'].join(newline);
    return obtain(this.aliases, broken, () => aliasFor(type));
  }

  private classBuiltBy(value: ts.Expression, type: ts.Type): string | undefined {
    if (!ts.isNewExpression(value)) return undefined;
    const symbol = this.checker.getTypeAtLocation(value.expression).getSymbol();
    if (!symbol || symbol !== type.getSymbol()) return undefined;
    const name = value.expression.getText();
    if (value.typeArguments) return `${name}<${value.typeArguments.map((it) => it.getText()).join(', ')}>`;
    return type.isClass() && !type.typeParameters ? name : undefined;
  }

  /** The members to pick, unless an object with them is accepted as it is, or would not do for the class. */
  private keysOf(type: ts.Type, use: DependencyUse): string[] | undefined {
    const { checker } = this;
    const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !checker.isArrayLikeType(type);
    if (!isObject || use.members.size === 0 || use.result || use.isIterated) return undefined;
    // `static findAll<M>(this: ModelStatic<M>)` can be called only on the whole class.
    const needsWhole = (member: ts.Symbol): boolean =>
      isHiddenSymbol(member) ||
      membersOf(checker.getTypeOfSymbol(member)).some((it) =>
        it.getCallSignatures().some((call) => call.thisParameter),
      );
    const names = [...use.members.keys()];
    const canPick = names.map((name) => checker.getPropertyOfType(type, name)).every((it) => it && !needsWhole(it));
    const hasMore = checker.getPropertiesOfType(type).some((it) => !use.members.has(it.name) && !isOptionalSymbol(it));
    return canPick && hasMore ? names.map((name) => stringLiteral(name, this.style)) : undefined;
  }
}

/** Whether code outside the class may read the field, and so use more of what it holds. */
function mayBeReadElsewhere({ modules }: Graph, node: ClassNode, field: ts.Declaration, name: string): boolean {
  const isPrivate = isHidden(field, ts.ModifierFlags.Private);
  const reads = ({ facts: { values } }: Module): boolean =>
    values.some((it) => it.kind === 'member' && it.name === name && valueAt(values, it.of).kind !== 'this');
  return !isPrivate && (node.subclasses.length > 0 || [...modules.values()].some(reads));
}

/** They stand above the class, and are exported so that the test can name them. */
function aliasDeclarations(source: SourceModule, node: ClassNode, { aliases, style }: Narrower): TextEdit[] {
  const { body } = source.program;
  const statement = body.find((it) => endOf(it) >= node.facts.end);
  const keyword = body.some(({ type }) => type === 'TSExportAssignment') ? 'type' : 'export type';
  const lines = [...aliases].map(
    ([type, name]) => `${keyword} ${name} = ${type}${style.semicolon}${style.newline.repeat(2)}`,
  );
  return statement && lines.length > 0 ? [insertion(startWithComments(source, statement), lines.join(''))] : [];
}

/** Retypes the parameters of the class's own constructor, and the fields that hold them. No code changes. */
export function narrowParameters(graph: Graph, node: ClassNode): Change {
  const { project } = graph;
  const { path } = node.module;
  const source = parsedFile(project, path);
  const programs = new Programs(graph);
  const program = source.typescript ? programs.of(node.module) : undefined;
  const declaration = program && programs.declarationIn(program, node);
  if (!declaration) throw new UserError(`${path}: --narrow needs a top-level class that a tsconfig.json compiles`);
  if (node.facts.decorators.length > 0 || node.facts.lastDecoratedParameter !== undefined)
    throw new UserError(`${path}: a container may read the types of ${node.name}; use \`unnew extract-interface\``);

  const [own, overload] = declaration.members.filter(ts.isConstructorDeclaration);
  const parameters = own && !overload ? own.parameters : [];
  const { uses, fields } = usesOfArguments(graph, node, parameters.length);
  const holders = [...declaration.members.filter(ts.isPropertyDeclaration), ...parameters.filter((it) => it.modifiers)];
  for (const [name, use] of fields) {
    const holder = holders.find((it) => it.name.getText() === name);
    if (!holder || mayBeReadElsewhere(graph, node, holder, name)) use.isRetyped = true;
  }
  const style = dialectOfFile(project, source);
  const names = new Names(source.text.match(/[\w$]+/g) ?? []);
  const aliasFor = (type: string): string =>
    names.claim([], `Used${upperFirst(/([\w$]+)(<|$)/.exec(type)?.[1] ?? '')}`);
  const narrower = new Narrower(program.getTypeChecker(), style, declaration.typeParameters ? undefined : aliasFor);
  const inParameters = parameters.flatMap((it, index) => (uses[index] ? narrower.declaration(it, uses[index]) : []));
  const inFields = holders.filter(ts.isPropertyDeclaration).flatMap((it) => {
    const use = fields.get(it.name.getText());
    return use && it.type && inParameters.length > 0 ? narrower.declaration(it, use) : [];
  });
  const aliases = aliasDeclarations(source, node, narrower);
  const after = new EditBuffer(path, source.text).add([...aliases, ...inParameters, ...inFields]).toString();
  if (after === source.text) return NO_CHANGE;
  return { files: [{ path, before: project.read(path), after }], classes: [changedClass(node, [path])], notes: [] };
}
