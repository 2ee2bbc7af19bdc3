import type { Format } from './format-names';
import { renderDot } from './formats/dot';
import { renderHtml, type HtmlOptions } from './formats/html';
import { renderJson } from './formats/json';
import { renderMarkdown } from './formats/markdown';
import { renderMermaid } from './formats/mermaid';
import { renderSarif } from './formats/sarif';
import { renderText, type TextOptions } from './formats/text';
import type { Report } from './types';

export type FormatOptions = TextOptions & HtmlOptions;

const RENDERERS: Record<Format, (report: Report, options: FormatOptions) => string> = {
  text: renderText,
  json: renderJson,
  html: renderHtml,
  markdown: renderMarkdown,
  mermaid: renderMermaid,
  dot: renderDot,
  sarif: renderSarif,
};

export function renderReport(report: Report, format: Format, options: FormatOptions = {}): string {
  return RENDERERS[format](report, options);
}
