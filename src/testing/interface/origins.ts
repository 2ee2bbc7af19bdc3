import { ts } from 'ts-morph';
import { obtain } from '../../project/helpers/collections';
import { nodesUnder, pastAliases } from '../../types/nodes';
import { isInferredSlot, resultsOf, slotsIn, type Slot } from './slots';
import type { Subject } from './subject';

/** Finds the slots from which a value gets its type: retyping one of them changes what the value offers. */
export class SlotOrigins {
  private readonly known = new Map<ts.Node, Slot[]>();
  private readonly checker: ts.TypeChecker;

  constructor(private readonly subject: Subject) {
    this.checker = subject.checker;
  }

  ofExpression(node: ts.Expression): Slot[] {
    if (!this.subject.mentions(this.checker.getTypeAtLocation(node))) return [];
    return this.remembered(node, () => this.behindExpression(node));
  }

  ofSymbol(symbol: ts.Symbol | undefined): Slot[] {
    return (pastAliases(this.checker, symbol)?.declarations ?? []).flatMap((it) => this.ofDeclaration(it));
  }

  /** For a function, those of its result. */
  ofDeclaration(node: ts.Node): Slot[] {
    if (node.getSourceFile().isDeclarationFile) return [];
    if (ts.isExpression(node) && !ts.isFunctionLike(node)) return this.ofExpression(node);
    return this.remembered(node, () => this.behindDeclaration(node));
  }

  /** What a generic function or method can hand on: what its receiver holds, and its type arguments. */
  aroundCall(call: ts.CallExpression | ts.NewExpression): Slot[] {
    const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
    return [
      ...(receiver ? this.ofExpression(receiver) : []),
      ...(call.typeArguments ?? []).flatMap((type) => this.ofType(type)),
    ];
  }

  /** Where the argument of a callback comes from, as in `mailers.forEach((mailer) => …)`. */
  ofCallbackParameter(parameter: ts.ParameterDeclaration): Slot[] {
    const callback = parameter.parent;
    if (!ts.isArrowFunction(callback) && !ts.isFunctionExpression(callback)) return [];
    const [signature] = this.checker.getContextualType(callback)?.getNonNullableType().getCallSignatures() ?? [];
    const declared = this.ofSymbol(signature?.parameters[callback.parameters.indexOf(parameter)]);
    const call = callback.parent;
    if (declared.length > 0 || !ts.isCallExpression(call)) return declared;
    const others = call.arguments.filter((argument) => !ts.isFunctionLike(argument));
    return [...this.aroundCall(call), ...others.flatMap((argument) => this.ofExpression(argument))];
  }

  private ofType(type: ts.TypeNode): Slot[] {
    return slotsIn(this.subject, type, { members: false });
  }

  private remembered(node: ts.Node, compute: () => Slot[]): Slot[] {
    return obtain(this.known, node, () => {
      // A declaration can refer to itself.
      this.known.set(node, []);
      return [...new Set(compute())];
    });
  }

  private behindExpression(node: ts.Expression): Slot[] {
    if (ts.isIdentifier(node)) {
      const shorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
      const { checker } = this;
      return this.ofSymbol(
        shorthand ? checker.getShorthandAssignmentValueSymbol(node.parent) : checker.getSymbolAtLocation(node),
      );
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const name = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
      const isNamed = (ts.isPropertyAccessExpression(node) || ts.isStringLiteralLike(name)) && !this.isOwnMember(node);
      const declared = isNamed ? this.ofSymbol(this.checker.getSymbolAtLocation(name)) : [];
      return declared.length > 0 ? declared : this.ofExpression(node.expression);
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.ofCall(node);
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return this.behindDeclaration(node);
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) return this.ofType(node.type);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap((it) => this.ofExpression(it));
    const parts: ts.Expression[] = [];
    node.forEachChild((child) => void (ts.isExpression(child) && parts.push(child)));
    return parts.flatMap((part) => this.ofExpression(part));
  }

  private ofCall(call: ts.CallExpression | ts.NewExpression): Slot[] {
    if (ts.isNewExpression(call) && this.subject.isNamedBy(call.expression)) return [];
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    const isPlainCall = ts.isCallExpression(call) && !this.isOwnMember(call.expression);
    if (isPlainCall && declaration && !ts.isJSDocSignature(declaration)) {
      const result = this.checker.getSignatureFromDeclaration(declaration)?.getReturnType();
      if (result && this.subject.mentions(result)) return this.ofDeclaration(declaration);
    }
    const fromArguments = (call.arguments ?? []).flatMap((argument) => this.ofExpression(argument));
    return [...this.aroundCall(call), ...this.ofExpression(call.expression), ...fromArguments];
  }

  /** Where a member gives out the class, as `logger.child()` does, its copy in the interface gives out the interface. */
  private isOwnMember(node: ts.Expression): boolean {
    const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
    return isAccess && this.subject.mayBeInstance(this.checker.getTypeAtLocation(node.expression));
  }

  private behindDeclaration(node: ts.Node): Slot[] {
    if (ts.isSetAccessor(node)) return node.parameters.flatMap((parameter) => this.ofDeclaration(parameter));
    const { type, initializer } = node as { type?: ts.TypeNode; initializer?: ts.Expression };
    if (type && !ts.isTypeAliasDeclaration(node)) return this.ofType(type);
    if (isInferredSlot(this.subject, node)) return [node];
    if (ts.isFunctionLike(node))
      return resultsOf(node as ts.FunctionLikeDeclaration).flatMap((it) => this.ofExpression(it));
    if (ts.isShorthandPropertyAssignment(node)) return this.ofExpression(node.name);
    if (ts.isBindingElement(node)) {
      const declared = this.ofSymbol(this.propertyBoundBy(node));
      return declared.length > 0 ? declared : this.ofDeclaration(node.parent.parent);
    }
    if (initializer) return this.ofExpression(initializer);
    if (ts.isParameter(node)) return this.ofCallbackParameter(node);
    if (ts.isVariableDeclaration(node) && ts.isForOfStatement(node.parent.parent))
      return this.ofExpression(node.parent.parent.expression);
    return ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node) ? this.assignedTo(node) : [];
  }

  propertyBoundBy(element: ts.BindingElement): ts.Symbol | undefined {
    const name = element.propertyName ?? element.name;
    if (!ts.isObjectBindingPattern(element.parent) || !('text' in name)) return undefined;
    return this.checker.getTypeAtLocation(element.parent).getProperty(name.text);
  }

  /** A field or variable with neither type nor value takes its type from what is assigned to it. */
  private assignedTo(declaration: ts.PropertyDeclaration | ts.VariableDeclaration): Slot[] {
    const symbol = this.checker.getSymbolAtLocation(declaration.name);
    const scope =
      ts.findAncestor(declaration, (it) => ts.isClassLike(it) || ts.isBlock(it)) ?? declaration.getSourceFile();
    return [...nodesUnder(scope)].flatMap((node) => {
      const assigns = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      return assigns && this.checker.getSymbolAtLocation(node.left) === symbol ? this.ofExpression(node.right) : [];
    });
  }
}
