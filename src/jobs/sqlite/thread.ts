import { ArgminError, toProblem } from '../../errors.js';
import type { Outcome } from '../../pool/task.js';
import { Connection } from './database.js';
import { Tables } from './tables.js';

export interface Call {
  path: string;
  method: keyof Tables;
  args: unknown[];
}

let tables: Tables | undefined;

export function call({ path, method, args }: Call): Outcome<unknown> {
  try {
    tables ??= new Tables(new Connection(path));
    return { value: Reflect.apply(tables[method], tables, args) };
  } catch (error) {
    if (error instanceof ArgminError) return { problem: toProblem(error) };
    // libsql's errors are not true Errors, and would reach the other thread without their message.
    throw new Error((error as Error).message);
  }
}

export function close(): void {
  tables?.close();
}
