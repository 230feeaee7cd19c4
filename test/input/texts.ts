/** Text from rows of cells. */
export function delimited(rows, delimiter = ',', lineEnd = '\n') {
  return rows.map((row) => [row].flat().join(delimiter) + lineEnd).join('');
}

export function jsonLines(records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}
