import type { Result } from '../../schemas/result.js';

export interface Rendering<Body = string> {
  body: Body;
  /** The Content-Security-Policy of a page. */
  policy?: string;
}

/** Every form that a result takes. Each is loaded when first asked for. */
const RENDERERS = {
  // Not through a response serializer, so that it is the same bytes everywhere.
  'application/json': async (result) => ({ body: JSON.stringify(result) }),
  'text/html': async (result) => {
    const { renderReport, REPORT_POLICY } = await import('./html/report.js');
    return { body: await renderReport(result), policy: REPORT_POLICY };
  },
  'text/markdown': async (result) => ({ body: (await import('./markdown.js')).renderMarkdown(result) }),
  'text/csv': async (result) => ({ body: (await import('./csv.js')).renderCsv(result) }),
} satisfies Record<string, (result: Result) => Promise<Rendering>>;

export type ResultType = keyof typeof RENDERERS;

export const RESULT_TYPES = Object.keys(RENDERERS) as ResultType[];

export function render(result: Result, type: ResultType): Promise<Rendering> {
  return RENDERERS[type](result);
}
