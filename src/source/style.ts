/** How a file is laid out, so that new text can look like the rest. */
export interface Style {
  newline: string;
  indent: string;
  semicolon: ';' | '';
  quote: string;
  /** After the last item of a list that has one on each line. */
  commaInParameters: ',' | '';
  commaInObjects: ',' | '';
  commaInCalls: ',' | '';
  /** Inside the braces of `{ a }`. */
  padding: ' ' | '';
  /** Between a function's name and its parameters, as in `send (to) {`. */
  afterName: ' ' | '';
  /** `x => x` rather than `(x) => x`. */
  bareArrowParameter: boolean;
  /** `() => { return x; }` rather than `() => x`. */
  arrowsHaveBodies: boolean;
  width: number;
  /** False where there is too little code to tell, so that `width` is only what is there. */
  showsWidth: boolean;
}

/** The habits that only longer code shows. Each is undefined where it does not. */
export interface WrappingHabits {
  width: number | undefined;
  commaInParameters: boolean | undefined;
  commaInObjects: boolean | undefined;
  /** Only a whole package shows this. */
  arrowsHaveBodies?: boolean;
}

export const MIN_WIDTH = 80;
/** For a project that is too small to show its own. */
const USUAL_WIDTH = 100;
const MAX_WIDTH = 120;
const TAB_WIDTH = 4;
/** Less code than this may be narrow by chance. */
const FEWEST_LINES = 100;

export const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export const widthOf = (line: string): number => line.length + count(line, /\t/g) * (TAB_WIDTH - 1);

export const lineWidthOf = ({ showsWidth, width }: Style): number => (showsWidth ? width : USUAL_WIDTH);

function indentUnit(lines: readonly string[]): string {
  const votes = new Map<string, number>();
  let previous = '';
  for (const line of lines) {
    const [, indent = '', first = ''] = /^([ \t]*)(\S?)/.exec(line) ?? [];
    if (first === '' || first === '*') continue;
    const step = indent.startsWith(previous) ? indent.slice(previous.length) : '';
    if (step) votes.set(step, (votes.get(step) ?? 0) + 1);
    previous = indent;
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '  ';
}

/** A string literal in the file's quotes. */
export const stringLiteral = (value: string, { quote }: Pick<Style, 'quote'>): string =>
  quote + JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`) + quote;

/** Leaves out the lines that no formatter could shorten, and one stray line in a hundred. */
function widthOfCode(text: string): { width: number; lines: number } {
  const widths = text
    .replace(/`[^`]*`/g, '``')
    .split(/\r?\n/)
    .filter((line) => !/^\s*($|\/?\*|import\b)|require\(|\/\/|(['"])[^'"]{40,}\2/.test(line))
    .map(widthOf)
    .sort((a, b) => b - a);
  const longest = widths[Math.floor(widths.length / 100)] ?? 0;
  return { width: Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, Math.ceil(longest / 20) * 20)), lines: widths.length };
}

export function layoutShownBy(text: string): WrappingHabits {
  const { width, lines } = widthOfCode(text);
  const withComma = count(text, /,\r?\n\s*\)/g);
  // `if (` and `return (` open no list, so they could not end with a comma.
  const groups = count(text, /(\b(if|while|return|switch)|=>|[&|?]) ?\(\r?\n/g);
  const lists = Math.max(withComma, count(text, /\n[ \t]*\)/g) - groups);
  const lacksComma = /[\w'")\]]\r?\n\s*(\]|\}[,;)])/.test(text);
  return {
    width: lines >= FEWEST_LINES ? width : undefined,
    commaInParameters: lists === 0 ? undefined : withComma * 2 > lists,
    commaInObjects: /,\r?\n\s*[}\]]/.test(text) || (lacksComma ? false : undefined),
  };
}

interface StyleHints {
  /** What the rest of the package shows. */
  habits?: WrappingHabits;
  /** Other files to go by, as a short one shows little. Even that shows whether it has semicolons. */
  neighbours?: readonly string[];
  /** Decides for code with semicolons that has no list of several lines to show its habit. */
  prefersTrailingComma?: boolean;
}

export function styleOf(
  own: string,
  { habits, neighbours = [], prefersTrailingComma = false }: StyleHints = {},
): Style {
  const text = [own, ...neighbours].join('');
  const lines = text.split(/\r?\n/);
  const shown = layoutShownBy(text);
  const heads = (gap: string): number =>
    count(
      text,
      new RegExp(
        `^\\s*(async |function )*(?!(if|for|while|switch|catch|with|function)\\b)[\\w$]+${gap}\\(.*\\) \\{`,
        'gm',
      ),
    );
  const bracesOpening = (gap: string): number => count(text, new RegExp(`(?:import|const|=|\\() ?\\{${gap}\\w`, 'g'));
  // An import weighs double: other strings may be quoted to suit what they hold.
  const stringsIn = (quote: string): number =>
    count(text, new RegExp(`[(\\s]${quote}[^${quote}\\n]*${quote}[,;)\\r\\n]`, 'g')) +
    count(text, new RegExp(`\\bfrom ${quote}`, 'g'));
  const unterminated =
    count(own, /^\s*(return|this\.|const|let|var|import|export .*\bfrom|module\.exports)\b.*[\w)'"\]]\r?$/gm) +
    count(own, /^(new |await )?[\w$.]+\(.*\)\r?$(?!\n\s*[.{])|^\s*;[[(`]/gm);
  const semicolon = unterminated > count(own, /;[ \t]*(\}|\r?$)/gm) ? '' : ';';
  const commaInObjects = shown.commaInObjects ?? habits?.commaInObjects ?? (prefersTrailingComma && semicolon !== '');
  // A line that is broken too early offends nobody.
  const widths = [shown.width, habits?.width].filter((it) => it !== undefined);
  const commaInLists = shown.commaInParameters ?? habits?.commaInParameters;
  return {
    newline: count(text, /\r\n/g) * 2 > lines.length - 1 ? '\r\n' : '\n',
    indent: indentUnit(lines),
    semicolon,
    quote: stringsIn('"') > stringsIn("'") ? '"' : "'",
    commaInParameters: commaInLists ? ',' : '',
    commaInObjects: commaInObjects ? ',' : '',
    commaInCalls: (commaInLists ?? commaInObjects) ? ',' : '',
    padding: bracesOpening('') > bracesOpening(' ') ? '' : ' ',
    afterName: heads(' ') > heads('') ? ' ' : '',
    bareArrowParameter: count(text, /[(\s][\w$]+ =>/g) > count(text, /\([\w$]+\) =>/g),
    arrowsHaveBodies: habits?.arrowsHaveBodies === true,
    width: widths.length > 0 ? Math.min(...widths) : widthOfCode(text).width,
    showsWidth: widths.length > 0,
  };
}
