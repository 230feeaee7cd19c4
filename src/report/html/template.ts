import { createHash } from 'node:crypto';
import { printable } from '../text/names.js';

/** Markup that is safe as it stands. */
export class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content === false || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (char) => ENTITIES[char]);
}

/** A template that escapes all it is given, in text and in quoted attributes, unless that came from `html` too. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((markup, part, index) => markup + markupOf(contents[index - 1]) + part));
}

/** A whole page. Its one style sheet and its script are inline, and its policy allows those and nothing else. */
export class Shell {
  /** The Content-Security-Policy to send it with. */
  readonly policy: string;
  readonly #head: Html;

  constructor(style: string, script?: string) {
    const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
    // A browser hashes the text after it has made every line end in a line feed.
    const [css, code] = [style, script].map((text) => text?.replaceAll('\r\n', '\n'));
    const policy = [
      "default-src 'none'",
      `style-src ${hashOf(css ?? '')}`,
      'img-src data:',
      ...(code ? [`script-src ${hashOf(code)}`, "connect-src 'self'"] : []),
      "base-uri 'none'",
      "form-action 'none'",
    ].join('; ');
    // A saved copy has no headers, so the page carries the policy too. Only a header can forbid framing.
    this.policy = `${policy}; frame-ancestors 'none'`;
    this.#head = html`<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
${new Html(`<style>${css}</style>${code ? `<script type="module">${code}</script>` : ''}`)}`;
  }

  wrap(title: string, body: Html): string {
    return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${this.#head}
<title>${title}</title>
</head>
<body>
${body}
</body>
</html>
`.markup;
  }
}
