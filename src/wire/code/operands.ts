import { mapParts, type Code, type Part } from './code';

/** Whether the code is one operand as it stands: a name, a text, or a chain of members and calls on one. */
function isOperand(code: Code): boolean {
  const [first] = code;
  const shape = code.map((part) => (typeof part === 'string' ? part : part.kind === 'list' ? '()' : 'x')).join('');
  // Neither `5.toFixed()` nor `() => {}.a` means what it seems to.
  const isObject = typeof first === 'object' && first.kind === 'list' && first.open === '{';
  return !isObject && /^[A-Za-z_$][\w$]*(\.[\w$]+|\(\))*$/.test(shape);
}

/** The code, fit to stand beside any operator. */
export const asOperand = (code: Code): Code => (isOperand(code) ? code : ['(', ...code, ')']);

/** Like `mapParts`, for values that take the place of names: `a + b` for the `n` of `n * 2` gets parentheses. */
export function substitute(code: Code, valueOf: (part: Exclude<Part, string>) => Code | undefined): Code {
  return mapParts(code, (part, before = '', after = '') => {
    const value = valueOf(part);
    const opens = typeof before === 'string' && /(^|[(,[:]|=>|\.\.\.|\$\{)\s*$/.test(before);
    const closes = typeof after === 'string' && /^\s*($|[),\]}])/.test(after);
    return value && !(opens && closes) ? asOperand(value) : value;
  });
}
