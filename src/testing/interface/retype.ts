import type MagicString from 'magic-string';
import { ts } from 'ts-morph';
import { append } from '../../graph/collections';
import { importInject, runtimeUseOf } from './decorators';
import type { SlotRecord } from './flows';
import { addTypeImports, importInterface, importOf, reexportInterface, reexportsOnTheWay } from './imports';
import { classNameAt, constructionOf, holderOf, type InferredSlot } from './slots';
import { styleOf } from './style';
import type { Subject } from './subject';
import { TypeWriter } from '../../types/type-writer';

export interface Naming {
  name: string;
  /** Which of the class's type arguments the interface takes. */
  typeArguments: number[];
}

/** Edits the slots, and the imports and barrels that bring the interface to them. */
export function retype(records: SlotRecord[], naming: Naming, textOf: (source: ts.SourceFile) => MagicString): void {
  const byFile = new Map<string, SlotRecord[]>();
  for (const record of records) append(byFile, record.slot.getSourceFile().fileName, record);
  const barrels = new Set<string>();
  for (const inFile of byFile.values()) {
    const { subject, slot: first } = inFile[0]!;
    const text = textOf(first.getSourceFile());
    const types = new TypeWriter(subject.checker, first.getSourceFile(), styleOf(first.getSourceFile()).quote);
    const replaced = new Set<ts.Node>();
    const injecting = new Set<ts.NamedImports>();
    for (const { slot } of inFile) {
      const use = classNameAt(slot);
      const name = use.getText().replace(/[^.]+$/, () => naming.name);
      if (!ts.isTypeReferenceNode(slot)) annotate(slot, name + typeArgumentsOf(slot, naming, subject, types), text);
      else rename(slot, name, naming, text);
      const runtimeUse = runtimeUseOf(subject, slot);
      if (typeof runtimeUse !== 'string') {
        text.appendLeft(holderOf(slot).getStart(), `@Inject(${use.getText()}) `);
        injecting.add(runtimeUse);
      } else if (ts.isTypeReferenceNode(slot)) {
        replaced.add(use);
      }
      for (const statement of reexportsOnTheWay(subject, use)) {
        const barrel = statement.getSourceFile();
        if (!barrels.has(barrel.fileName)) reexportInterface(subject, statement, naming.name, textOf(barrel));
        barrels.add(barrel.fileName);
      }
    }
    const use = inFile.map(({ slot }) => classNameAt(slot)).find((it) => ts.isIdentifier(it) && importOf(subject, it));
    if (use) importInterface(subject, use as ts.Identifier, naming.name, replaced, text);
    addTypeImports(first.getSourceFile(), [...types.imports], text);
    for (const imports of injecting) importInject(imports, text);
  }
}

function rename(slot: ts.TypeReferenceNode, name: string, { typeArguments }: Naming, text: MagicString): void {
  const given = slot.typeArguments ?? [];
  const kept = given.filter((_type, index) => typeArguments.includes(index)).map((type) => type.getText());
  if (kept.length === given.length) text.update(slot.typeName.getStart(), slot.typeName.end, name);
  else text.update(slot.getStart(), slot.end, kept.length > 0 ? `${name}<${kept.join(', ')}>` : name);
}

function typeArgumentsOf(slot: InferredSlot, naming: Naming, { checker }: Subject, types: TypeWriter): string {
  const construction = constructionOf(slot);
  const inferred = (index: number): string =>
    types.type(checker.getTypeArguments(checker.getTypeAtLocation(construction) as ts.TypeReference)[index]!);
  const written = construction.typeArguments;
  const kept = naming.typeArguments.flatMap((index) => (written ? (written[index]?.getText() ?? []) : inferred(index)));
  return kept.length > 0 ? `<${kept.join(', ')}>` : '';
}

function annotate(slot: InferredSlot, type: string, text: MagicString): void {
  if (!ts.isFunctionLike(slot)) {
    text.appendLeft((('questionToken' in slot && slot.questionToken) || slot.name).end, `: ${type}`);
    return;
  }
  const close = slot.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (close) text.appendLeft(close.end, `: ${type}`);
  else text.prependRight(slot.parameters[0]!.getStart(), '(').appendLeft(slot.parameters.end, `): ${type}`);
}
