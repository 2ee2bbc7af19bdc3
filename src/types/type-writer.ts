import path from 'node:path';
import { ts } from 'ts-morph';
import { present } from '../project/helpers/present';
import type { Dialect } from '../source/dialect';
import { specifierOfFile } from '../source/imports/specifiers';
import { nodesUnder } from './nodes';
import { toProjectPath } from '../project/paths';

const FLAGS = ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors;

/** Writes the types that the compiler inferred, for use at one place, and notes the imports they need. */
export class TypeWriter {
  /** From each type's name to its module. */
  readonly imports = new Map<string, string>();
  /** Cleared by the caller; set when a type is private to another file. */
  metHiddenType = false;
  private readonly printer = ts.createPrinter({ removeComments: true });
  private readonly source: ts.SourceFile;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly place: ts.Node,
    private readonly root: string,
    /** Of the file that gets the text. */
    private readonly dialect: Dialect,
  ) {
    this.source = place.getSourceFile();
  }

  type(type: ts.Type): string {
    return this.print(present(this.checker.typeToTypeNode(type, this.place, FLAGS), 'a type that can be written'));
  }

  signature(signature: ts.Signature): ts.SignatureDeclaration {
    const node = this.checker.signatureToSignatureDeclaration(
      signature,
      ts.SyntaxKind.MethodSignature,
      this.place,
      FLAGS,
    );
    return present(node, 'a signature that can be written');
  }

  /** `bound` are the type parameters around the node. */
  print(node: ts.Node, bound: readonly ts.TypeParameterDeclaration[] = []): string {
    const nodes = [...nodesUnder(node)];
    const own = new Set([...bound, ...nodes.filter(ts.isTypeParameterDeclaration)].map(({ name }) => name.text));
    const names = nodes.flatMap((it) =>
      ts.isTypeReferenceNode(it) && ts.isIdentifier(it.typeName) ? it.typeName.text : [],
    );
    this.metHiddenType ||= names.some((name) => !own.has(name) && !this.isInScope(name));
    const { quote } = this.dialect;
    return this.printer
      .printNode(ts.EmitHint.Unspecified, node, this.source)
      .replace(/\s*\n\s*/g, ' ')
      .replace(/(?<!typeof )import\("([^"]+)"[^)]*\)\.([\w$]+)/g, (_all, from: string, name: string) =>
        this.imported(from, name),
      )
      .replace(/"([^"'\\]*)"|; \}/g, (_all, string?: string) => (string === undefined ? ' }' : quote + string + quote));
  }

  private isInScope(name: string): boolean {
    return this.checker.resolveName(name, this.place, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false) !== undefined;
  }

  private imported(from: string, name: string): string {
    const specifier = path.isAbsolute(from) ? this.specifierOf(from) : from;
    const isFree = name !== 'default' && !this.isInScope(name) && (this.imports.get(name) ?? specifier) === specifier;
    if (!isFree) return `import("${specifier}").${name}`;
    this.imports.set(name, specifier);
    return name;
  }

  private specifierOf(file: string): string {
    const inPackage = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
    if (inPackage) return inPackage;
    // The compiler leaves out every extension that an import may leave out.
    const target = toProjectPath(this.root, /\.[cm][jt]s$/.test(file) ? file : `${file}.ts`);
    return specifierOfFile(this.dialect.path, target, this.dialect.extensions);
  }
}
