// Pages, templates and settings are full of sentences, such as "Add a new User", that only look like code.

const BUILT_OR_EXTENDED = /\b(new|extends)\s+(?:[\w$]+\.)*([\w$]+)/g;
const LAST_WORD = /\b([A-Za-z]+)[ \t]+$/;
/** The words that may stand right before a `new` in JavaScript, and in the tags of templates. */
const LEADS_INTO_CODE =
  /^(return|await|yield|throw|typeof|void|delete|new|else|do|case|default|in|of|instanceof|extends|if|elif|elsif|unless|while|with|each|and|or|not|then)$/;
/** What shows that the name before it is built: arguments, type arguments, or a member that is read. */
const GOES_ON_AS_CODE = /^(\(|<[\w$[{(]|\.[\w$])/;
/** In CoffeeScript any word may be a function that is given the new object. */
const CALLS_WITHOUT_PARENTHESES = /\.(lit)?coffee$/;

const WHOLE_LINE_COMMENTS = /^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)/gm;
const CODE_IN_A_PAGE = /<script\b[^]*?(?:<\/script|$)|<%[^]*?%>|\{\{[^]*?\}\}|=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)/gi;
/** These attributes hold words or paths. Any other may be an event handler or a framework's expression. */
const PLAIN_ATTRIBUTE = /\s(?:href|src|id|class|name|title|alt|content|placeholder)\s*=\s*"(?!javascript:)[^"{<]*"/gi;

/** The names that follow a `new` or an `extends` which may be code. */
export function namesBuiltIn(file: string, text: string): string[] {
  return [...text.matchAll(BUILT_OR_EXTENDED)].flatMap(({ 0: whole, 1: keyword, 2: name = '', index }) => {
    const end = index + whole.length;
    const before = LAST_WORD.exec(text.slice(Math.max(0, index - 30), index))?.[1];
    const followsWord = keyword === 'new' && before !== undefined && !LEADS_INTO_CODE.test(before);
    const isSentence = followsWord && !GOES_ON_AS_CODE.test(text.slice(end, end + 2));
    return isSentence && !CALLS_WITHOUT_PARENTHESES.test(file) ? [] : name;
  });
}

/** Every word that may be a name in code. */
export function wordsIn(file: string, text: string): string[] {
  const code = /\.html?$/.test(file)
    ? (text.replace(PLAIN_ATTRIBUTE, '').match(CODE_IN_A_PAGE) ?? []).join('\n')
    : text.replace(WHOLE_LINE_COMMENTS, '');
  return code.match(/[\w$]+/g) ?? [];
}
