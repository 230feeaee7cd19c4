import { ask } from '../tables/table.js';

function withoutExtension(path: string): string {
  return path.replace(/(\.(csv|tsv|txt|dat|json|jsonl|ndjson|parquet|pq|arrows?|feather|ipc|npy|xlsx))?(\.gz)?$/i, '');
}

export function baseName(path: string): string {
  return withoutExtension(path.split(/[/\\]/).at(-1) ?? '');
}

/** The model that each file stands for: its name, or as much of its path as tells it from the others. */
export function modelsOfFiles(files: (string | undefined)[]): string[] {
  const paths = files.map((file, position) => withoutExtension(file || String(position)).split(/[/\\]/));
  const bases = paths.map((parts) => parts.at(-1) ?? '');
  if (new Set(bases).size === files.length) return bases;
  const sameBase = bases.every((base) => base === bases[0]);
  const sharedFolders = paths[0].findIndex((part, depth) => paths.some((parts) => parts[depth] !== part));
  if (sharedFolders < 0) {
    const detail = 'The files have one name and no model column. Name each after its model, or add a column "model".';
    throw ask('model-column-needed', detail, 'modelColumn', []);
  }
  return paths.map((parts) => parts.slice(sharedFolders, sameBase ? -1 : undefined).join('/') || bases[0]);
}
