import type * as t from '@babel/types';
import { globalName, imported, packageExport, type Code } from './code';
import type { ImportReference } from '../../source/imports/import-statements';
import { syntaxOf, type Destination } from '../../source/dialect';
import { rebase, specifierOfFile } from '../../source/imports/specifiers';
import { exportedName, exportsOf } from '../../source/module-exports';
import { canAddExport } from './new-exports';
import { PackageExports } from './package-exports';
import { assignedNames } from '../../source/scope';
import { textOf, type DeclaredBinding, type ImportBinding, type SourceModule } from '../../source/source-module';
import { declarationOf } from '../../facts/walk/scope';
import { holds, nodesIn } from '../../source/tree';
import { compilesOnlyInPlace } from './tied-code';
import { toCode, type Translation } from './to-code';
import { NAMES_IN_CONTAINERS } from './container-names';
import { assetAt, whyRequiredValueVaries } from './required-values';
import { suffixesOf } from './url-suffixes';
import { unlessRefused, Unportable } from '../refusals';
import { contains, spanOf } from '../../project/syntax';
import { parsedFile } from '../../source/parsed-files';
import type { Graph } from '../../graph/graph';
import { memoiseWeakly } from '../../project/helpers/memoise';
import { nameOfClass } from '../known-classes';
import type { KnownClass } from '../../graph/types';

/** `const require = createRequire(import.meta.url)`, which reads a path as the file's imports do. */
function makesOwnRequire(module: SourceModule): boolean {
  const statement = module.bindings.get('require')?.statement;
  return statement !== undefined && /\bcreateRequire\(import\.meta\.url\)/.test(textOf(module, statement));
}

/** Where a piece of code stands. */
export interface CodeOrigin {
  module: SourceModule;
  /** Names bound around it that mean nothing anywhere else. */
  enclosing: ReadonlySet<string>;
  /** The code for a constructor parameter that it may use, or undefined for any other name. */
  parameter?(name: string, node: t.Identifier): Code | undefined;
}

const TIED_TO_FILE = new Set(['__dirname', '__filename', 'require', 'module', 'exports', 'arguments', 'eval']);
const TIED_TO_PLACE =
  /^(This|Super|MetaProperty|Import$|ImportExpression|PrivateName|Await|Yield|Class|JSX|TSImportType|TSThisType|TSInferType|TSMappedType)/;

const reassignedIn = memoiseWeakly(({ program }: SourceModule) => assignedNames(program));

/** Copies expressions and types out of their files, turning each name they use into an import. */
export class CodeCopier {
  constructor(
    readonly graph: Graph,
    readonly destination: Destination,
    private readonly packages = new PackageExports(graph, destination),
  ) {}

  value(node: t.Node, origin: CodeOrigin, replace?: Translation['replace']): Code {
    this.checkSyntax(node, origin.module);
    const types: t.Node[] = [];
    return toCode(origin.module, node, {
      free: (name, identifier) => {
        const inType = types.some((type) => holds(type, identifier));
        return origin.parameter?.(name, identifier) ?? this.name(name, origin, inType);
      },
      replace: (inner, copy) => {
        if (/^TS(TypeAnnotation|TypeParameter)/.test(inner.type)) types.push(inner);
        if (inner.type === 'TSAsExpression' || inner.type === 'TSSatisfiesExpression') types.push(inner.typeAnnotation);
        if (inner.type === 'TSTypeReference' && textOf(origin.module, inner) === 'const') return ['const'];
        return replace?.(inner, copy);
      },
    });
  }

  /** Undefined if the type cannot be named at the destination. */
  type(node: t.Node, origin: CodeOrigin, typeParameters: string[] = []): Code | undefined {
    return unlessRefused(() => {
      if (!this.destination.typescript) throw new Unportable('unnamed-type');
      this.checkSyntax(node, origin.module);
      return toCode(origin.module, node, { free: (name) => this.name(name, origin, true) }, typeParameters);
    });
  }

