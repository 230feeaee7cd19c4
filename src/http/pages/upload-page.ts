import { readFileSync } from 'node:fs';
import type { MethodName } from '../../../schemas/options.js';
import { builtFile } from '../../package.js';
import { REPORT_STYLE } from '../../report/html/report.js';
import { type Html, html, Shell } from '../../report/html/template.js';
import { mainFields, moreFields, patternFields } from './fields.js';

function built(name: string): string {
  return readFileSync(builtFile(`src/http/pages/${name}`), 'utf8');
}

/** One module of several, each after those that it imports. */
function joined(...names: string[]): string {
  return names.map((name) => built(`${name}.browser.js`).replace(/^import [^;]*;$|^export /gm, '')).join('');
}

const STYLE = REPORT_STYLE + built('upload.css') + built('reading.css');
const SHELL = new Shell(STYLE, joined('form', 'folders', 'roles', 'trouble', 'reading', 'upload'));

const TITLE = 'Which models could be the best?';

// Links are relative, so that the page also works behind a proxy that adds a prefix.
const bodyFor = (method: MethodName): Html => html`<main>
<form id="form">
<nav><b>argmin</b> <a href="docs">API docs</a></nav>
<h1>${TITLE}</h1>
<p class="lead">Give each model's loss or score on the same samples. You get back the models that the data cannot rule out.</p>
<noscript><p class="problem">This page needs JavaScript. The API does not.</p></noscript>
<div class="field drop">
<label for="file">Drop files here, or choose them</label>
<input id="file" type="file" multiple aria-describedby="file-hint">
<input id="folder" type="file" webkitdirectory hidden>
<small id="file-hint">A column for each model and a row for each sample, like <a href="examples/losses.csv" download>this CSV</a>. Long tables, JSON, Excel, Parquet, evaluation logs, archives and <button id="choose-folder" type="button">a whole folder</button> work too.</small>
</div>
<div id="reading" hidden>
<h2>How it is read</h2>
<p id="summary" class="note"></p>
<div id="preview" role="group" aria-label="The first rows" tabindex="0"></div>
<div id="direction" role="group" aria-label="Direction" hidden>
<b>Which way is better here?</b>
<button type="button" value="min">Lower is better</button>
<button type="button" value="max">Higher is better</button>
</div>
</div>
<details id="patterns" hidden>
<summary>Name the parts of the files</summary>
<div class="fields">${patternFields}</div>
</details>
<div class="fields">${mainFields(method)}</div>
<details>
<summary>More options</summary>
${moreFields}</details>
<div class="field" hidden>
<label for="key">API key</label>
<input id="key" type="password" autocomplete="off" aria-describedby="key-hint">
<small id="key-hint">It goes to this service only, and is not stored.</small>
</div>
<div class="actions" id="actions">
<button class="primary">Compare the models</button>
<button id="example" type="button">Try the example</button>
</div>
<div class="actions">
<progress id="progress" aria-labelledby="status" hidden></progress>
<span id="status" role="status"></span>
<button id="cancel" type="button" hidden>Cancel</button>
</div>
</form>
<div id="outcome" hidden>
<div id="report"></div>
<section id="takeaway">
<h2>Take it with you</h2>
<pre id="curl" class="command"></pre>
<div class="actions"><button id="copy" type="button">Copy the curl line</button> <a id="save" download="argmin-report.html">Save the report</a></div>
</section>
</div>
</main>`;

/** `method` is the one chosen at first. */
export function uploadPage(method: MethodName = 'softmin-calibrated'): { body: string; policy: string } {
  return { body: SHELL.wrap(TITLE, bodyFor(method)), policy: SHELL.policy };
}
