// The option `records`: a path such as runs.*.cases.*, in which * steps into each item or entry.
import { badData } from '../../../errors.js';
import { quote } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { roleOf } from '../../propose/names.js';
import { describeFile, inFile, type Table } from '../../tables/table.js';
import type { JsonCell, JsonNode } from './node.js';
import { fromNested, type Nested } from './records.js';
import type { Nodes } from './tables.js';

export const STAR = '*';
/** A larger object beside the path is no set of settings. */
const MOST_SETTINGS = 50;

/** A key as a step of a path. */
export function escapeStep(key: string): string {
  return key.replace(/[\\.*]/g, '\\$&');
}

/** A cell that a record has from above: the key of a step, or a plain field at that level. */
interface Inherited {
  level: number;
  name: string;
  cell: JsonCell;
}

/** A position in a list is an index. A key is named after what holds it: "cases" gives "case". */
function keyName(steps: string[], level: number, parent: JsonNode): string {
  const stars = steps.slice(0, level + 1).filter((step) => step === STAR).length;
  if (parent.kind === 'list') return `level_${stars}`;
  const holder = steps[level - 1] ?? STAR;
  const single = holder.replace(/ies$/, 'y').replace(/s$/, '');
  return holder !== STAR && roleOf(single) ? single : `key${stars}`;
}

function plainFields(fields: Map<string, JsonNode>, onPath: string, level: number): Inherited[] {
  const cellsOf = (name: string, node: JsonNode, isInner: boolean): Inherited[] => {
    if (node.kind === 'cell') return [{ level, name, cell: node.cell() }];
    if (isInner || node.kind === 'list' || node.size > MOST_SETTINGS) return [];
    return [...node.entries()].flatMap(([key, inner]) => cellsOf(`${name}.${key}`, inner, true));
  };
  return [...fields].flatMap(([name, node]) => (name === onPath ? [] : cellsOf(name, node, false)));
}

function* walk(node: JsonNode, steps: string[], level: number, above: Inherited[]): Generator<[JsonNode, Inherited[]]> {
  if (level === steps.length) yield [node, above];
  else if (steps[level] === STAR) {
    const name = keyName(steps, level, node);
    let position = 0;
    for (const item of node.items()) yield* walk(item, steps, level + 1, [...above, { level, name, cell: position++ }]);
    for (const [key, item] of node.entries())
      yield* walk(item, steps, level + 1, [...above, { level, name, cell: key }]);
  } else {
    const [fields, key] = [node.fields(), steps[level].replace(/\\(.)/g, '$1')];
    const child = fields.get(key);
    if (child) yield* walk(child, steps, level + 1, [...above, ...plainFields(fields, key, level)]);
  }
}

/** Gives each inherited field a column of its own. The innermost keeps a name, and those above it become "outer.name". */
function columnNamer(first: JsonNode): (above: Inherited[]) => Nested['above'] {
  const taken = new Set(first.kind === 'map' ? first.fields().keys() : ['value']);
  const known = new Map<string, string>();
  const nameOf = ({ level, name }: Inherited): string => {
    let column = known.get(`${level} ${name}`);
    if (column !== undefined) return column;
    for (column = name; taken.has(column); ) column = `outer.${column}`;
    taken.add(column);
    known.set(`${level} ${name}`, column);
    return column;
  };
  return (above) =>
    above
      .toReversed()
      .map((field): [string, JsonCell] => [nameOf(field), field.cell])
      .reverse();
}

/** A row for each value at the path, in each document. A path that ends at a list means its items. */
export function fromPath(documents: Nodes, path: string, format: string, context: FileContext): Table {
  const steps: string[] = path.replace(/^\$\./, '').match(/(\\.|[^.\\])+/g) ?? [];
  function* found(): Generator<[JsonNode, Inherited[]]> {
    for (const document of documents.items()) yield* walk(document, steps, 0, []);
  }
  if (found().next().value?.[0].kind === 'list') steps.push(STAR);
  let size = 0;
  for (const _ of found()) if (++size > context.budget.cellsLeft) context.budget.spendCells(size);
  if (size === 0) {
    const detail = `${describeFile(context.file)} has nothing at ${quote(path)}, which records names.`;
    throw badData('no-records', detail, { ...inFile(context.file), option: 'records' });
  }
  const name = columnNamer(found().next().value[0]);
  function* items(): Generator<Nested> {
    for (const [node, above] of found()) yield { node, above: name(above) };
  }
  return { ...fromNested({ size, items }, format, context), records: path };
}
