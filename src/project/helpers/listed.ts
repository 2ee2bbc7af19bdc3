/** `a, b and 3 more`, or `a, b` if those are all. */
export function listed(items: readonly string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}
