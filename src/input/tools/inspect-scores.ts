import type { JsonNode } from '../formats/json/node.js';

/** As Inspect's value_to_float: correct, partial, incorrect and no answer. */
const GRADES = new Map<unknown, number>(Object.entries({ C: 1, P: 0.5, I: 0, N: 0, yes: 1, no: 0 }));
export const LABELS = ['run', 'model', 'task', 'id', 'epoch'];

function gradeOf(node: JsonNode | undefined): unknown {
  const cell = node?.cell();
  return GRADES.get(cell) ?? GRADES.get(String(cell).toLowerCase()) ?? cell;
}

/** A scorer that gives an object has a score for each of its keys. */
export function* scoresOf(scorer: string, score: JsonNode): Generator<[string, unknown]> {
  const value = score.fields().get('value');
  const name = LABELS.includes(scorer) ? `scores.${scorer}` : scorer;
  if (value?.kind !== 'map') yield [name, gradeOf(value)];
  for (const [key, part] of value?.entries() ?? []) yield [`${name}.${key}`, gradeOf(part)];
}
