import { importKey, type ImportReference } from '../../source/imports/import-statements';
import { CLOSING } from '../../source/lists';

export interface ServicePart {
  kind: 'service';
  id: string;
  /** Present when the service is a function that is called to build an instance. */
  args?: Code[];
  /** It stands for a function that hands `args`, its own parameters, to the service. */
  isDeferred?: boolean;
}

export interface ParameterPart {
  kind: 'parameter';
  name: string;
  value: Code;
  type?: Code;
  /** Made from a literal argument; `name` is only the argument's until its service has an id. */
  unnamed?: boolean;
}

/** Plain strings are punctuation and keywords, whose white space carries no meaning. */
export type Part =
  | string
  | ServicePart
  | ParameterPart
  | { kind: 'import'; reference: ImportReference }
  /** Bound inside the code itself, so it may be renamed. */
  | { kind: 'local'; name: string }
  | { kind: 'global'; name: string }
  | { kind: 'string'; value: string }
  | { kind: 'verbatim'; text: string }
  /** Printed as `key` alone when the value has the same name. */
  | { kind: 'property'; key: string; value: Code }
  /** One item a line when it does not fit on one. */
  | { kind: 'list'; open: '(' | '[' | '{'; items: Code[] }
  | { kind: 'block'; statements: Code[] };

/** Source text with holes, so that it can be printed into any file, in any style and for any container. */
export type Code = Part[];

export const local = (name: string): Part => ({ kind: 'local', name });
export const globalName = (name: string): Part => ({ kind: 'global', name });
export const quoted = (value: string): Part => ({ kind: 'string', value });
export const verbatim = (text: string): Part => ({ kind: 'verbatim', text });
export const imported = (reference: ImportReference): Part => ({ kind: 'import', reference });
export const argumentList = (items: Code[]): Part => ({ kind: 'list', open: '(', items });
export const arrayOf = (items: Code[]): Part => ({ kind: 'list', open: '[', items });
export const objectOf = (items: Code[]): Part => ({ kind: 'list', open: '{', items });
export const property = (key: string, value: Code): Code => [{ kind: 'property', key, value }];

export const serviceOf = ({ id }: { id: string }): Code => [{ kind: 'service', id }];
export const callOf = (callee: Code, ...args: Code[]): Code => [...callee, argumentList(args)];
export const newExpression = (callee: Code, args: Code[]): Code => ['new ', ...callee, argumentList(args)];

export function packageExport(specifier: string, exported: string, name = exported): Part {
  return imported({ specifier, exported, local: name });
}

export const packageType = (specifier: string, name: string): Part =>
  imported({ specifier, exported: name, local: name, typeOnly: true });

export const joined = (items: readonly Code[], separator: string): Code =>
  items.flatMap((item, index) => (index > 0 ? [separator, ...item] : item));

export function lambda(
  { es5, arrowsHaveBodies }: { es5: boolean; arrowsHaveBodies?: boolean },
  parameters: Code[],
  result: Code,
  statements: Code[] = [],
): Code {
  const list = ['(', ...joined(parameters, ', '), ')'];
  const body: Code = [{ kind: 'block', statements: [...statements, ['return ', ...result]] }];
  if (es5) return ['function ', ...list, ' ', ...body];
  const isObject =
    typeof result[0] === 'string' ? result[0].startsWith('{') : result[0]?.kind === 'list' && result[0].open === '{';
  return [
    ...list,
    ' => ',
    ...(statements.length > 0 || arrowsHaveBodies ? body : isObject ? ['(', ...result, ')'] : result),
  ];
}

/** Rebuilds the code from the inside out; `replace` also gets a part's neighbours, and returns undefined to keep a part. */
export function mapParts(
  code: Code,
  replace: (part: Exclude<Part, string>, before?: Part, after?: Part) => Code | undefined,
): Code {
  const inner = (nested: Code): Code => mapParts(nested, replace);
  return code.flatMap((part, index): Code => {
    if (typeof part === 'string') return [part];
    let rebuilt = part;
    if (part.kind === 'list') rebuilt = { ...part, items: part.items.map(inner) };
    else if (part.kind === 'block') rebuilt = { ...part, statements: part.statements.map(inner) };
    else if (part.kind === 'property') rebuilt = { ...part, value: inner(part.value) };
    else if (part.kind === 'service' && part.args) rebuilt = { ...part, args: part.args.map(inner) };
    return replace(rebuilt, code[index - 1], code[index + 1]) ?? [rebuilt];
  });
}

export function partsOf<Kind extends Exclude<Part, string>['kind']>(
  code: Code,
  kind: Kind,
): Extract<Part, { kind: Kind }>[] {
  const found: Extract<Part, { kind: Kind }>[] = [];
  // Not through `mapParts`: planning asks this of every registration many times, and copying is most of the cost.
  const search = (parts: Code): void => {
    for (const part of parts) {
      if (typeof part === 'string') continue;
      if (part.kind === 'list') part.items.forEach(search);
      else if (part.kind === 'block') part.statements.forEach(search);
      else if (part.kind === 'property') search(part.value);
      else if (part.kind === 'service') part.args?.forEach(search);
      if (part.kind === kind) found.push(part as Extract<Part, { kind: Kind }>);
    }
  };
  search(code);
  return found;
}

export const importsInCode = (code: Code): ImportReference[] =>
  partsOf(code, 'import').map(({ reference }) => reference);
export const serviceIdsIn = (code: Code): string[] => partsOf(code, 'service').map(({ id }) => id);
export const namesInCode = (code: Code, kind: 'local' | 'global'): string[] =>
  partsOf(code, kind).map(({ name }) => name);

/** The code, followed by the values of the parameters that it names. */
export const withParameterValues = (code: Code): Code => [
  ...code,
  ...partsOf(code, 'parameter').flatMap(({ value }) => value),
];

/** Equal for two pieces of code that differ only in layout, quotes and the names of their own variables. */
export function codeFingerprint(code: Code): string {
  const locals = new Map<string, number>();
  const all = (items: Code[]): string => items.map(print).join(',');
  const print = (parts: Code): string => parts.map(printPart).join('');
  // Texts are escaped so that removing trailing commas below cannot touch them.
  const printPart = (part: Part): string => {
    if (typeof part === 'string') return part.replace(/\s+/g, '');
    switch (part.kind) {
      case 'service':
        return `${part.isDeferred ? `(${all(part.args ?? [])})=>` : ''}@${part.id}(${all(part.args ?? [])})`;
      case 'parameter':
        return print(part.value);
      case 'import':
        // The space keeps the `=` of a whole module from reading as an arrow.
        return `<${importKey(part.reference)} >`;
      case 'local':
        if (!locals.has(part.name)) locals.set(part.name, locals.size);
        return `#${locals.get(part.name)}`;
      case 'global':
        return `<${part.name}>`;
      case 'string':
        return JSON.stringify(part.value).replaceAll(',', '\\,\\');
      case 'verbatim':
        return `\\${JSON.stringify(part.text).replaceAll(',', '\\,\\')}`;
      case 'property':
        return `${part.key}:${print(part.value)}`;
      case 'list':
        return part.open + all(part.items) + CLOSING[part.open];
      case 'block':
        return `{${all(part.statements)}}`;
    }
  };
  return print(code).replace(/,([)\]}])/g, '$1');
}
