// The option `records`: a path such as runs.{model}.cases.*, in which a wildcard steps into each item or entry.
import { quote, quoteSome } from '../../../wording.js';
import type { FileContext } from '../../context.js';
import { type Glob, levelsOf, type Matched, matchGlob, namesIn, parseGlob, spelled } from '../../patterns/notation.js';
import { roleOf } from '../../propose/names.js';
import { describeFile, inFile, type Table } from '../../tables/table.js';
import { Unsettled } from '../../unsettled.js';
import type { JsonCell, JsonNode } from './node.js';
import { fromNested, type Nested } from './records.js';
import type { Nodes } from './tables.js';

export const STAR = '*';
/** A larger object beside the path is no set of settings. */
const MOST_SETTINGS = 50;
const KEYS_SHOWN = 8;

interface Step {
  /** As it was written. */
  text: string;
  /** Absent for a key, or a position in a list. */
  glob?: Glob;
}

const EACH: Step = { text: STAR, glob: { texts: ['', ''], names: [''] } };

/** A cell that a record has from above: the key of a step, or a plain field at that level. */
interface Inherited {
  level: number;
  name: string;
  cell: JsonCell;
  /** The path gives it its name. */
  isMatched?: boolean;
}

type Reached = Generator<[JsonNode, Inherited[]]>;

/** A position in a list is an index. A key is named after what holds it: "cases" gives "case". */
function keyName(steps: Step[], level: number, parent: JsonNode): string {
  const stars = steps.slice(0, level + 1).filter(({ glob }) => glob).length;
  if (parent.kind === 'list') return `level_${stars}`;
  const holder = steps[level - 1] ?? EACH;
  const single = holder.text.replace(/ies$/, 'y').replace(/s$/, '');
  return !holder.glob && roleOf(single) ? single : `key${stars}`;
}

function plainFields(fields: Map<string, JsonNode>, isOnPath: (key: string) => unknown, level: number): Inherited[] {
  const cellsOf = (name: string, node: JsonNode, isInner: boolean): Inherited[] => {
    if (node.kind === 'cell') return [{ level, name, cell: node.cell() }];
    if (isInner || node.kind === 'list' || node.size > MOST_SETTINGS) return [];
    return [...node.entries()].flatMap(([key, inner]) => cellsOf(`${name}.${key}`, inner, true));
  };
  return [...fields].flatMap(([name, node]) => (isOnPath(name) ? [] : cellsOf(name, node, false)));
}

function itemAt(list: JsonNode, text: string): JsonNode | undefined {
  if (!/^-?\d+$/.test(text)) return undefined;
  let left = Number(text) < 0 ? list.size + Number(text) : Number(text);
  for (const item of left < 0 ? [] : list.items()) if (left-- === 0) return item;
}

/** The values that one step leads to, each with the cells that it gets there. */
function* stepInto(node: JsonNode, steps: Step[], level: number): Reached {
  const { text, glob } = steps[level];
  if (!glob) {
    const [fields, key] = [node.fields(), spelled(text)];
    const child = node.kind === 'list' ? itemAt(node, text) : fields.get(key);
    if (child) yield [child, plainFields(fields, (name) => name === key, level)];
    return;
  }
  const name = keyName(steps, level, node);
  const cellsOf = (key: JsonCell, matched: Matched): Inherited[] =>
    matched.length > 0
      ? matched.map(([name, cell]) => ({ level, name, cell, isMatched: true }))
      : [{ level, name, cell: key }];
  const takesAll = glob.texts.join('') === '';
  let position = 0;
  for (const item of takesAll ? node.items() : [])
    yield [item, cellsOf(position, matchGlob(glob, `${position++}`) ?? [])];
  const beside = takesAll ? [] : plainFields(node.fields(), (key) => matchGlob(glob, key), level);
  for (const [key, item] of node.entries()) {
    const matched = matchGlob(glob, key);
    if (matched) yield [item, [...beside, ...cellsOf(key, matched)]];
  }
}

