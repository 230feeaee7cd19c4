// node early-close.js COUNT: closes so many pools while their threads are starting, and prints how many.
import { setTimeout } from 'node:timers/promises';
import { Pool } from '#dist/src/pool/pool.js';

async function startUpTime() {
  const began = performance.now();
  const pool = new Pool(2);
  await pool.run({ module: 'src/engine/matrix.js', name: 'sharedDoubles', input: 1 });
  await pool.close();
  return performance.now() - began;
}

const count = Number(process.argv[2]);
// The moments are spread over a start as it goes on this machine.
const span = await startUpTime();
for (let closed = 0; closed < count; closed++) {
  const pool = new Pool(2);
  await setTimeout(span * Math.random());
  await pool.close();
}
console.log(count);
