import { ts } from 'ts-morph';
import { containedTypes, isHiddenSymbol, memberKey, membersOf, nodesUnder, objectFlagsOf } from '../../types/nodes';
import type { Flows, SlotRecord } from './flows';
import { SlotOrigins } from './origins';
import { isInferredSlot, slotsIn, type Slot } from './slots';
import type { Subject } from './subject';

const ASSIGNMENTS = new Set([
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
]);

/** Records what one program's files do with the instances they are given: which members they use, and where they pass them. */
export class Scan {
  private readonly origins: SlotOrigins;
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly subject: Subject,
    private readonly flows: Flows,
    private readonly placeOf: (node: ts.Node) => string,
  ) {
    this.origins = new SlotOrigins(subject);
    this.checker = subject.checker;
  }

  file(source: ts.SourceFile, wantsParameters: boolean): void {
    for (const node of nodesUnder(source, (it) => !ts.isTypeNode(it) && !ts.isImportDeclaration(it))) {
      if (ts.isParameter(node)) this.parameter(node, wantsParameters);
      else if (ts.isBindingElement(node)) this.destructured(node);
      else if (ts.isClassLike(node)) this.overrides(node);
      else if (ts.isExpression(node) && isValue(node)) this.expression(node);
    }
  }

  private records(slots: Slot[]): SlotRecord[] {
    return slots.map((slot) => this.flows.recordOf(slot, this.subject));
  }

  private link(from: Slot[], to: Slot[]): void {
    for (const source of this.records(from)) for (const target of this.records(to)) source.targets.add(target);
  }

  private keepClass(from: Slot[], node: ts.Node, why: string): void {
    for (const record of this.records(from)) record.needsClass ??= `${this.placeOf(node)} ${why}`;
  }

  private use(from: Slot[], node: ts.Node, member: ts.Symbol | undefined): void {
    if (!member) return;
    if (isHiddenSymbol(member)) return this.keepClass(from, node, `needs its non-public member ${member.name}`);
    for (const record of this.records(from)) record.members.add(memberKey(member));
  }

  private parameter(node: ts.ParameterDeclaration, isWanted: boolean): void {
    const { subject } = this;
    const owner = node.parent;
    const inferred = [node, node.initializer].filter((it) => it !== undefined && isInferredSlot(subject, it));
    const slots = node.type ? slotsIn(subject, node.type, { members: true }) : inferred;
    if (slots.length === 0) return;
    const isCallback = ts.isExpression(owner) && this.checker.getContextualType(owner) !== undefined;
    if (isCallback) this.link(this.origins.ofCallbackParameter(node), slots);
    else if (isWanted && !this.isInFamily(node)) for (const record of this.records(slots)) record.isWanted = true;
    // An overload promises what the implementation has to accept.
    const implementation = this.signaturesOf(owner).find((it) => it !== owner && 'body' in it && it.body);
    this.passOn(node, implementation?.parameters[owner.parameters.indexOf(node)]);
  }

  private signaturesOf(node: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
    if (ts.isConstructorDeclaration(node)) return node.parent.members.filter(ts.isConstructorDeclaration);
    return ((node.name && this.checker.getSymbolAtLocation(node.name)?.declarations) ?? []).filter(ts.isFunctionLike);
  }

  /** The class and its subclasses are implementations, not dependants. */
  private isInFamily(node: ts.Node): boolean {
    const owner = ts.findAncestor(node, ts.isClassDeclaration);
    const inherits = (type: ts.Type): boolean =>
      this.subject.isInstance(type) ||
      (((type as ts.TypeReference).target ?? type).getBaseTypes() ?? []).some(inherits);
    return owner !== undefined && inherits(this.checker.getTypeAtLocation(owner));
  }

  private passOn(from: ts.Declaration | undefined, to: ts.Declaration | undefined): void {
    if (!from || !to) return;
    const [given, expected] = [this.checker.getTypeAtLocation(from), this.checker.getTypeAtLocation(to)];
    this.flow(this.origins.ofDeclaration(from), given, expected, this.origins.ofDeclaration(to), to);
  }

  /** The compiler lets a method narrow an inherited parameter, so it would not see a fake reach code that needs more. */
  private overrides(node: ts.ClassLikeDeclaration): void {
    const bases = (node.heritageClauses ?? [])
      .flatMap((clause) => clause.types)
      .map((type) => this.checker.getTypeAtLocation(type));
    const members = bases.length > 0 ? this.checker.getPropertiesOfType(this.checker.getTypeAtLocation(node)) : [];
    for (const { name, valueDeclaration: own } of members) {
      if (!own || ts.findAncestor(own, ts.isClassLike) !== node) continue;
      for (const inherited of bases.flatMap((base) => base.getProperty(name)?.declarations ?? [])) {
        if (node !== this.subject.declaration) this.passOn(own, inherited);
        if (!ts.isFunctionLike(own) || !ts.isFunctionLike(inherited)) continue;
        inherited.parameters.forEach((parameter, index) => this.passOn(parameter, own.parameters[index]));
      }
    }
  }

  private destructured(node: ts.BindingElement): void {
    const from = this.origins.ofDeclaration(node.parent.parent);
    if (from.length === 0 || !this.subject.mayBeInstance(this.checker.getTypeAtLocation(node.parent))) return;
    if (ts.isArrayBindingPattern(node.parent)) this.useProtocol(from, node);
    else if (node.dotDotDotToken) this.keepClass(from, node, 'copies all of its members');
    else this.use(from, node, this.origins.propertyBoundBy(node));
  }

  /** The language calls a member such as `[Symbol.iterator]` without the code naming it. */
  private useProtocol(from: Slot[], node: ts.Node, protocol = /^__@iterator$/): void {
    const members = this.subject.type.getProperties().filter((member) => protocol.test(memberKey(member)));
    for (const member of members) this.use(from, node, member);
  }

  private expression(node: ts.Expression): void {
    const from = this.origins.ofExpression(node);
    const { parent } = node;
    const type = this.checker.getTypeAtLocation(node);
    if (from.length > 0 && this.subject.mayBeInstance(type)) this.useOfInstance(node, from);
    // A value that comes from no slot matters only if it is an object whose members do, such as a bag of options.
    if (from.length === 0 && (ts.isObjectLiteralExpression(node) || !(type.flags & ts.TypeFlags.Object))) return;

    const into = (target: ts.Node, slots: Slot[], expected = this.checker.getContextualType(node)): void =>
      expected && this.flow(from, type, expected, slots, target);
    if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== node) {
      this.argument(node, parent, from);
    } else if (ts.isBinaryExpression(parent) && parent.right === node && ASSIGNMENTS.has(parent.operatorToken.kind)) {
      into(parent, this.origins.ofExpression(parent.left));
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      this.property(parent.parent, parent, from, type);
    } else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      this.property(parent.parent.parent, parent.parent, from, type);
    } else if (ts.isSatisfiesExpression(parent)) {
      into(parent, slotsIn(this.subject, parent.type, { members: false }));
    } else {
      const returns = ts.isReturnStatement(parent) || ts.isYieldExpression(parent);
      const holder = returns ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
      const declares = holder && !ts.isAssertionExpression(holder) && 'type' in holder && holder.type;
      if (declares) into(node, this.origins.ofDeclaration(holder));
    }
  }

  private useOfInstance(node: ts.Expression, from: Slot[]): void {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) {
      const { name } = parent;
      const isPrivate = ts.isPrivateIdentifier(name);
      this.use(
        from,
        parent,
        isPrivate ? this.checker.getSymbolAtLocation(name) : this.subject.type.getProperty(name.text),
      );
    } else if (ts.isElementAccessExpression(parent) && parent.expression === node) {
      for (const key of membersOf(this.checker.getTypeAtLocation(parent.argumentExpression))) {
        const name = key.isLiteral() ? String(key.value) : (key as ts.UniqueESSymbolType).escapedName;
        const member = this.subject.type.getProperties().find((it) => it.name === name);
        if (member) this.use(from, parent, member);
        else this.keepClass(from, parent, 'reads a member by a computed name');
      }
    } else if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent)) {
      this.keepClass(from, parent, 'copies all of its members');
    } else if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) {
      const isAsync = 'awaitModifier' in parent && parent.awaitModifier;
      this.useProtocol(from, parent, isAsync ? /^__@(asyncI|i)terator$/ : undefined);
    } else if (ts.isVariableDeclaration(parent) && parent.parent.flags & ts.NodeFlags.Using) {
      this.useProtocol(from, parent, /^__@(asyncD|d)ispose$/);
    }
  }

  private argument(node: ts.Expression, call: ts.CallExpression | ts.NewExpression, from: Slot[]): void {
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    const expected = this.checker.getContextualType(node);
    if (!declaration || ts.isJSDocSignature(declaration) || !expected) return;
    const parameters = declaration.parameters.filter((it) => it.name.getText() !== 'this');
    const parameter = parameters[call.arguments?.indexOf(node) ?? -1] ?? parameters.at(-1);
    if (!parameter) return;
    const type = this.checker.getTypeAtLocation(node);
    const declared = this.checker.getTypeAtLocation(parameter);
    if (this.subject.mentions(declared) || !this.subject.mentions(expected)) {
      return this.flow(from, type, expected, this.origins.ofDeclaration(parameter), node);
    }
    // The parameter is generic. Unless the call infers it, whoever fixed its type has to change too.
    const infers = !call.typeArguments && (ts.isNewExpression(call) || declaration.typeParameters !== undefined);
    if (!infers) return this.flow(from, type, expected, this.origins.aroundCall(call), node);
    const constraint = this.checker.getBaseConstraintOfType(declared);
    if (constraint) this.flow(from, type, constraint, [], node);
    this.keysNamedBy(call, from);
  }

  /** As in `spyOn(mailer, 'send')`. */
  private keysNamedBy(call: ts.CallExpression | ts.NewExpression, from: Slot[]): void {
    for (const argument of call.arguments ?? []) {
      if (ts.isStringLiteralLike(argument)) this.use(from, argument, this.subject.type.getProperty(argument.text));
    }
  }

  private property(object: ts.Expression, member: ts.NamedDeclaration, from: Slot[], type: ts.Type): void {
    const name = member.name && 'text' in member.name ? member.name.text : '';
    const expected = this.checker.getContextualType(object)?.getNonNullableType().getProperty(name);
    if (expected)
      this.flow(from, type, this.checker.getTypeOfSymbol(expected), this.origins.ofSymbol(expected), member);
  }

  /** A value of type `type` goes where `expected` is declared, by the slots `to`. */
  private flow(from: Slot[], type: ts.Type, expected: ts.Type, to: Slot[], node: ts.Node): void {
    if (from.length === 0) return this.memberwise(type, expected.getNonNullableType(), node);
    if (!this.subject.mentions(expected)) return this.useAs(from, type, expected, node);
    if (to.length > 0) this.link(from, to);
    else this.keepClass(from, node, 'hands it to code that needs the class');
  }

  /** One options object is passed as another. */
  private memberwise(type: ts.Type, expected: ts.Type, node: ts.Node): void {
    if (type === expected || !(expected.flags & ts.TypeFlags.Object) || objectFlagsOf(expected) & ts.ObjectFlags.Class)
      return;
    for (const target of expected.getProperties()) {
      const source = type.getProperty(target.name);
      const from = source?.valueDeclaration === target.valueDeclaration ? [] : this.origins.ofSymbol(source);
      if (!source || from.length === 0) continue;
      const [given, wanted] = [this.checker.getTypeOfSymbol(source), this.checker.getTypeOfSymbol(target)];
      this.flow(from, given, wanted, this.origins.ofSymbol(target), node);
    }
  }

  /** Passing it as some other type uses all of that type's members. */
  private useAs(from: Slot[], type: ts.Type, expected: ts.Type, node: ts.Node): void {
    const { subject } = this;
    for (const given of membersOf(type).filter((it) => subject.mentions(it))) {
      const fitting = membersOf(expected).filter((it) => this.checker.isTypeAssignableTo(given, it));
      for (const wanted of expected.isUnion() ? fitting.slice(0, 1) : fitting) {
        if (subject.isInstance(given)) {
          for (const { name } of wanted.getProperties()) this.use(from, node, subject.type.getProperty(name));
          continue;
        }
        const inner = containedTypes(this.checker, wanted);
        containedTypes(this.checker, given).forEach(
          (part, index) => inner[index] && this.useAs(from, part, inner[index], node),
        );
      }
    }
  }
}

/** False for the names of declarations and members, which the compiler counts as expressions too. */
function isValue(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isLiteralExpression(node) || ts.isExportSpecifier(parent) || ts.isHeritageClause(parent)) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return !('name' in parent && parent.name === node) && !('propertyName' in parent && parent.propertyName === node);
}
