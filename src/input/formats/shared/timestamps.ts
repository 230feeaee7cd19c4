// Times as text, to their last digit: they identify samples, and are never losses.

const split = (ticks: bigint, digits: number): [seconds: bigint, fraction: string] => {
  const scale = 10n ** BigInt(digits);
  const rest = ((ticks % scale) + scale) % scale;
  return [
    (ticks - rest) / scale,
    rest
      .toString()
      .padStart(digits, '0')
      .padEnd(3, '0')
      .replace(/(?<=\d{3})(000)+$/, ''),
  ];
};

/** So many ticks since 1970, of which a second has 10 to the power `digits`. A whole millisecond is written as a Date is. */
export function timestampText(ticks: bigint, digits: number): string {
  const [seconds, fraction] = split(ticks, digits);
  const date = new Date(Number(seconds) * 1000);
  return Number.isNaN(date.getTime())
    ? ''
    : date.toISOString().replace('000Z', `${fraction}Z`).replace('T00:00:00.000Z', '');
}

/** So many ticks since midnight. */
export function timeText(ticks: bigint, digits: number): string {
  const [seconds, fraction] = split(ticks, digits);
  return `${new Date(Number(seconds % 86_400n) * 1000).toISOString().slice(11, 19)}.${fraction}`;
}
