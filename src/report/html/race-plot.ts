// Each model's evidence over the samples. Both scales are logarithmic: wealth multiplies, and most exits come early.
import type { ModelResult } from '../../../schemas/result.js';
import { wealthToExclude } from '../../engine/sequential/race.js';
import { count, whole } from '../../wording.js';
import { fullCost, type RaceResult } from '../sentences/race.js';
import { label } from '../text/names.js';
import { ranked } from '../verdict-table.js';
import { CROSS, classOf, DOT, symbol } from './plot.js';
import { type Html, html } from './template.js';

const MOST_LANES = 30;
/** More lines than this would only darken the overview. */
const MOST_LINES = 1000;
/** In percent from the top: where a model is out, and where its wealth starts. Below that there is room for a half. */
const [OUT, START] = [14, 68];

class Scales {
  readonly #rows: number;
  readonly #wealth: number;

  constructor({ race, options }: RaceResult) {
    this.#rows = Math.max(race.samplesUsed, 10);
    this.#wealth = wealthToExclude(options);
  }

  x(rows: number): number {
    return Number(((100 * Math.log(rows)) / Math.log(this.#rows)).toFixed(2));
  }

  y(wealth: number): number {
    const y = START - ((START - OUT) * Math.log(wealth)) / Math.log(this.#wealth);
    return Number(Math.min(85, Math.max(OUT, y)).toFixed(1));
  }

  /** Powers of ten, and the last row where there is room for it. */
  get ticks(): number[] {
    const powers = Array.from({ length: Math.floor(Math.log10(this.#rows)) + 1 }, (_, power) => 10 ** power);
    return [...powers.filter((power) => this.x(power) < 85), this.#rows];
  }
}

function curves(models: ModelResult[], scales: Scales): Html {
  const rules = scales.ticks.map(
    (rows) => html`<line class="rule" x1="${scales.x(rows)}%" x2="${scales.x(rows)}%" y2="100%"/>`,
  );
  const layers = [false, true].map((included) => {
    const own = models.filter((model) => model.included === included).map(({ evidence = [] }) => evidence);
    const lines = own.map(
      (points) => `M${points.map(([rows, wealth]) => `${scales.x(rows)} ${scales.y(wealth)}`).join('L')}`,
    );
    const ends = own
      .flatMap((points) => points.slice(-1))
      .map(
        ([rows, wealth]) => html`<svg x="${scales.x(rows)}%" y="${scales.y(wealth)}%">${included ? DOT : CROSS}</svg>`,
      );
    return (
      own.length > 0 &&
      html`<g class="${classOf({ included })}"><svg viewBox="0 0 100 100" preserveAspectRatio="none"><path class="curve" d="${lines.join('')}"/></svg>${ends}</g>`
    );
  });
  return html`${rules}<line class="margin" x2="100%" y1="${OUT}%" y2="${OUT}%"/>${layers}`;
}

function scale(scales: Scales): Html {
  const ticks = scales.ticks.map((rows) => html`<text x="${scales.x(rows)}%" y="65%">${whole(rows)}</text>`);
  return html`<div class="lane scale" aria-hidden="true"><span></span><svg>${ticks}</svg></div>`;
}

function lane(model: ModelResult, scales: Scales): Html {
  const fate = model.excludedAt ? `out at ${whole(model.excludedAt)}` : 'still in';
  return html`<div class="lane ${classOf(model)}"><bdi>${label(model.name)} <small>${fate}</small></bdi><svg role="img"><title>${fate}</title>${curves([model], scales)}</svg></div>\n`;
}

function overview(order: ModelResult[], scales: Scales): Html {
  return html`<h3>${order.length > MOST_LINES ? `The ${whole(MOST_LINES)} that lasted longest` : `All ${count(order.length, 'model')}`}</h3>
<div class="plot race together"><div class="lane"><span class="places"><span>out</span><span>no evidence</span></span><svg role="img"><title>The evidence against every model</title>${curves(order.slice(0, MOST_LINES), scales)}</svg></div>
${scale(scales)}</div>
<h3>The ${whole(MOST_LANES)} that lasted longest</h3>`;
}

function savings(result: RaceResult): Html {
  const share = ((100 * result.race.evaluations) / fullCost(result).evaluations).toFixed(1);
  return html`<svg class="savings" role="img"><title>${share}% of the evaluations were needed</title><rect width="100%" height="100%"/><rect class="kept" width="${share}%" height="100%"/></svg>`;
}

export function racePlot(result: RaceResult): Html {
  const [order, scales] = [ranked(result.models), new Scales(result)];
  const bar = Number(wealthToExclude(result.options).toPrecision(3));
  return html`${savings(result)}<figure>
<p class="legend"><span>${symbol(true)} still in</span> <span>${symbol(false)} out</span> <span>higher is more evidence against a model</span></p>
${order.length > MOST_LANES && overview(order, scales)}
<div class="plot race">${order.slice(0, MOST_LANES).map((model) => lane(model, scales))}${scale(scales)}</div>
<figcaption class="note">Each curve is the wealth of a bet against the model, over the samples; both scales are logarithmic.
It starts at 1, and the model is out for good at ${bar}, the dotted line${result.options.plannedSamples !== undefined && ', or by the last test'}.</figcaption>
</figure>`;
}
