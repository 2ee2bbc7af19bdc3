import { printable } from '../wording';

/** `JSON.stringify` leaves some characters that a terminal acts on; their `\u` form parses to the same value. */
export function renderJson(value: object): string {
  return `${JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, printable)}\n`;
}
