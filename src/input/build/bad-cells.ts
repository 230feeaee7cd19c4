// Refusals of a cell that is not what its column needs.
import { type ArgminError, badData, type Place } from '../../errors.js';
import { quote, quoteSome } from '../../wording.js';
import { isMostlyText, someWords } from '../tables/profile.js';
import { type Column, describePlace, placeOf, type Table, textOf } from '../tables/table.js';

const MOST_VERDICTS = 12;
const LONGEST_WORD = 200;

export function badCell(
  code: string,
  table: Table,
  row: number,
  column: Column,
  fault: string,
  mend?: Place,
): ArgminError {
  const place = placeOf(table, row, column);
  const cell = column.words?.[row] ? `the text ${quote(textOf(column, row))}` : textOf(column, row);
  return badData(code, `The value in ${describePlace(place)} is ${cell}, ${fault}`, { ...place, ...mend });
}

function unknownWords(table: Table, column: Column, fault: string): ArgminError {
  const words = someWords(column, 4 * MOST_VERDICTS).map((word) => word.slice(0, LONGEST_WORD));
  const mend = { option: 'valueMap', choices: words };
  const row = column.words?.indexOf(1) ?? 0;
  return badCell('not-a-number', table, row, column, `${fault}: ${quoteSome(words, MOST_VERDICTS)}.`, mend);
}

export function checkMapped(table: Table, column: Column): Column {
  if (column.words) throw unknownWords(table, column, 'which valueMap lacks. It needs a number, or null, for each of');
  return column;
}

export function notANumber(table: Table, column: Column, mayIgnore: boolean): ArgminError {
  const row = column.words?.indexOf(1) ?? 0;
  const hasOtherMark = !table.explicit && /^[+-]?\d*[.,]\d+$/.test(textOf(column, row));
  const verdicts = isMostlyText(column) && !table.explicit ? someWords(column, MOST_VERDICTS + 1) : [];
  if (!hasOtherMark && !mayIgnore && verdicts.length > 1 && verdicts.length <= MOST_VERDICTS)
    return unknownWords(table, column, 'not a number. If the words are verdicts, give their numbers in valueMap');
  const mend = hasOtherMark ? 'Use one decimal mark throughout' : 'Mend it';
  const ignore = mayIgnore ? ', or name the column in ignoreColumns if it is not a model' : '';
  const place = mayIgnore ? { option: 'ignoreColumns', choices: [column.name] } : {};
  return badCell('not-a-number', table, row, column, `not a number. ${mend}${ignore}.`, place);
}
