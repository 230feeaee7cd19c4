// The report's grid of models by groups.

import { setImmediate } from 'node:timers/promises';
import type { GroupResult, Result } from '../../../schemas/result.js';
import { whole } from '../../wording.js';
import { GROUPS_TITLE, groupNotes } from '../sentences/groups.js';
import { termsOf } from '../terms.js';
import { label } from '../text/names.js';
import { ranked } from '../verdict-table.js';
import { type Html, html } from './template.js';

/** Up to here, the groups' names have room to lie flat. */
const FEW_GROUPS = 6;
const CELLS_PER_TURN = 5000;

const MARKS = { best: '★', kept: '●', use: '✓' };

function cellOf(
  { name, models, recommendation }: Pick<GroupResult, 'name' | 'models' | 'recommendation'>,
  position: number,
): Html {
  const model = models?.[position];
  if (!model) return html`<td class="skipped"></td>`;
  const use = model.name === recommendation?.model && MARKS.use;
  if (!model.included) return html`<td>${use}</td>`;
  const kind = model.gap === 0 ? 'best' : 'kept';
  return html`<td class="${kind}" title="${label(name)}">${MARKS[kind]}${use}</td>`;
}

/** Models that are ruled out everywhere would be empty rows, so they are only counted. */
export async function groupGrid(result: Result): Promise<Html | false> {
  const { groups, models, recommendation } = result;
  if (!groups) return false;
  const positions = new Map(models.map((model, position) => [model, position]));
  const rows: Html[] = [];
  for (const model of ranked(models)) {
    const position = positions.get(model) as number;
    const kept = groups.filter((group) => group.models?.[position].included).length;
    const sections = [{ name: 'Overall', models, recommendation }, ...groups];
    if (kept === 0 && !model.included && !sections.some((one) => one.recommendation?.model === model.name)) continue;
    const cells = sections.map((group) => cellOf(group, position));
    rows.push(
      html`<tr><th scope="row" title="${label(model.name)}"><bdi>${label(model.name)}</bdi></th>${cells}<td class="tally">${whole(kept)}</td></tr>\n`,
    );
    if (rows.length % Math.ceil(CELLS_PER_TURN / groups.length) === 0) await setImmediate();
  }
  const titles = groups.map(
    ({ name, samples }) =>
      html`<th scope="col" title="${label(name)}: ${whole(samples)} samples"><bdi>${label(name)}</bdi></th>`,
  );
  const { mean } = termsOf(result);
  const absent = models.length - rows.length;
  return html`<section>
<h2>${GROUPS_TITLE}</h2>
<p class="legend">${MARKS.best} has the best ${mean} there · ${MARKS.kept} could be best · blank is ruled out${recommendation !== undefined && ` · ${MARKS.use} is the one to use`}${groups.some(({ skipped }) => skipped) && ' · hatched is skipped'}.
Best overall ${mean} first.${absent > 0 && ` Not shown: ${whole(absent)} ruled out overall and in every group.`}</p>
<div class="grid ${groups.length > FEW_GROUPS ? 'many' : 'few'}" role="group" aria-label="Models by groups" tabindex="0"><table>
<thead><tr><th scope="col">Model</th><th scope="col"><b>Overall</b></th>${titles}<th scope="col"><b>Groups</b></th></tr></thead>
<tbody>
${rows}</tbody>
</table></div>
${groupNotes(result).map((note) => html`<p class="note">${note}</p>`)}
</section>`;
}