  name(name: string, { module, enclosing }: CodeOrigin, asType: boolean): Code {
    if (enclosing.has(name) || TIED_TO_FILE.has(name))
      throw new Unportable('local-name', `it uses \`${name}\`, which exists only there`);
    const binding = module.bindings.get(name);
    if (!binding) return this.global(name, module);
    if (module.path === this.destination.path) return [globalName(name)];
    const isForeign = this.isInAnotherPackage(module);
    if (!isForeign) this.checkReach(module);
    const statement = declarationOf(binding.statement);
    if (!asType && 'declare' in statement && statement.declare)
      throw new Unportable('local-name', `it uses \`${name}\`, which is only declared`);
    if (statement.type === 'ImportDeclaration' && statement.attributes?.length) {
      throw new Unportable('not-importable', `it uses \`${name}\`, which is imported with attributes`);
    }

    if (reassignedIn(module).has(name))
      throw new Unportable('changing-variable', `it uses \`${name}\`, which is reassigned`);
    const reference = isForeign
      ? this.packages.referenceTo(module, binding)
      : binding.kind === 'import'
        ? this.reimport(binding, module)
        : this.exportOf(binding, module, asType);
    if (!reference)
      throw new Unportable('other-package', `it uses \`${name}\`, which the container's package has no way to import`);
    return [imported({ ...reference, typeOnly: asType && this.destination.typescript })];
  }

  /** The destination's file, unless it is new. */
  private get existing(): SourceModule | undefined {
    const { path } = this.destination;
    return this.graph.modules.has(path) ? parsedFile(this.graph.project, path) : undefined;
  }

  private global(name: string, from: SourceModule): Code {
    const { path } = this.destination;
    if (path === from.path) return [globalName(name)];
    const own = this.existing?.bindings.get(name);
    const isBuiltIn =
      own?.kind === 'import' && this.graph.project.resolve(path, own.specifier, own.via).kind === 'builtin';
    if ((own && !isBuiltIn) || NAMES_IN_CONTAINERS.has(name))
      throw new Unportable('name-clash', `\`${name}\` means something else in ${path}`);
    return [globalName(name)];
  }

  /** A class, imported from the file that declares it. */
  classOf(known: KnownClass): Code {
    if (known.kind === 'external') return [packageExport(known.source, nameOfClass(known))];
    const { name, facts } = known;
    const { path } = known.module;
    const module = parsedFile(this.graph.project, path);
    const binding = [...module.bindings.values()].find(({ declaration }) => contains(spanOf(declaration), facts));
    if (binding) return this.name(binding.name, { module, enclosing: new Set() }, false);
    this.checkReach(module);
    const exported = exportsOf(module).find(({ value }) => value.start === facts.start)?.exported;
    if (!exported) throw new Unportable('not-exported', `${path} does not export ${name}`);
    return [imported(this.fromFile(path, exported, name))];
  }

  /** An export of a file, under the name that the file has for it. */
  private fromFile(file: string, exported: string, name: string): ImportReference {
    const { path, extensions } = this.destination;
    return { specifier: specifierOfFile(path, file, extensions) + this.suffixOf(file), file, exported, local: name };
  }

  private suffixOf(file: string): string {
    const [suffix = '', another] = suffixesOf(this.graph, file);
    if (another !== undefined)
      throw new Unportable('not-importable', `${file} is loaded under several addresses, each as a copy of its own`);
    return suffix;
  }

  private checkSyntax(root: t.Node, module: SourceModule): void {
    const { typescript, es5, path } = this.destination;
    const { project } = this.graph;
    const tie = compilesOnlyInPlace(module, root);
    if (tie) throw new Unportable('compiles-in-place', tie);
    const isLatin1 = (file: string): boolean => project.exists(file) && project.read(file).encoding === 'latin1';
    if (/\P{ASCII}/u.test(textOf(module, root)) && isLatin1(module.path) !== isLatin1(path)) {
      throw new Unportable('other-format', 'its text would change in a file with another encoding');
    }
    const isForeignType = ({ type }: t.Node): boolean =>
      type.startsWith('TS') ? !typescript : /TypeAnnotation$|^TypeParameter|^TypeCast/.test(type);
    const tied = nodesIn(root).find(
      (node) => TIED_TO_PLACE.test(node.type) || isForeignType(node) || (es5 && node.type === 'RestElement'),
    );
    const [firstLine] = tied ? textOf(module, tied).split('\n') : [];
    if (tied) throw new Unportable('local-name', `it uses \`${firstLine?.slice(0, 30)}\`, which cannot be moved`);
  }

  private isInAnotherPackage({ path }: SourceModule): boolean {
    const { project } = this.graph;
    return project.settingsOf(path).packageDirectory !== project.settingsOf(this.destination.path).packageDirectory;
  }

