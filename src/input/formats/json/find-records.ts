// Finds the paths at which nested JSON holds many like records. It looks at a few values of each level.
import { escaped } from '../../patterns/notation.js';
import { isQuantityName, stemOf } from '../../propose/names.js';
import type { RecordsFound } from '../../unsettled.js';
import type { JsonNode } from './node.js';
import { STAR } from './paths.js';
import type { Nodes } from './tables.js';

export interface Found extends RecordsFound {
  /** Whether a name among its fields is that of a result. */
  isNamed: boolean;
}

const SEEN = { children: 12, fields: 200, depth: 8, paths: 400 };
const LEAST_RECORDS = 3;
/** An object of so many numbers has one for each sample, whatever their keys. */
const MANY_NUMBERS = 12;
const VERDICT = /^(yes|no|pass(ed)?|fail(ed)?|(in)?correct|success|true|false|-?\d+\.\d+)$/i;

function take<Item>(items: Iterable<Item>, most: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) === most) break;
  return taken;
}

const entriesOf = (node: JsonNode): [string, JsonNode][] => take(node.entries(), SEEN.fields);

function isMeasured(node: JsonNode): boolean {
  if (node.kind !== 'cell' || node.end - node.start > 40) return false;
  const cell = node.cell();
  return typeof cell === 'string' ? VERDICT.test(cell) : cell !== null;
}

function areAlike(first: JsonNode, second: JsonNode, depth = 0): boolean {
  if (first.kind !== second.kind) return false;
  if (first.kind === 'list')
    return first.size === 0 || second.size === 0 || first.first()?.kind === second.first()?.kind;
  const [one, other] = [first, second].map(entriesOf);
  const keys = new Set(one.map(([key]) => key));
  const shared = other.filter(([key]) => keys.has(key)).length;
  if (2 * shared >= Math.max(1, Math.min(one.length, other.length))) return true;
  // Two models may have been run on other samples first.
  return depth === 0 && one[0]?.[1].kind === 'map' && other.length > 0 && areAlike(one[0][1], other[0][1], 1);
}

/** Whether an object's keys are the names of like things, and not of fields. */
function isCollection(map: JsonNode): boolean {
  const entries = take(map.entries(), SEEN.children);
  const values = entries.map(([, node]) => node);
  if (values.length < 2) return false;
  if (values[0].kind !== 'cell') return values.every((node) => areAlike(values[0], node));
  const areNumbers = values.every((node) => isMeasured(node) || (node.kind === 'cell' && node.cell() === null));
  const keys = entries.map(([key]) => key);
  return (
    areNumbers &&
    !keys.some(isQuantityName) &&
    (map.size >= MANY_NUMBERS || (map.size >= LEAST_RECORDS && stemOf(keys) !== undefined))
  );
}

/** The names of a record's fields that could be results. */
function measuredFields(record: JsonNode, depth = 1): string[] {
  return entriesOf(record).flatMap(([key, node]) => {
    if (node.kind === 'map' && depth < 3)
      return isCollection(node) ? [] : measuredFields(node, depth + 1).map((inner) => `${key}.${inner}`);
    return isMeasured(node) ? [key] : [];
  });
}

/** The likeliest first. */
export function findRecords(documents: Nodes): Found[] {
  const found: Found[] = [];
  let visited = 0;

  /** `nodes` are a few of the `size` values at a path. `lists` counts the steps into lists that end it. */
  function visit(nodes: JsonNode[], steps: string[], size: number, lists: number): void {
    if (steps.length > SEEN.depth || ++visited > SEEN.paths) return;
    const [cells, maps, arrays] = ['cell', 'map', 'list'].map((kind) =>
      nodes.filter((node) => node.kind === kind && (kind === 'cell' || node.size > 0)),
    );
    const add = (names: string[], fields = names): unknown =>
      steps.at(-1) === STAR &&
      size >= LEAST_RECORDS &&
      found.push({ path: steps.join('.'), size, isNamed: names.some(isQuantityName), fields: [...new Set(fields)] });
    const stepInto = (parents: JsonNode[], children: (node: JsonNode) => JsonNode[], listSteps: number): void => {
      const each = parents.reduce((sum, node) => sum + node.size, 0) / nodes.length;
      visit(take(parents.slice(0, 3).flatMap(children), 2 * SEEN.children), [...steps, STAR], size * each, listSteps);
    };
    // A bare matrix says nothing of which way round it is.
    if (2 * cells.filter(isMeasured).length > nodes.length && lists < 2) add(steps.slice(-3), ['value']);
    if (arrays.length > maps.length) stepInto(arrays, (node) => take(node.items(), SEEN.children), lists + 1);
    else if (maps.length > 0 && maps.slice(0, 3).every(isCollection)) {
      stepInto(maps, (node) => take(node.entries(), SEEN.children).map(([, child]) => child), 0);
    } else if (maps.length > 0) {
      const measured = maps.flatMap((map) => measuredFields(map));
      if (measured.length > 0) add(measured);
      const fields = new Map<string, JsonNode[]>();
      for (const [key, node] of maps.flatMap(entriesOf))
        if (node.kind !== 'cell') fields.set(key, [...(fields.get(key) ?? []), node]);
      for (const [key, children] of fields)
        visit(children, [...steps, escaped(key, '.')], (size * children.length) / nodes.length, 0);
    }
  }

  visit(take(documents.items(), SEEN.children), [], documents.size, 0);
  return found.sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || b.size - a.size);
}

/** The steps to the first value that could be a result, among the first few of each level. */
export function stepsToResult(node: JsonNode, left = { nodes: SEEN.paths }): string[] | undefined {
  if (left.nodes-- <= 0) return undefined;
  if (node.kind === 'cell') return isMeasured(node) ? [] : undefined;
  const children = node.kind === 'map' ? take(node.entries(), SEEN.children) : [...take(node.items(), 1).entries()];
  for (const [key, child] of children) {
    const steps = stepsToResult(child, left);
    if (steps) return [escaped(String(key), '.'), ...steps];
  }
  return undefined;
}

/** Those, and last the whole file, which among many may be the record of one sample. */
export function withWholeFile(found: RecordsFound[], root: JsonNode, { size }: Nodes): RecordsFound[] {
  const fields = size === 1 ? measuredFields(root) : [];
  return fields.length > 0 ? [...found, { path: '.', size, fields }] : found;
}
