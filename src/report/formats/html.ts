import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PAGE_DATA_ID, type Excerpts, type PageData } from '../page-data';
import type { Report } from '../types';
import { printable } from '../wording';

export interface HtmlOptions {
  /** Without these the page holds no code. */
  excerpts?: Excerpts;
}

/** One file with everything in it. Its policy allows no request, and no script but these. */
export function renderHtml(report: Report, { excerpts }: HtmlOptions = {}): string {
  const viewer = path.join(__dirname, '..', 'viewer');
  const scripts = [require.resolve('cytoscape/dist/cytoscape.min.js'), path.join(viewer, 'main.js')].map(readAsset);
  const hashes = scripts.map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
  const data: PageData = { report, excerpts: excerpts ?? null };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src ${hashes.join(' ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(report.summary.project)}: coupling report</title>
<style>${readAsset(path.join(viewer, 'viewer.css'))}</style>
</head>
<body>
<noscript>This report needs JavaScript. <code>unnew report --format markdown</code> writes one that does not.</noscript>
<script type="application/json" id="${PAGE_DATA_ID}">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
${scripts.map((script) => `<script>${script}</script>`).join('\n')}
</body>
</html>
`;
}

/** A browser hashes a script after it has normalised the line ends. A source map would be a request. */
function readAsset(file: string): string {
  return readFileSync(file, 'utf8')
    .replace(/\r\n?/g, '\n')
    .replace(/^\/\/# sourceMappingURL=.*$/m, '');
}

function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
