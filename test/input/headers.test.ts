import { expect, test } from 'vitest';
import { delimited, MODELS, ROWS, read, refusal } from './support.js';

const under = (header, rows = ROWS) => `${header}\n${delimited(rows.map((row, at) => [`q${at}`, ...row]))}`;
const twice = ROWS.map(([a, b]) => [a, 9, b, 8]);

test.each([
  ',loss,loss,loss\nmodel,forest,net,ridge\nid,,,',
  ',loss,,\nmodel,forest,net,ridge\nid,,,',
  'id,loss,loss,loss\n,forest,net,ridge',
  ',mean,mean,mean\n,loss,loss,loss\nmodel,forest,net,ridge\nid,,,',
])('a header of several rows names the models: %j', async (header) => {
  expect(await read(under(header))).toMatchObject({
    models: MODELS,
    rows: ROWS,
    input: { sampleColumns: ['id'] },
    codes: [],
  });
});

test('such a header is found when every line ends in a separator', async () => {
  const text = under(',loss,loss,loss\nmodel,forest,net,ridge\nid,,,').replaceAll('\n', ',\n');
  expect(await read(text)).toMatchObject({ models: MODELS, rows: ROWS });
});

test('models named by numbers stand above the row of the index', async () => {
  expect(await read(under(',loss,loss,loss\nrate,0.1,0.01,0.5\nid,,,'))).toMatchObject({
    models: ['0.1', '0.01', '0.5'],
    rows: ROWS,
  });
});

test.each([',forest,,net,\nid,mse,mae,mse,mae', 'id,forest,forest,net,net\n,mse,mae,mse,mae'])(
  'two levels that both vary are joined, and one quantity is asked for: %j',
  async (header) => {
    const text = under(header, twice);
    const [{ options }] = (await refusal(text)).suggestions;
    expect(await read(text, options)).toMatchObject({
      models: ['forest_mse', 'net_mse'],
      rows: ROWS.map((row) => row.slice(0, 2)),
    });
  },
);

test('a first row of failures is not taken into the header', async () => {
  expect(await refusal(under('id,a,b,c', [['oom', 'error', 'crashed'], ...ROWS]))).toMatchObject({
    code: 'not-a-number',
    row: 2,
  });
  expect(await refusal(under(',a,b,c', [['', '', ''], ...ROWS]))).toMatchObject({ code: 'missing-values', row: 2 });
});

// The bytes are those that Python's codecs give.
test.each([
  ['gbk', 'c9adc1d6', '森林'],
  ['shift_jis', '83828366838b', 'モデル'],
  ['windows-1251', 'ebe5f1', 'лес'],
])('encoding=%s mends a name, and is the first that strict suggests', async (encoding, hex, name) => {
  const bytes = Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(`,net,ridge\n${delimited(ROWS)}`)]);
  expect((await read(bytes)).warnings[1].message).toContain(encoding);
  expect(await read(bytes, { encoding })).toMatchObject({ models: [name, 'net', 'ridge'], rows: ROWS, codes: [] });
  expect((await refusal(bytes, { strict: true, objective: 'min' })).suggestions[0].options.encoding).toBe(encoding);
});

test('an encoding that is unknown, or not that of the file, is refused', async () => {
  const bytes = Buffer.from(`é,b\n${delimited(ROWS.map((row) => row.slice(1)))}`, 'latin1');
  expect(await refusal(bytes, { encoding: 'klingon' })).toMatchObject({ status: 400, option: 'encoding' });
  expect((await refusal(bytes, { encoding: 'utf-8' })).code).toBe('wrong-encoding');
});

test.each([2, 2000])('a NUL on line %i is named as the cause', async (line) => {
  const lines = ['a,b', ...Array(2500).fill('0.25,0.5')].with(line - 1, '0.\x0025,0.5');
  expect((await refusal(delimited(lines))).detail).toContain(`NUL byte on line ${line}.`);
});
