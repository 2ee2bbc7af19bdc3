export interface RefusalReason {
  /** Finishes a sentence such as "The default stays, because". */
  message: string;
  remedy: string;
}

export const reason = (message: string, remedy: string): RefusalReason => ({ message, remedy });

/** The sentences that one run adds to the summary. The remedy for each kind of refusal is given once, at the end. */
export class Notes<Code extends string> {
  private readonly sentences = new Set<string>();
  private readonly codes = new Set<Code>();

  constructor(private readonly reasons: Record<Code, RefusalReason>) {}

  get size(): number {
    return this.sentences.size;
  }

  add(sentence: string): void {
    this.sentences.add(sentence);
  }

  /** `outcome` says what is left as it is, as in "main.js is not wired". */
  refuse(outcome: string, { code, detail = this.reasons[code].message }: { code: Code; detail?: string }): void {
    this.add(`${outcome}, because ${detail}. [${code}]`);
    this.codes.add(code);
  }

  *[Symbol.iterator](): Iterator<string> {
    yield* this.sentences;
    for (const code of this.codes) yield `For [${code}]: ${this.reasons[code].remedy}`;
  }
}
