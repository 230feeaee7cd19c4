// A stand-in for an evaluation, to try `argmin race` with. Each model answers a question rightly with a chance of its own.
// Usage: node evaluate.js MODEL, with a question's name on each line of standard input.
import { createHash } from 'node:crypto';
import { createInterface } from 'node:readline';

const ACCURACIES = { tiny: 0.35, small: 0.55, medium: 0.68, large: 0.8, 'large-tuned': 0.86 };
const model = process.argv[2];
if (!Object.hasOwn(ACCURACIES, model)) throw new Error(`The models are ${Object.keys(ACCURACIES).join(', ')}.`);

for await (const question of createInterface({ input: process.stdin })) {
  const luck = createHash('sha256').update(`${model}/${question}`).digest().readUInt32BE() / 2 ** 32;
  console.log(`${question}\t${Number(luck < ACCURACIES[model])}`);
}
