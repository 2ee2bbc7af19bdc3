import { headOf } from '../disk';
import { decodeSource } from '../encoding';
import { unlessThrown } from '../helpers/unless-thrown';

const JSON_RESULT = /^\{\s*"schemaVersion":\s*\d+,\s*"(summary|class|findings|containers)":\s*[[{]/;
const SARIF = /"driver":\s*\{\s*"name":\s*"unnew"/;
const PAGE = /^<!doctype html>[^]*: coupling report<\/title>\s*<style>/;
const DIAGRAM = /^(digraph classes \{|flowchart LR\b)/;

const MAY_BE_OUTPUT = /\.(html?|json|sarif|dot|gv|mmd)$/;
const SIGNATURE_BYTES = 2048;

/** A report that was saved in the project names every class and file, and builds none of them. */
export function isOwnOutput(absolute: string): boolean {
  if (!MAY_BE_OUTPUT.test(absolute)) return false;
  // Redirected output may have any encoding: Windows PowerShell saves it as UTF-16.
  const head = unlessThrown(() => decodeSource(headOf(absolute, SIGNATURE_BYTES)).text) ?? '';
  return [JSON_RESULT, SARIF, PAGE, DIAGRAM].some((signature) => signature.test(head));
}
