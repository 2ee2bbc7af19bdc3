import type * as t from '@babel/types';
import type { Suppression } from '../access-types';
import { endOf, spanOf, startOf } from '../../project/syntax';
import type { Span } from '../types';

const DIRECTIVE = /\bunnew:\s*(keep|inject|ignore-file|ignore)\b(.*)/;

const SILENCES_CHECKER = /^[\s*/]*(@ts-(expect-error|ignore)|\$Flow(FixMe|ExpectedError))\b/;

/** The names before the reason, if any, in `env-read, service-locator -- set by the platform`. */
const rulesIn = (text: string): string[] => text.split('--')[0]?.match(/[\w-]+/g) ?? [];

/** The comments of a file that mean something to unnew: directives and JSDoc. */
export class Comments {
  readonly suppressions: Suppression[] = [];
  private readonly directives = new Map<number, 'keep' | 'inject'>();
  private readonly silencedLines: number[] = [];
  private readonly docsByEnd = new Map<number, t.Comment>();

  constructor(
    comments: readonly t.Comment[],
    private readonly text: string,
  ) {
    for (const comment of comments) {
      if (comment.type === 'CommentBlock' && comment.value.startsWith('*')) this.docsByEnd.set(endOf(comment), comment);
      if (SILENCES_CHECKER.test(comment.value)) this.silencedLines.push((comment.loc?.end.line ?? 0) + 1);
      const [, directive, rest = ''] = (comment.value.includes('unnew:') && DIRECTIVE.exec(comment.value)) || [];
      if (directive === undefined) continue;
      const before = text.slice(text.lastIndexOf('\n', startOf(comment)) + 1, startOf(comment));
      const standsAlone = before.trim() === '' && /^[ \t]*\r?\n/.test(text.slice(endOf(comment), endOf(comment) + 80));
      const line = (comment.loc?.end.line ?? 0) + (standsAlone ? 1 : 0);
      if (directive === 'keep' || directive === 'inject') this.directives.set(line, directive);
      else this.suppressions.push({ line: directive === 'ignore' ? line : 0, rules: rulesIn(rest) });
    }
  }

  /** `// unnew: keep|inject` on this line, or alone on the line above. */
  directiveAt(line: number): 'keep' | 'inject' | undefined {
    return this.directives.get(line);
  }

  /** Whether a comment hides a type error on one of the node's lines. */
  silences({ loc }: t.Node): boolean {
    return !!loc && this.silencedLines.some((line) => line >= loc.start.line && line <= loc.end.line);
  }

  docBefore(offset: number): Span | undefined {
    while (offset > 0 && /\s/.test(this.text.charAt(offset - 1))) offset--;
    const comment = this.docsByEnd.get(offset);
    return comment && spanOf(comment);
  }
}
