import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { ModelResult, Result } from '../../../schemas/result.js';
import { builtFile } from '../../package.js';
import { whole } from '../../wording.js';
import { accountOf } from '../account.js';
import {
  aboutMethod,
  headline,
  opening,
  promise,
  seedNote,
  surprise,
  WHAT_IT_MEANS,
  WHY_NOT_BY_MEAN,
} from '../sentences/answer.js';
import { decisions } from '../sentences/decisions.js';
import type { RaceResult } from '../sentences/race.js';
import { choiceNote, nextCheaper, recommendationSentence } from '../sentences/recommendation.js';
import { termsOf } from '../terms.js';
import { flagsOf } from '../text/flags.js';
import { label, wordsOf } from '../text/names.js';
import { type Column, columnNotes, columnsOf, ranked } from '../verdict-table.js';
import { costPlot } from './cost-plot.js';
import { groupGrid } from './group-grid.js';
import { classOf, plot } from './plot.js';
import { racePlot } from './race-plot.js';
import { type Html, html, Shell } from './template.js';

export const REPORT_STYLE = ['page', 'plot', 'table', 'grid', 'costs']
  .map((name) => readFileSync(builtFile(`src/report/html/styles/${name}.css`), 'utf8'))
  .join('');

const SHELL = new Shell(REPORT_STYLE);

export const REPORT_POLICY = SHELL.policy;

/** The opening names the set in about two lines. A name takes its letters, and some room around them. */
const ROOM_FOR_NAMES = 170;
const ROOM_AROUND_NAME = 6;

const MOST_ROOMY_COLUMNS = 8;

/** Between so many rows of the table, the service gets to answer others. */
const ROWS_PER_TURN = 500;

function members({ confidenceSet }: Result): Html | false {
  const shown: Html[] = [];
  let room = ROOM_FOR_NAMES;
  for (const name of confidenceSet) {
    room -= label(name).length + ROOM_AROUND_NAME;
    if (room < 0) break;
    shown.push(html`<li><bdi>${label(name)}</bdi></li>`);
  }
  const more = confidenceSet.length - shown.length;
  return (
    shown.length > 0 &&
    html`<ul class="members" aria-label="The set, best first">${shown}${more > 0 && html`<li class="more">and ${whole(more)} more</li>`}</ul>`
  );
}

function warningsOf({ warnings }: Result): Html | false {
  const items = warnings.map(({ code, message }) => html`<li>${message} <code>${code}</code></li>`);
  return items.length > 0 && html`<aside class="warnings"><h2>Before you rely on this</h2><ul>${items}</ul></aside>`;
}

const PLOTS = { bounds: plot, race: (result: Result): Html => racePlot(result as RaceResult) };

function costs(result: Result): Html | false {
  if (result.models[0]?.cost === undefined) return false;
  return html`<section>
<h2>Which to ship</h2>
<p>${nextCheaper(result)} ${choiceNote(result)}</p>
${costPlot(result)}
</section>`;
}

function explanation(result: Result): Html | false {
  const example = surprise(result);
  if (example === undefined) return false;
  return html`<section>
<h2>Why a worse ${termsOf(result).mean} can stay while a better one goes</h2>
<p>${WHY_NOT_BY_MEAN}</p>
<p>${example}</p>
</section>`;
}

function cellOf({ title, kind, cell }: Column, model: ModelResult): Html {
  const texts = cell(model);
  if (title === 'Model') return html`<th scope="row"><bdi>${texts}</bdi></th>`;
  if (kind === 'verdict') return html`<td class="verdict">${texts}</td>`;
  const content = kind === 'names' ? texts.map((name, index) => html`${index > 0 && ', '}<bdi>${name}</bdi>`) : texts;
  return html`<td class="${kind}" data-title="${title}">${content}</td>`;
}

async function table(result: Result): Promise<Html> {
  const columns = columnsOf(result);
  const rows: Html[] = [];
  for (const model of ranked(result.models)) {
    rows.push(html`<tr class="${classOf(model)}">${columns.map((column) => cellOf(column, model))}</tr>\n`);
    if (rows.length % ROWS_PER_TURN === 0) await setImmediate();
  }
  return html`<table class="${columns.length > MOST_ROOMY_COLUMNS ? 'dense' : 'roomy'}">
<thead><tr>${columns.map(({ title, kind }) => html`<th scope="col" class="${kind}">${title}</th>`)}</tr></thead>
<tbody>
${rows}</tbody>
</table>`;
}

function fact(name: string, value: unknown): Html {
  const text = Array.isArray(value) ? value.join(', ') || 'none' : typeof value === 'number' ? whole(value) : value;
  return html`<dt>${wordsOf(name).join(' ')}</dt><dd>${String(text)}</dd>`;
}

function provenance(result: Result): Html {
  const { samples, clusterCount, modelCount, input, options, version } = result;
  const { summary, assumptions } = aboutMethod(result);
  const sources =
    input.sources && Object.entries(input.sources).map(([part, source]) => `${wordsOf(part).join(' ')} ${source}`);
  const facts = { models: modelCount, samples, clusters: clusterCount, ...input, sources };
  return html`<section>
<h2>The method: ${options.method}</h2>
<p>${summary} ${assumptions.length > 0 && 'It assumes:'}</p>
<ul>${assumptions.map((assumption) => html`<li>${assumption}</li>`)}</ul>
</section>
<section>
<h2>What was read</h2>
<dl>${Object.entries(facts).map(([name, value]) => value !== undefined && fact(name, value))}</dl>
</section>
<section>
<h2>To reproduce it</h2>
<p>With argmin-service ${version} and the same data:</p>
<pre class="command">argmin run FILE${flagsOf(options).map((flag) => html` <span>${flag}</span>`)}</pre>
<p class="note">${seedNote(result)}</p>
</section>
<footer class="note">argmin-service follows the paper “Winners with Confidence” by Tianyu Zhang, Hao Lee and Jing Lei.</footer>`;
}

/** One HTML page that asks for nothing else. */
export async function renderReport(result: Result): Promise<string> {
  const { gives, title } = accountOf(result);
  const answer = recommendationSentence(result);
  const body = html`<main>
<article class="report">
<header>
<p class="setting">${opening(result)}</p>
${warningsOf(result)}
<h1>${answer ?? headline(result)}</h1>
${answer !== undefined && html`<h2>${headline(result)}</h2>`}
${members(result)}
<p class="lead">${WHAT_IT_MEANS}</p>
<p class="note">Method: ${result.options.method}. ${promise(result)}</p>
</header>
${costs(result)}
${await groupGrid(result)}
<section>
<h2>${title}</h2>
${decisions(result).map((paragraph) => html`<p>${paragraph}</p>`)}
${PLOTS[gives](result)}
</section>
${explanation(result)}
<section>
<h2>Verdicts</h2>
<p class="note">${columnNotes(result)}</p>
${await table(result)}
</section>
${provenance(result)}
</article>
</main>`;
  return SHELL.wrap(answer ?? headline(result), body);
}
