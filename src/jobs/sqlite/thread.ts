import { ArgminError } from '../../errors.js';
import { task } from '../../pool/task.js';
import { Connection } from './database.js';
import { Tables } from './tables.js';

export interface Call {
  path: string;
  method: keyof Tables;
  args: unknown[];
}

let tables: Tables | undefined;

export const call = task(({ path, method, args }: Call): unknown => {
  try {
    tables ??= new Tables(new Connection(path));
    return Reflect.apply(tables[method], tables, args);
  } catch (error) {
    // libsql's errors are not true Errors, and would reach the other thread without their message.
    throw error instanceof ArgminError ? error : new Error((error as Error).message);
  }
});
