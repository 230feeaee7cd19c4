// npm run studies [-- NAME... --share 0.1 --processes 2 --redraw]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import Papa from 'papaparse';
import { drawSvg } from './draw.js';
import { STUDIES } from './experiments/index.js';
import type { Row } from './study.js';
import type { Order } from './worker.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    share: { type: 'string', default: '1' },
    processes: { type: 'string', default: String(availableParallelism()) },
    redraw: { type: 'boolean', default: false },
  },
});

async function simulate(study: string, cells: number): Promise<Row[]> {
  const rows: Row[][] = [];
  const started = performance.now();
  let [next, done] = [0, 0];
  const takeCells = async (): Promise<void> => {
    const worker = fork(new URL('worker.ts', import.meta.url));
    worker.on('exit', (code) => code === 0 || process.exit(1));
    while (next < cells) {
      const order: Order = { study, cell: next++, share: Number(flags.share) };
      worker.send(order);
      [rows[order.cell]] = await once(worker, 'message');
      const progress = `${study}: ${++done} of ${cells} settings, ${Math.round((performance.now() - started) / 1000)} s`;
      process.stderr.write(process.stderr.isTTY && done < cells ? `${progress}\r` : `${progress}\n`);
    }
    worker.disconnect();
  };
  await Promise.all(Array.from({ length: Math.min(cells, Number(flags.processes)) }, takeCells));
  return rows.flat();
}

const unknown = positionals.find((name) => !Object.hasOwn(STUDIES, name));
if (unknown) {
  console.error(`There is no study "${unknown}". Choose from: ${Object.keys(STUDIES).join(', ')}.`);
  process.exit(2);
}

mkdirSync(new URL('../docs/figures', import.meta.url), { recursive: true });
for (const name of positionals.length > 0 ? positionals : Object.keys(STUDIES)) {
  const table = new URL(`results/${name}.csv`, import.meta.url);
  const cells = flags.redraw ? 0 : STUDIES[name].cells().length;
  if (cells > 0) writeFileSync(table, `${Papa.unparse(await simulate(name, cells), { newline: '\n' })}\n`);
  const { data } = Papa.parse<Row>(readFileSync(table, 'utf8').trim(), { header: true, dynamicTyping: true });
  for (const [figure, plot] of Object.entries(STUDIES[name].figures(data))) {
    writeFileSync(new URL(`../docs/figures/${figure}.svg`, import.meta.url), drawSvg(plot));
  }
}
