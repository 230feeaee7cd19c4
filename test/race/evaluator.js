// A command for `argmin race`, which writes down each evaluation. At the one numbered TRIP_AT it does as TRIP says.
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeSync } from 'node:fs';

const { ARGMIN_MODEL: model, MODELS, TRIP, TRIP_AT, BARE } = process.env;
if (process.argv[2] !== model) process.exit(9);
const skill = 0.9 - 0.25 * JSON.parse(MODELS).indexOf(model);
let done = readFileSync('calls.log', 'utf8').split('\n').length - 1;

for (const sample of readFileSync(0, 'utf8').trimEnd().split('\n')) {
  if (done++ === Number(TRIP_AT)) {
    if (TRIP.startsWith('SIG')) {
      // The race is ended once it has saved all that was printed.
      while (readFileSync('race.csv', 'utf8').split('\n').length - 2 < Number(TRIP_AT));
      process.kill(process.ppid, TRIP);
      await new Promise((resolve) => setTimeout(resolve, TRIP === 'SIGKILL' ? 0 : 60_000));
    }
    writeSync(1, TRIP === 'exit' ? `${sample}\t0.` : `${TRIP}\n`);
    process.exit(TRIP === 'exit' ? 7 : 0);
  }
  appendFileSync('calls.log', `${model} ${sample}\n`);
  const value = Number(
    createHash('sha256')
      .update(model + sample)
      .digest()[0] /
      256 <
      skill,
  );
  writeSync(1, BARE ? `${value === 1}\n` : `${sample}\t${value}\n`);
}
