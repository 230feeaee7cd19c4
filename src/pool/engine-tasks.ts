import * as engine from '../engine/stages.js';
import { task } from './task.js';

export const prepare = task(engine.prepare);

export const test = task(({ prepared, range }: { prepared: engine.Prepared; range: engine.Range }) =>
  engine.testRange(prepared, range),
);
