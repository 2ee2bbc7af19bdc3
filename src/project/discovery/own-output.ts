import { headOf } from '../disk';

const JSON_RESULT = /^\{\s*"schemaVersion": \d+,\s*"(summary|class|findings|containers)": [[{]/;
const SARIF = /"driver": \{\s*"name": "unnew"/;
const PAGE = /^<!doctype html>[^]*: coupling report<\/title>\s*<style>/;
const DIAGRAM = /^(digraph classes \{|flowchart LR\b)/;

const MAY_BE_OUTPUT = /\.(html?|json|sarif|dot|gv|mmd)$/;
const SIGNATURE_BYTES = 1024;

/** A report that was saved in the project names every class and file, and builds none of them. */
export function isOwnOutput(absolute: string): boolean {
  if (!MAY_BE_OUTPUT.test(absolute)) return false;
  try {
    const head = headOf(absolute, SIGNATURE_BYTES).toString('latin1');
    return [JSON_RESULT, SARIF, PAGE, DIAGRAM].some((signature) => signature.test(head));
  } catch {
    return false;
  }
}
