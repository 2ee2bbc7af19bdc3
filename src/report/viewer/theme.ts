const KEY = 'unnew-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

/** A browser may refuse storage, as for a page in a sandboxed frame. The choice then lasts until a reload. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const chosen = (): string | undefined => withStorage((storage) => storage.getItem(KEY)) ?? undefined;

export function isDarkAtStart(): boolean {
  return chosen() === undefined ? system.matches : chosen() === 'dark';
}

export function rememberTheme(dark: boolean): void {
  withStorage((storage) => storage.setItem(KEY, dark ? 'dark' : 'light'));
}

/** Until the reader chooses one. */
export function followSystemTheme(change: (dark: boolean) => void): void {
  system.addEventListener('change', () => chosen() === undefined && change(system.matches));
}
