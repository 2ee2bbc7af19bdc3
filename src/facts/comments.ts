import type * as t from '@babel/types';
import { endOf, spanOf, startOf } from './syntax';
import type { Span } from './types';

/** The comments of a file that mean something to unnew: directives and JSDoc. */
export class Comments {
  private readonly directives = new Map<number, 'keep' | 'inject'>();
  private readonly docsByEnd = new Map<number, t.Comment>();

  constructor(
    comments: readonly t.Comment[],
    private readonly text: string,
  ) {
    for (const comment of comments) {
      if (comment.type === 'CommentBlock' && comment.value.startsWith('*')) this.docsByEnd.set(endOf(comment), comment);
      const directive = comment.value.includes('unnew:') && /\bunnew:\s*(keep|inject)\b/.exec(comment.value)?.[1];
      if (directive !== 'keep' && directive !== 'inject') continue;
      const before = text.slice(text.lastIndexOf('\n', startOf(comment)) + 1, startOf(comment));
      const standsAlone = before.trim() === '' && /^[ \t]*\r?\n/.test(text.slice(endOf(comment), endOf(comment) + 80));
      this.directives.set((comment.loc?.end.line ?? 0) + (standsAlone ? 1 : 0), directive);
    }
  }

  /** `// unnew: keep|inject` on this line, or alone on the line above. */
  directiveAt(line: number): 'keep' | 'inject' | undefined {
    return this.directives.get(line);
  }

  docBefore(offset: number): Span | undefined {
    while (offset > 0 && /\s/.test(this.text.charAt(offset - 1))) offset--;
    const comment = this.docsByEnd.get(offset);
    return comment && spanOf(comment);
  }
}
