// The one file that piscina loads. It tries require() first, and on Node 20 a thread that is ended while it requires an
// ES module aborts the whole process. So this file is CommonJS, and reaches ours by import().
import piscina = require('piscina');

type Exports = Record<string, (input: unknown) => unknown>;

const modules = new Map<string, Promise<Exports>>();

function load(url: string): Promise<Exports> {
  const loading = modules.get(url) ?? import(url);
  modules.set(url, loading);
  return loading;
}

async function run({ url, name, input }: { url: string; name: string; input: unknown }): Promise<unknown> {
  return (await load(url))[name](input);
}

// piscina awaits this before it calls the thread ready.
export = { run: load(piscina.workerData.preload).then(() => run) };