function* walk(node: JsonNode, steps: Step[], level: number, above: Inherited[]): Reached {
  if (level === steps.length) yield [node, above];
  else
    for (const [child, cells] of stepInto(node, steps, level))
      yield* walk(child, steps, level + 1, [...above, ...cells]);
}

function* reach(documents: Nodes, steps: Step[]): Reached {
  for (const document of documents.items()) yield* walk(document, steps, 0, []);
}

/** A step is a key if some object there really has one of that spelling, or if it is no pattern. A lone * never is. */
function stepsOf(path: string, documents: Nodes): Step[] {
  const steps: Step[] = [];
  for (const text of levelsOf(path.replace(/^\$\./, ''), 'records')) {
    const glob = parseGlob(text);
    const hasKey = (): boolean => {
      for (const [node] of reach(documents, steps))
        for (const [key] of node.entries()) if (key === spelled(text)) return true;
      return false;
    };
    const isKey = typeof glob === 'string' || glob.names.length === 0 || (text !== STAR && hasKey());
    steps.push(isKey ? { text } : { text, glob });
  }
  return steps;
}

/** Says how far the path led, and what is there. */
function nothingAt(path: string, steps: Step[], documents: Nodes, file: string | undefined): Unsettled {
  const firstAt = (depth: number): JsonNode | undefined => reach(documents, steps.slice(0, depth)).next().value?.[0];
  const depth = steps.findIndex((_, at) => !firstAt(at + 1));
  const node = firstAt(depth) as JsonNode;
  const keys: string[] = [];
  for (const [key] of node.entries()) if (keys.push(key) === KEYS_SHOWN) break;
  const what = {
    map: `an object with ${quoteSome(keys, KEYS_SHOWN) || 'no key'}`,
    list: `a list of ${node.size}`,
    cell: 'a plain value',
  };
  const place =
    depth === 0
      ? 'the top'
      : quote(
          steps
            .slice(0, depth)
            .map(({ text }) => text)
            .join('.'),
        );
  const detail = `${describeFile(file)} has nothing at ${quote(path)}, which records names. At ${place} it has ${what[node.kind]}.`;
  return new Unsettled('no-records', detail, { ...inFile(file), option: 'records' }, []);
}

/** Gives each inherited field a column of its own. The innermost keeps a name, and those above it become "outer.name". */
function columnNamer(first: JsonNode, matched: string[]): (above: Inherited[]) => Nested['above'] {
  const taken = new Set([...matched, ...(first.kind === 'map' ? first.fields().keys() : ['value'])]);
  const known = new Map<string, string>();
  const nameOf = ({ level, name, isMatched }: Inherited): string => {
    if (isMatched) return name;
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

function* named(found: ReturnType<typeof reach>, name: ReturnType<typeof columnNamer>): Generator<Nested> {
  for (const [node, above] of found) yield { node, above: name(above) };
}

/** A row for each value at the path, in each document. A path that ends at a list means its items. */
export function fromPath(documents: Nodes, path: string, format: string, context: FileContext): Table {
  const steps = stepsOf(path, documents);
  const matched = namesIn(
    steps.flatMap(({ glob }) => glob ?? []),
    'records',
    path,
  );
  if (reach(documents, steps).next().value?.[0].kind === 'list') steps.push(EACH);
  let size = 0;
  for (const _ of reach(documents, steps)) if (++size > context.budget.cellsLeft) context.budget.spendCells(size);
  if (size === 0) throw nothingAt(path, steps, documents, context.file);
  const [first] = reach(documents, steps).next().value;
  const name = columnNamer(first, matched);
  const table = fromNested({ size, items: () => named(reach(documents, steps), name), matched }, format, context);
  // In cases.{sample}.accuracy, the last key says what the lone numbers are.
  const key = steps.findLast(({ glob, text }) => !glob && !/^-?\d+$/.test(text));
  const title = first.kind === 'cell' && matched.length > 0 ? key && spelled(key.text) : undefined;
  return { ...table, records: path, title };
}
