import type { Limits } from '../../engine/question/limits.js';
import { tooLarge } from '../../errors.js';
import { count, quoteSome } from '../../wording.js';
import type { Context } from '../context.js';
import { partingDepth } from '../patterns/file-pattern.js';
import { ask } from '../unsettled.js';

function withoutExtension(path: string): string {
  return path.replace(
    /(\.(csv|tsv|txt|dat|json|jsonl|ndjson|parquet|pq|arrows?|feather|ipc|npy|xlsx|eval))?(\.gz)?$/i,
    '',
  );
}

function lastPart(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function baseName(path: string): string {
  return withoutExtension(lastPart(path));
}

/** The model that each file stands for: its name, or as much of its path as tells it from the others. */
export function modelsOfFiles(files: (string | undefined)[]): string[] {
  const paths = files.map((file, position) => withoutExtension(file || String(position)).split(/[/\\]/));
  const bases = paths.map((parts) => parts.at(-1) ?? '');
  if (new Set(bases).size === files.length) return bases;
  const sameBase = bases.every((base) => base === bases[0]);
  const sharedFolders = partingDepth(paths);
  if (sharedFolders < 0) {
    const detail = 'The files have one name and no model column. Name each after its model, or add a column "model".';
    throw ask('model-column-needed', detail, 'modelColumn', []);
  }
  return paths.map((parts) => parts.slice(sharedFolders, sameBase ? -1 : undefined).join('/') || bases[0]);
}

/** AGENT/RUN looks just like VENDOR/MODEL, so this is no doubt for `strict` to refuse. */
export function warnOfRunFolders(models: string[], { warnings }: Pick<Context, 'warnings'>): void {
  const parents = models.map(folderName).filter(Boolean);
  if (new Set(parents).size === parents.length) return;
  const message =
    `Each folder was read as a model, such as ${quoteSome(models, 2)}. If they are runs of the folders above them, ` +
    'say so with filePattern, as {model}/*/FILE, and repeats=mean.';
  warnings.push({ code: 'repeated-runs', message });
}

export function folderName(path: string): string {
  return path.split(/[/\\]/).slice(0, -1).join('/');
}

/** Whether several folders have files of the same several names, so that one may be the model and the other a task. */
export function areGrid(files: (string | undefined)[]): boolean {
  const [folders, bases] = [folderName, baseName].map((part) => new Set(files.map((file = '') => part(file))).size);
  return folders > 1 && bases > 1 && bases < files.length && folders < files.length;
}

const PAPERWORK =
  /^((licen[cs]e|notice|readme|copying|changelog)(\.(md|txt|rst))?|\.\w[\w.-]*|\._.*|thumbs\.db|desktop\.ini|_success|makefile|dockerfile)$/i;
/** HELM's records of its prompts, which are far larger than its results. */
const TRANSCRIPTS = /^(scenario_state|display_(requests|predictions))\.json$/;
const OTHER_WORK =
  /\.(md|rst|py|pyc|ipynb|r|js|ts|sh|ya?ml|toml|cfg|ini|lock|html?|css|png|jpe?g|gif|svg|pdf|tex|diff|patch|pt|pth|ckpt|safetensors|onnx|gguf|crc)$/i;
const TOOL_FOLDER = /(^|[/\\])(\.git|\.venv|\.ipynb_checkpoints|__MACOSX|__pycache__|node_modules)([/\\]|$)/;
const OTHER_COMPRESSION = /\.(zstd?|t?xz|t?bz2|tzst|lz4|lzma|br|7z|rar)$/i;
const TABLES = /\.(csv|tsv|json|jsonl|ndjson|parquet|pq|arrows?|feather|ipc|npy|xlsx?|ods|eval|zip|tar|tgz|gz)$/i;

/** Whether a name alone shows that a file, which came along with a folder, holds no results. */
export function isNamedAsOther(path: string): boolean {
  const name = lastPart(path);
  const isPaperwork = PAPERWORK.test(name) && (name.startsWith('._') || !TABLES.test(name));
  return isPaperwork || TRANSCRIPTS.test(name) || OTHER_WORK.test(name) || TOOL_FOLDER.test(path);
}

/** What an operating system or a tool leaves beside files, under names that look like theirs. */
export function isLitter(path: string): boolean {
  return TOOL_FOLDER.test(path) || /(^|[/\\])\.(_[^/\\]*|DS_Store)$/.test(path);
}

/** Also in a compression that we do not read. */
export function isNamedAsTable(path = ''): boolean {
  return TABLES.test(path.replace(OTHER_COMPRESSION, ''));
}

export function isNamedAsArchive(path: string): boolean {
  return /\.(zip|tar|tgz|tar\.gz)$/i.test(path.replace(OTHER_COMPRESSION, ''));
}

/** Whether a name, of something that cannot be looked into, may be that of results or of a folder of them. */
export function couldBeResults(path = ''): boolean {
  const inner = path.replace(OTHER_COMPRESSION, '');
  return !isNamedAsOther(inner) && (TABLES.test(inner) || /\.(txt|dat)$/i.test(inner) || !/\.[a-z]\w*$/i.test(inner));
}

/** Beside each model's results a folder may have this many other files, such as a log for each instance. */
const FILES_PER_MODEL = 10;

export function checkFileCount(files: number, { maxModels }: Limits): void {
  const most = FILES_PER_MODEL * Math.max(maxModels, 1000);
  if (files > most)
    throw tooLarge('too-many-files', `There are over ${count(most, 'file')} in the folders and archives.`);
}
