/**
 * The jscodeshift CLI compiles everything that a transform requires, which is slow and fails on the TypeScript
 * compiler. The engine is compiled already, so the hook is taken off before it loads.
 */
for (const [file, loaded] of Object.entries(require.cache)) {
  if (!/@babel[\\/]register[\\/]lib[\\/]index\.c?js$/.test(file)) continue;
  (loaded?.exports as { revert?: () => void } | undefined)?.revert?.();
}

export {};
