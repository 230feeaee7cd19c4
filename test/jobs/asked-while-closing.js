// node asked-while-closing.js FOLDER COUNT: closes so many stores while they are being asked, and prints what came of it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { SqliteStore } from '#dist/src/jobs/sqlite/store.js';

const [folder, count] = [process.argv[2], Number(process.argv[3])];
const seen = { closes: 0, answered: 0, refusals: new Set() };
const ask = (store) =>
  store.get('none').then(
    () => seen.answered++,
    ({ code }) => seen.refusals.add(code),
  );

const noFolder = join(folder, 'a-file');
writeFileSync(noFolder, '');
for (; seen.closes < count; seen.closes++) {
  // A store that cannot open ends its thread too, which may still be loading libsql.
  if (seen.closes % 10 === 0) await SqliteStore.open(noFolder).catch(({ code }) => seen.refusals.add(code));
  const store = await SqliteStore.open(folder);
  const calls = Array.from({ length: seen.closes % 4 }, () => ask(store));
  let isOpen = true;
  const closed = store.close().then(() => {
    isOpen = false;
  });
  for (let turn = 0; isOpen && turn < 10_000; turn++) {
    calls.push(ask(store), ask(store), ask(store));
    await setImmediate();
  }
  await Promise.all([closed, store.close(), ...calls]);
}
console.log(JSON.stringify({ ...seen, refusals: [...seen.refusals] }));
