// The plot is rows of HTML, each with a small SVG placed in percentages. One large SVG would shrink its text on a
// phone and could not break across printed pages.

import type { ModelResult, Result } from '../../../schemas/result.js';
import { count, whole } from '../../wording.js';
import { absentBest } from '../sentences/answer.js';
import { termsOf } from '../terms.js';
import { type Amounts, amountsOf, rangeText } from '../text/amounts.js';
import { label } from '../text/names.js';
import { percent } from '../text/numbers.js';
import { ranked, verdictOf } from '../verdict-table.js';
import { type Axis, axisFor, barOf, hasBounds } from './axis.js';
import { type Html, html } from './template.js';

/** Past this many models, all go in an overview and only the leaders get a row. */
const MOST_ROWS = 60;
const LEADERS = 25;

export const DOT = html`<circle class="dot" r="5"/>`;
export const CROSS = html`<path class="cross" d="M-4-4l8 8m0-8l-8 8"/>`;

export function classOf({ included }: Pick<ModelResult, 'included'>): string {
  return included ? 'kept' : 'out';
}

/** A verdict's symbol, to stand in a line of text. */
export function symbol(included: boolean): Html {
  return html`<svg class="symbol ${classOf({ included })}" viewBox="-6 -6 12 12" aria-hidden="true">${included ? DOT : CROSS}</svg>`;
}

function markAt(place: number, mark: Html): Html {
  return html`<svg x="${place}%" y="50%">${mark}</svg>`;
}

function grid(axis: Axis): Html[] {
  const rules = axis.ticks.map(({ value }) => {
    const x = axis.place(value);
    return html`<line class="${value === 0 ? 'zero' : 'rule'}" x1="${x}%" x2="${x}%" y2="100%"/>`;
  });
  if (axis.margin === undefined) return rules;
  const x = axis.place(axis.margin);
  return [...rules, html`<line class="margin" x1="${x}%" x2="${x}%" y2="100%"/>`];
}

function scale(axis: Axis): Html {
  const ticks = axis.ticks.map(({ value, text }) => html`<text x="${axis.place(value)}%" y="65%">${text}</text>`);
  return html`<div class="lane scale" aria-hidden="true"><span></span><svg>${ticks}</svg></div>`;
}

/** In percent of the width. A bound too near 0 to see is drawn a little off it, since that is what it says. */
const LEAST_CLEARANCE = 0.8;

function endsOf(model: ModelResult, axis: Axis): [from: number, to: number] {
  const [from, to] = barOf(model).map(axis.place);
  if (model.included || !hasBounds(model)) return [from, to];
  const clear = Number((axis.place(0) + LEAST_CLEARANCE).toFixed(2));
  return [Math.max(from, clear), Math.max(to, clear)];
}

function lane(model: ModelResult, axis: Axis, amounts: Amounts): Html {
  const [low, high] = barOf(model);
  const [from, to] = endsOf(model, axis);
  const gap = `${amounts.gap(model.gap)} (${rangeText(amounts, low, high < Infinity ? high : null)})`;
  const marks = [
    html`<line class="bar" x1="${from}%" x2="${to}%" y1="50%" y2="50%"/>`,
    low < axis.from && markAt(0, html`<path class="arrow" d="M-4 0l8-4v8z"/>`),
    high > axis.to && markAt(100, html`<path class="arrow" d="M4 0l-8-4v8z"/>`),
    model.gap <= axis.to
      ? markAt(axis.place(model.gap), model.included ? DOT : CROSS)
      : markAt(
          100,
          html`<text class="far" x="-10" y="4">${model.included ? '●' : '✕'} ${amounts.gap(model.gap)}</text>`,
        ),
  ];
  return html`<div class="lane ${classOf(model)}"><bdi>${label(model.name)}</bdi><svg role="img"><title>${verdictOf(model)}, gap ${gap}</title>${grid(axis)}${marks}</svg></div>\n`;
}

/** Every model as a thin line, best mean at the top. A few paths hold them all, so 10,000 are no burden. */
function overview(order: ModelResult[], mean: string, axis: Axis): Html {
  const strokes = (included: boolean, stroke: (model: ModelResult, y: number) => string): string =>
    order.map((model, y) => (model.included === included ? stroke(model, y) : '')).join('');
  const bar = (model: ModelResult, y: number): string => {
    const [low, high] = endsOf(model, axis);
    return `M${low} ${y}H${high}`;
  };
  const point = ({ gap }: ModelResult, y: number): string => (gap <= axis.to ? `M${axis.place(gap)} ${y}h.01` : '');
  const layers = [false, true].map(
    (included) =>
      html`<g class="${classOf({ included })}"><path class="bars" d="${strokes(included, bar)}"/><path class="points" d="${strokes(included, point)}"/></g>`,
  );
  const view = `0 -1 100 ${order.length + 1}`;
  const tallies = html`<svg class="tallies kept" viewBox="${view}" preserveAspectRatio="none" aria-hidden="true"><path d="${strokes(true, (_, y) => `M0 ${y}H100`)}"/></svg>`;
  return html`<h3>All ${count(order.length, 'model')}</h3>
<div class="plot overview">
<div class="lane"><span class="places"><span>best ${mean}</span><span>worst ${mean}</span></span>${tallies}<svg role="img"><title>The gap of every model, best ${mean} first</title>${grid(axis)}<svg viewBox="${view}" preserveAspectRatio="none">${layers}</svg></svg></div>
${scale(axis)}</div>
<p class="note">A line for each model. Those that could be best have a larger dot, and a tick at the left.</p>
<h3>The ${whole(LEADERS)} with the best ${mean}s</h3>`;
}

function aboutBars({ models, guarantee }: Result): string {
  if (!models.every(hasBounds)) return 'Each bar spans two paired standard errors on either side of the gap.';
  const ends = models.some(({ gapAtLeast }) => gapAtLeast !== null)
    ? 'A bar runs from the least to the most that the model can be behind the truly best one'
    : 'A bar ends at the most that the model can be behind the truly best one. This method gives no least, so a bar starts at zero or at its mark';
  return `${ends}. It clears zero exactly when the model is ruled out, and each bound holds at ${percent(guarantee.level)}.`;
}

export function plot(result: Result): Html {
  const order = ranked(result.models);
  const crowded = order.length > MOST_ROWS;
  const shown = crowded ? order.slice(0, LEADERS) : order;
  const amounts = amountsOf(result);
  const axisOf = (models: ModelResult[]): Axis => axisFor(models, result.options.margin, amounts.scale);
  const axis = axisOf(shown);
  const overflows = shown.map(barOf).some(([low, high]) => low < axis.from || high > axis.to);
  return html`<figure>
<p class="legend"><span>${symbol(true)} could be best</span> <span>${symbol(false)} ruled out</span> ${axis.margin !== undefined && html`<span>┊ the margin</span> `}<span>further right is worse${result.zeroOne && ', in points'}</span></p>
${crowded && overview(order, termsOf(result).mean, axisOf(order))}
<div class="plot">${shown.length > LEADERS && scale(axis)}
${shown.map((model) => lane(model, axis, amounts))}${scale(axis)}</div>
<figcaption class="note">${aboutBars(result)}
${overflows && 'An arrow marks a bar that runs off the scale, or has no end.'}
${absentBest(result)}</figcaption>
</figure>`;
}
