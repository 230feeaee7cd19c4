/**
 * Sends each item the way that suits it, and gives the outcomes in the items' order. A way takes all of its items at
 * once, so that they share each pass over the matrix.
 */
export function byWay<Item, Outcome>(items: Item[], wayOf: (item: Item) => (items: Item[]) => Outcome[]): Outcome[] {
  const ways = items.map(wayOf);
  const outcomes = new Map([...new Set(ways)].map((way) => [way, way(items.filter((_, at) => ways[at] === way))]));
  return ways.map((way) => outcomes.get(way)?.shift() as Outcome);
}
