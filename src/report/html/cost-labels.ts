// Where names go beside their points. A report has no script, so this is worked out for a size that the plot is not under.

export interface Point {
  /** In percent. */
  x: number;
  y: number;
  name: string;
}

export interface Label extends Point {
  dx: number;
  dy: number;
  anchor: 'start' | 'middle' | 'end';
}

/** In pixels. */
export interface Size {
  width: number;
  height: number;
  longestName: number;
}

type Box = [left: number, top: number, right: number, bottom: number];

/** In pixels, at the labels' font size. A letter is taken as wider than most are. */
const [LETTER, LINE, RADIUS] = [7, 14, 6];
const MOST_TRIED = 60;

/** The frontier rises to the right, so there is mostly room on the left. */
const SPOTS: Pick<Label, 'dx' | 'dy' | 'anchor'>[] = [
  { dx: -11, dy: 4, anchor: 'end' },
  { dx: -5, dy: -10, anchor: 'end' },
  { dx: 11, dy: 8, anchor: 'start' },
  { dx: 5, dy: -10, anchor: 'start' },
  { dx: 0, dy: -12, anchor: 'middle' },
  { dx: -5, dy: 18, anchor: 'end' },
  { dx: 5, dy: 18, anchor: 'start' },
];

const meet = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

function shortened(name: string, most: number): string {
  const letters = [...name];
  return letters.length > most
    ? `${letters.slice(0, most / 2).join('')}…${letters.slice(1 - most / 2).join('')}`
    : name;
}

/** The points come in the order of their need for a name. The first `named` get one if there is room, and the first `sure` always. */
export function placeLabels(
  points: Point[],
  { sure, named }: Record<'sure' | 'named', number>,
  { width, height, longestName }: Size,
): Label[] {
  const centreOf = ({ x, y }: Point): number[] => [(x * width) / 100, (y * height) / 100];
  const marks = points.map(centreOf).map(([x, y]): Box => [x - RADIUS, y - RADIUS, x + RADIUS, y + RADIUS]);
  const taken: Box[] = [];
  return points.slice(0, Math.min(named, MOST_TRIED)).flatMap((point, at) => {
    const name = shortened(point.name, longestName);
    const [[x, y], length] = [centreOf(point), LETTER * (name.length + name.replace(/[^\u2e80-\uffff]/g, '').length)];
    const spots = SPOTS.map((spot) => {
      const left = x + spot.dx - length * { start: 0, middle: 0.5, end: 1 }[spot.anchor];
      const box: Box = [left, y + spot.dy + 3 - LINE, left + length, y + spot.dy + 3];
      const isOutside = box[0] < 0 || box[1] < 0 || box[2] > width || box[3] > height;
      const covered = marks.filter((mark, other) => other !== at && meet(mark, box)).length;
      return {
        spot,
        box,
        harm: 1e6 * Number(isOutside) + 1e4 * taken.filter((other) => meet(other, box)).length + covered,
      };
    });
    const { spot, box, harm } = spots.reduce((a, b) => (b.harm < a.harm ? b : a));
    if (harm > 0 && at >= sure) return [];
    taken.push(box);
    return { ...point, ...spot, name };
  });
}
