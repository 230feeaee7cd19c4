import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Row } from './study.js';

const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#555555', '#56b4e9', '#000000'];
const LEGEND_HEIGHT = 26;

export function only(rows: Row[], wanted: Row): Row[] {
  return rows.filter((row) => Object.entries(wanted).every(([name, value]) => row[name] === value));
}

/** A colour for each value of a column, in order of appearance. `drawSvg` adds the legend. */
export function colourBy(rows: Row[], column: string): Plot.ScaleOptions {
  return { type: 'categorical', domain: [...new Set(rows.map((row) => row[column]))], range: COLOURS };
}

/** A line for each value of `by`, with bars of two standard errors. */
export function curves(rows: Row[], channels: { x: string; fx?: string; fy?: string }, by = 'method'): Plot.Markish[] {
  const edge = (sign: number) => (row: Row) => Number(row.mean) + sign * 2 * Number(row.error);
  return [
    Plot.frame({ stroke: '#ccc' }),
    Plot.line(rows, { ...channels, y: 'mean', stroke: by, strokeWidth: 1.5, clip: true }),
    Plot.ruleX(rows, { ...channels, y1: edge(-1), y2: edge(1), stroke: by, clip: true }),
  ];
}

export function level(value: number): Plot.Markish {
  return Plot.ruleY([value], { strokeDasharray: '4 3' });
}

/** Plot draws legends in HTML, which a file of SVG cannot hold. */
function legend({ type, domain = [] }: Plot.ScaleOptions = {}): string {
  if (type !== 'categorical') return '';
  let x = 50;
  const entries = [...domain].map((label, index) => {
    const entry = `<rect x="${x}" y="26" width="16" height="4" fill="${COLOURS[index]}"/><text x="${x + 21}" y="32">${label}</text>`;
    x += 40 + 6.2 * String(label).length;
    return entry;
  });
  return `<g text-anchor="start">${entries.join('')}</g>`;
}

export function drawSvg(options: Plot.PlotOptions): string {
  const { document } = parseHTML('<html></html>');
  const margins = { marginTop: LEGEND_HEIGHT + 40, marginLeft: 50, marginBottom: 40 };
  const svg = Plot.plot({
    document,
    width: 860,
    ...margins,
    ...options,
  });
  svg.setAttribute('style', 'background: white; color: black; font-size: 11px');
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML.replace(/<\/svg>$/, `${legend(options.color)}</svg>`).replace(/(\d\.\d\d)\d{3,}/g, '$1')}\n`;
}
