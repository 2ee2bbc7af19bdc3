import { listOnLines, listOnOneLine } from '../../source/lists';
import { indentationAt, lineStart } from '../../source/tree';
import { mapParts, partsOf, type Code, type Part } from '../code/code';
import type { ImportReference } from '../../source/imports/import-statements';
import { freeName } from '../../source/names';
import { lineWidthOf, stringLiteral } from '../../source/style';
import type { Dialect } from '../../source/dialect';

/** Breaking a list this short would not mend a long line. */
const SHORT_LIST = 24;

/** Prints code whose services and parameters have already been turned into a container's own calls. */
export class Printer {
  constructor(
    readonly dialect: Dialect,
    private readonly nameOf: (reference: ImportReference) => string,
    /** Names that the surrounding text binds and the code relies on. */
    private readonly reserved: readonly string[] = [],
  ) {}

  /** Lines after the first start with `indentation`; the first is placed by the caller. */
  print(code: Code, indentation = '', column = indentation.length): string {
    return this.parts(this.withoutShadowing(code), indentation, column).replace(/\r?\n/g, this.dialect.newline);
  }

  /** The same for code that goes at this offset of a text. */
  printAt(code: Code, text: string, offset: number): string {
    return this.print(code, indentationAt(text, offset), offset - lineStart(text, offset));
  }

  private withoutShadowing(code: Code): Code {
    const outer = new Set([...this.reserved, ...partsOf(code, 'import').map((part) => this.nameOf(part.reference))]);
    for (const { name } of partsOf(code, 'global')) outer.add(name);
    const locals = new Set(partsOf(code, 'local').map(({ name }) => name));
    return mapParts(code, (part) => {
      if (part.kind !== 'local' || !outer.has(part.name)) return undefined;
      return [{ ...part, name: freeName(part.name, (name) => outer.has(name) || locals.has(name)) }];
    });
  }

  /** A `column` of undefined prints everything that can be on one line. */
  private parts(code: Code, indentation: string, column?: number): string {
    let text = '';
    for (const [index, part] of code.entries()) {
      const lastLine = text.lastIndexOf('\n') + 1;
      const at = column === undefined ? undefined : text.length - lastLine + (lastLine === 0 ? column : 0);
      if (part === ' => ' && at !== undefined && this.needsOwnLine(code, index + 1, at + part.length)) {
        const inner = indentation + this.dialect.indent;
        return `${text} =>\n${inner}${this.parts(code.slice(index + 1), inner, inner.length)}`;
      }
      text += this.part(part, indentation, at);
    }
    return text;
  }

  /** Whether the rest of the code is a `new` that does not fit behind its arrow. */
  private needsOwnLine(code: Code, from: number, column: number): boolean {
    const last = code.at(-1);
    if (code[from] !== 'new ' || typeof last !== 'object' || last.kind !== 'list') return false;
    const flat = this.parts(code.slice(from), '');
    return flat.includes('\n') || column + flat.length >= lineWidthOf(this.dialect);
  }

  private part(part: Part, indentation: string, column?: number): string {
    if (typeof part === 'string') return part.replace(/\n(?!\n)/g, `\n${indentation}`);
    const { indent, semicolon } = this.dialect;
    switch (part.kind) {
      case 'import':
        return this.nameOf(part.reference);
      case 'local':
      case 'global':
        return part.name;
      case 'verbatim':
        return part.text;
      case 'string':
        return stringLiteral(part.value, this.dialect);
      case 'property': {
        const value = this.parts(part.value, indentation, column && column + part.key.length + 2);
        if (value.startsWith(`${part.key} = `) || (value === part.key && !this.dialect.es5)) return value;
        return `${/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(part.key) ? part.key : this.part({ kind: 'string', value: part.key }, '')}: ${value}`;
      }
      case 'block': {
        const inner = indentation + indent;
        const lines = part.statements.map((statement) => {
          const text = this.parts(statement, inner, inner.length);
          return `${inner}${text}${/^if \(/.test(text) ? '' : semicolon}\n`;
        });
        return `{\n${lines.join('')}${indentation}}`;
      }
      case 'list':
        return this.list(part, indentation, column);
      default:
        throw new Error(`"${part.kind === 'service' ? part.id : part.name}" was printed outside a container`);
    }
  }

  private list({ open, items }: Extract<Part, { kind: 'list' }>, indentation: string, column?: number): string {
    const { indent, commaInObjects, commaInCalls, es5 } = this.dialect;
    const width = lineWidthOf(this.dialect);
    const printed = items.map((item) => this.parts(item, indentation));
    const flat = listOnOneLine(open, printed, this.dialect);
    // Only a call's last argument may go on over several lines.
    const spansLines = printed.slice(0, open === '(' ? -1 : undefined).some((item) => item.includes('\n'));
    const fits = column === undefined || column + flat.search(/\n|$/) < width;
    if (items.length === 0 || (fits && !spansLines)) return flat;
    if (!spansLines && flat.length < SHORT_LIST) return flat;
    const [last, more] = items.at(-1) ?? [];
    const head =
      open +
      printed
        .slice(0, -1)
        .map((item) => `${item}, `)
        .join('');
    const endsWithObject =
      open === '(' && !more && typeof last === 'object' && last.kind === 'list' && last.open === '{';
    if (endsWithObject && !spansLines && (column ?? 0) + head.length < width) {
      return `${head}${this.list(last, indentation, width)})`;
    }
    const inner = indentation + indent;
    const lines = items.map((item) => this.parts(item, inner, inner.length));
    const lastComma = open !== '(' ? commaInObjects : es5 ? '' : commaInCalls;
    return listOnLines(open, lines, this.dialect, { indentation, lastComma });
  }
}