  private checkReach(module: SourceModule): void {
    const { project } = this.graph;
    const { syntax } = this.destination;
    if (this.isInAnotherPackage(module))
      throw new Unportable('other-package', 'it is in another package than the container');
    const isAlike = syntaxOf(project, module) === syntax || this.compilesToRequire(module);
    if (!isAlike || (module.typescript && !this.destination.typescript)) {
      throw new Unportable('other-format', 'its file and the container are different kinds of module');
    }
  }

  /** TypeScript that becomes CommonJS can import whatever a JavaScript file of the same compilation requires. */
  private compilesToRequire(module: SourceModule): boolean {
    const { project } = this.graph;
    const { moduleFormat, tsconfig } = project.settingsOf(this.destination.path);
    const isCompiledWithIt = tsconfig !== undefined && project.settingsOf(module.path).tsconfig === tsconfig;
    return this.destination.typescript && moduleFormat === 'commonjs' && isCompiledWithIt;
  }

  private reimport(binding: ImportBinding, module: SourceModule): ImportReference {
    const { name, specifier, exported, via } = binding;
    const { project } = this.graph;
    const { path, syntax, typescript } = this.destination;
    const moved = rebase(specifier, module.path, path);
    const before = project.resolve(module.path, specifier, via);
    // `import x = require()` is not for an ES module, where the source makes its `require` with `createRequire`.
    const hasImportEquals = typescript && project.settingsOf(path).importsBecomeRequire;
    const staysRequired =
      (hasImportEquals && exported === '=') || (this.compilesToRequire(module) && exported !== 'default');
    const changesLoader = via === 'require' && syntax === 'esm' && !staysRequired;
    const needsRequire =
      changesLoader && specifier.endsWith('.json') && makesOwnRequire(module) && this.canMakeRequire();
    if (
      (changesLoader && !needsRequire) ||
      JSON.stringify(project.resolve(path, moved, via)) !== JSON.stringify(before)
    ) {
      throw new Unportable('not-importable', `the container cannot import "${specifier}"`);
    }
    if (before.kind === 'file' && before.throughBuild && specifier.startsWith('.')) {
      throw new Unportable('not-importable', `"${specifier}" is build output`);
    }
    if (before.kind === 'file' && project.entryPoints.includes(before.path)) {
      throw new Unportable('in-entry-point', `it uses \`${name}\` from the entry point ${before.path}`);
    }
    if (before.kind === 'file') this.suffixOf(before.path);
    const file = before.kind === 'file' ? before.path : undefined;
    const origin = before.kind === 'asset' ? assetAt(module.path, specifier) : file;
    const varies = origin && whyRequiredValueVaries(this.graph, module.path, origin, binding);
    if (varies) throw new Unportable('changing-variable', `it uses \`${name}\`, which was read early, and ${varies}`);
    return { specifier: moved, file, exported, local: name, ...(needsRequire && { needsRequire }) };
  }

  /** Whether the destination is an ES module for Node that has no `require` yet, or makes one right below its imports. */
  private canMakeRequire(): boolean {
    const { graph, destination, existing } = this;
    if (graph.project.settingsOf(destination.path).moduleFormat !== 'esm') return false;
    const made = existing?.bindings.get('require')?.statement;
    if (!existing || !made) return true;
    const first = existing.program.body.find(({ type }) => type !== 'ImportDeclaration');
    return made === first && makesOwnRequire(existing);
  }

  private exportOf(binding: DeclaredBinding, module: SourceModule, asType: boolean): ImportReference {
    const { name, kind, declaration } = binding;
    if (this.graph.project.entryPoints.includes(module.path)) {
      throw new Unportable(
        'in-entry-point',
        `\`${name}\` is declared in the entry point ${module.path}, which a container must not import`,
      );
    }
    const exported = exportedName(module, name);
    if (exported) return this.fromFile(module.path, exported, name);
    const isSimple = kind !== 'variable' || declaration.type === 'VariableDeclarator';
    if (asType || !isSimple || !canAddExport(this.graph, module, binding)) {
      throw new Unportable('not-exported', `it uses \`${name}\`, which its file does not export`);
    }
    return { ...this.fromFile(module.path, name, name), needsExport: true };
  }
}
