// The one answer to "who can build this class where unnew cannot see or complete the call?"
import type { ClassNode } from '../types';

export type UnseenKind =
  | 'unresolved-import'
  | 'public'
  | 'decorator'
  | 'escape'
  | 'loader'
  | 'tool'
  | 'named-file'
  | 'unread-file'
  | 'eval'
  | 'outside-project'
  | 'constructor-property'
  | 'borrowed-static'
  | 'uncertain-call';

/** The callers that stand in code which the graph does not link to the class. */
export const UNREAD_KINDS: readonly UnseenKind[] = ['unresolved-import', 'unread-file', 'outside-project'];

export interface UnseenCaller {
  kind: UnseenKind;
  /** A file, with a line where one is known. */
  place: string;
  /** The specifier, path or package that it is about. */
  subject?: string;
  /** The most arguments that it may pass. `declared` is as many as the constructor has parameters. */
  passes: number | 'declared';
  /** The class was followed from there to every call that builds it, and those are listed too. */
  isFollowed?: true;
}

interface Wording {
  /** Follows "because". */
  cause(caller: UnseenCaller): string;
  /** How to remove the doubt. Without one, nothing is amiss: the class does have such callers. */
  remedy?: string;
}

const WORDING: Record<UnseenKind, Wording> = {
  'unresolved-import': {
    cause: ({ place, subject }) => `${place} imports "${subject}", which does not resolve and may lead to it`,
    remedy:
      'Correct the path, declare the package in package.json, or add the alias to `paths` in tsconfig.json or jsconfig.json.',
  },
  public: { cause: () => 'it is public' },
  decorator: { cause: () => 'a decorator may build it' },
  escape: { cause: ({ place }) => `it is passed around as a value in ${place}` },
  loader: {
    cause: ({ place, subject }) => `${place} hands its file to ${subject}, which may load it`,
    remedy: 'Import the files one by one, or move the class out of that folder.',
  },
  tool: { cause: ({ place }) => `${place} offers it to a tool, and the program never builds it` },
  'named-file': {
    cause: ({ place, subject }) =>
      subject ? `${place} names "${subject}", so its file may be loaded by name` : 'its file may be loaded by name',
    remedy: 'If it is, import the file instead; otherwise move the class out of that path.',
  },
  'unread-file': {
    cause: ({ place }) => `${place} is not analysed, and may build it`,
    remedy: 'Move that code to a JavaScript or TypeScript file that unnew can read.',
  },
  eval: {
    cause: ({ place }) => `${place} has it in scope and calls \`eval\``,
    remedy: 'Move the `eval` to a file that does not import the class.',
  },
  'outside-project': {
    cause: ({ place }) => `${place} is outside the project, and imports it`,
    remedy: 'Run unnew on the whole repository.',
  },
  'constructor-property': {
    cause: ({ place }) => `${place} may build it from the \`constructor\` of an instance`,
    remedy: 'Name the class there, or give it a method that makes the copy.',
  },
  'borrowed-static': {
    cause: ({ place }) => `in ${place} it is the \`this\` of a function that cannot be followed, which may build it`,
    remedy: 'Declare that function as a static method of the class.',
  },
  'uncertain-call': { cause: ({ place }) => `${place} builds a class that is chosen at run time, which may be it` },
};

export const causeOf = (caller: UnseenCaller): string => WORDING[caller.kind].cause(caller);

export const remedyFor = (caller: UnseenCaller): string | undefined => WORDING[caller.kind].remedy;

/** Of each kind, only the caller that may pass the most is kept, since one is enough to decide and to explain. */
export function addUnseen({ unseenCallers }: ClassNode, caller: UnseenCaller): void {
  const most = ({ passes }: UnseenCaller): number => (passes === 'declared' ? 0 : passes);
  const known = unseenCallers.find(({ kind }) => kind === caller.kind);
  if (!known) unseenCallers.push({ ...caller });
  else if (most(caller) > most(known)) Object.assign(known, caller);
}
