import { ts } from 'ts-morph';
import { endOfParameters, spanOfNode } from '../../types/nodes';
import { runtimeUseOf } from './decorators';
import type { SlotRecord } from './flows';
import type { ImportOrExport, InterfaceFile, InterfaceFiles } from './interface-file';
import { angled } from './members';
import { classNameAt, constructionOf, holderOf, type InferredSlot } from './slots';
import type { Subject } from './subject';

export interface InterfaceName {
  name: string;
  /** Which of the class's type arguments the interface takes. */
  typeArguments: number[];
}

/** Edits the slots, and the imports and barrels that bring the interface to them. */
export function retype(records: SlotRecord[], naming: InterfaceName, files: InterfaceFiles): void {
  for (const { slot, subject } of records) {
    const file = files.of(slot);
    const use = classNameAt(slot);
    const name = use.getText().replace(/[^.]+$/, () => naming.name);
    if (ts.isTypeReferenceNode(slot)) rename(slot, name, naming, file);
    else annotate(slot, name + typeArgumentsOf(slot, naming, subject, file), file);
    const token = runtimeUseOf(subject, slot);
    const needsToken = typeof token === 'object';
    if (needsToken)
      file.insert(holderOf(slot).getStart(), `@${file.importValue(token.from, token.name)}(${use.getText()}) `);
    file.importBeside(use, naming.name, ts.isTypeReferenceNode(slot) && !needsToken);
    for (const statement of reexportsOnTheWay(subject, use, naming.name)) {
      files.of(statement).reexport(statement, naming.name);
    }
  }
}

/** The type arguments that stay are not touched, as they may be slots themselves. */
function rename(slot: ts.TypeReferenceNode, name: string, { typeArguments }: InterfaceName, file: InterfaceFile): void {
  const given = slot.typeArguments ?? [];
  const kept = given.filter((_type, index) => typeArguments.includes(index));
  if (kept.length === given.length) return file.replace(spanOfNode(slot.typeName), name);
  let start = slot.getStart();
  for (const [index, type] of kept.entries()) {
    file.replace({ start, end: type.getStart() }, index === 0 ? `${name}<` : ', ');
    start = type.end;
  }
  file.replace({ start, end: slot.end }, kept.length > 0 ? '>' : name);
}

function typeArgumentsOf(slot: InferredSlot, naming: InterfaceName, { checker }: Subject, file: InterfaceFile): string {
  const types = file.typeWriter(checker, slot.getSourceFile());
  const construction = constructionOf(slot);
  const inferred = (index: number): string[] => {
    const type = checker.getTypeArguments(checker.getTypeAtLocation(construction) as ts.TypeReference)[index];
    return type ? [types.type(type)] : [];
  };
  const written = construction.typeArguments;
  const kept = naming.typeArguments.flatMap((index) => (written ? (written[index]?.getText() ?? []) : inferred(index)));
  file.noteWritten(kept.join(' '), types);
  return angled(kept);
}

function annotate(slot: InferredSlot, type: string, file: InterfaceFile): void {
  if (!ts.isFunctionLike(slot)) {
    return file.insert((('questionToken' in slot && slot.questionToken) || slot.name).end, `: ${type}`);
  }
  const at = endOfParameters(slot);
  if (at) return file.insert(at, `: ${type}`);
  file.insert(slot.getStart(), '(');
  file.insert(slot.parameters.end, `): ${type}`);
}

/** The statements by which barrels hand the class on by name, between its own file and this use, but not `name`. */
function reexportsOnTheWay({ checker }: Subject, use: ts.Node, name: string): ImportOrExport[] {
  const found: ImportOrExport[] = [];
  let symbol = checker.getSymbolAtLocation(ts.isQualifiedName(use) ? use.right : use);
  for (; symbol && symbol.flags & ts.SymbolFlags.Alias; symbol = checker.getImmediateAliasedSymbol(symbol)) {
    const statement = ts.findAncestor(
      symbol.declarations?.[0],
      (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it),
    );
    if (!statement?.moduleSpecifier || statement.getSourceFile() === use.getSourceFile()) continue;
    const barrel = checker.getSymbolAtLocation(statement.getSourceFile());
    if (barrel && !checker.tryGetMemberInModuleExports(name, barrel)) found.push(statement);
  }
  return found;
}
