// Each model's score against its cost. As in the other plots, places are percentages, so that text keeps its size.
import type { ModelResult, Result } from '../../../schemas/result.js';
import { termsOf } from '../terms.js';
import { amountsOf } from '../text/amounts.js';
import { label, printable } from '../text/names.js';
import { costText } from '../text/numbers.js';
import { ranked } from '../verdict-table.js';
import { costScale, gapScale } from './cost-axes.js';
import { placeLabels, type Size } from './cost-labels.js';
import { CROSS, classOf, DOT, symbol } from './plot.js';
import { type Html, html } from './template.js';

/** The least that the drawing measures on a phone, and on anything wider. */
const SIZES: Record<string, Size> = {
  narrow: { width: 250, height: 320, longestName: 16 },
  wide: { width: 560, height: 380, longestName: 28 },
};
/** Among more, only the frontier and the models that are good enough have bars, and fewer have names. */
const MOST_BARS = 30;

const BELOW = html`<path class="arrow" d="M-4 0h8l-4 7z"/>`;
const RING = html`<circle class="ring" r="9"/>`;

/** The models that no other beats on both counts, the cheapest first. */
function frontierOf(models: ModelResult[]): ModelResult[] {
  const frontier: ModelResult[] = [];
  for (const model of models.toSorted((a, b) => Number(a.cost) - Number(b.cost) || a.gap - b.gap))
    if (model.gap < (frontier.at(-1)?.gap ?? Infinity)) frontier.push(model);
  return frontier;
}

function key(mark: Html, text: string): Html {
  return html`<span><svg class="symbol kept" viewBox="-10 -10 20 20" aria-hidden="true">${mark}</svg> ${text}</span> `;
}

export function costPlot(result: Result): Html {
  const { recommendation, options } = result;
  const [order, amounts, { title, mean }] = [ranked(result.models), amountsOf(result), termsOf(result)];
  const [across, down] = [costScale(order.map(({ cost = 0 }) => cost)), gapScale(result)];
  const isBelow = ({ gap }: ModelResult): boolean => gap > down.depth;
  const pointOf = (model: ModelResult): { x: number; y: number } => ({
    x: across.place(model.cost ?? 0),
    y: isBelow(model) ? 97.5 : down.place(model.gap),
  });
  const frontier = frontierOf(order);
  const chosen = order.filter(({ name }) => name === recommendation?.model);
  const sure = [...new Set([...chosen, order[0]])];
  const matters = new Set([
    ...sure,
    ...frontier.toReversed(),
    ...order.filter(({ name }) => name === options.baseline),
  ]);

  const bars = order.map((model) => {
    const { gap, gapAtLeast, gapAtMost, withinMargin, included } = model;
    const isWanted =
      order.length <= MOST_BARS || matters.has(model) || (withinMargin ? withinMargin === 'yes' : included);
    const [{ x }, from, to] = [pointOf(model), down.place(gapAtLeast ?? gap), down.place(gapAtMost ?? Infinity)];
    return (
      isWanted &&
      !isBelow(model) &&
      html`<line class="bar ${classOf(model)}" x1="${x}%" x2="${x}%" y1="${from}%" y2="${to}%"/>`
    );
  });
  const marks = order.toReversed().map((model) => {
    const { x, y } = pointOf(model);
    const about = `${label(model.name)}: ${amounts.mean(model.mean)} at a cost of ${costText(model.cost ?? 0)}`;
    const mark = isBelow(model) ? BELOW : model.included ? DOT : CROSS;
    return html`<svg class="${classOf(model)}" x="${x}%" y="${y}%"><title>${about}</title>${mark}${chosen.includes(model) && RING}</svg>`;
  });
  const steps = frontier.map(pointOf).map(({ x, y }, at) => `${at === 0 ? 'M' : 'L'}${x} ${y}`);
  const named = new Set([...matters, ...order.filter(({ included }) => included || order.length <= MOST_BARS)]);
  const points = [...new Set([...named, ...order])].map((model) => ({
    ...pointOf(model),
    name: printable(label(model.name)),
  }));
  const labels = Object.entries(SIZES).map(([size, room]) => {
    const texts = placeLabels(points, { sure: sure.length, named: named.size }, room).map(
      ({ x, y, dx, dy, anchor, name }, at) =>
        html`<text class="${anchor}${at < chosen.length && ' chosen'}" x="${x}%" y="${y}%" dx="${dx}" dy="${dy}">${name}</text>`,
    );
    return html`<g class="names ${size}">${texts}</g>`;
  });
  const [top, edge] = [down.place(0), down.place(options.margin ?? 0)];
  const band =
    options.margin !== undefined &&
    html`<rect class="band" y="${top}%" width="100%" height="${(edge - top).toFixed(2)}%"/><line class="margin" x2="100%" y1="${edge}%" y2="${edge}%"/>`;
  const rules = [
    ...across.ticks.map(
      ({ place, text }) =>
        html`<line class="rule" x1="${place}%" x2="${place}%" y2="100%"/><text class="tick middle" x="${place}%" y="100%" dy="16">${text}</text>`,
    ),
    ...down.ticks.map(
      ({ place, text }) =>
        html`<line class="rule" x2="100%" y1="${place}%" y2="${place}%"/><text class="tick end" y="${place}%" dx="-6" dy="4">${text}</text>`,
    ),
  ];
  return html`<figure class="costs">
<p class="legend"><span>${symbol(true)} could be best</span> <span>${symbol(false)} ruled out</span> ${chosen.length > 0 && key(RING, 'recommended')}${band && key(html`<rect class="band" x="-10" y="-10" width="20" height="20"/>`, `within ${amounts.said(amounts.exact(options.margin ?? 0))}`)}${key(html`<path class="frontier" d="M-10 7L-2-3 10-7"/>`, 'frontier')}</p>
<p class="axis">↑ ${title}, better upwards</p>
<svg class="chart" role="img"><title>${title} against cost</title>${band}${rules}<svg viewBox="0 0 100 100" preserveAspectRatio="none"><path class="frontier" d="${steps.join('')}"/></svg>${bars}${marks}${labels}</svg>
<p class="axis across">Cost${across.isLogarithmic && ', on a logarithmic scale'} →</p>
<figcaption class="note">A bar spans the bounds on a model's gap, measured down from the best ${mean}. On the frontier, no cheaper model has a better ${mean}.
${order.some(isBelow) && 'An arrow marks a model below the scale.'}</figcaption>
</figure>`;
}
