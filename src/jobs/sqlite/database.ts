import { dirname } from 'node:path';
import Database from 'libsql';
import { ArgminError } from '../../errors.js';
import { FORMAT, newerFormat } from '../store.js';

const SCHEMA = `
  CREATE TABLE jobs (
    id TEXT PRIMARY KEY, owner TEXT NOT NULL, cursor TEXT NOT NULL, idempotencyKey TEXT, status TEXT NOT NULL,
    facts TEXT NOT NULL, done INTEGER NOT NULL DEFAULT 0,
    createdAt INTEGER NOT NULL, startedAt INTEGER, finishedAt INTEGER, expiresAt INTEGER,
    UNIQUE (owner, idempotencyKey));
  CREATE INDEX jobsByOwner ON jobs (owner, cursor);
  CREATE INDEX jobsByExpiry ON jobs (expiresAt, cursor);
  CREATE TABLE questions (id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, json TEXT NOT NULL);
  CREATE TABLE outcomes (id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE, json TEXT NOT NULL);
  CREATE TABLE tries (
    id TEXT REFERENCES questions ON DELETE CASCADE, range INTEGER, tries INTEGER NOT NULL, PRIMARY KEY (id, range));
  CREATE TABLE findings (
    id TEXT REFERENCES questions ON DELETE CASCADE, version TEXT, range INTEGER, models INTEGER NOT NULL,
    json TEXT NOT NULL, PRIMARY KEY (id, version, range));
  CREATE TABLE probe (id INTEGER PRIMARY KEY, at INTEGER);
  PRAGMA user_version = 1;`;

/** libsql aborts the process on some other types, so everything is bound here. */
type Value = string | number | undefined;

/** A connection, which holds the file's lock until it is closed. Its calls block, so it lives in a thread. */
export class Connection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(path: string) {
    // The timeout covers a process that has been told to end and has not quite gone.
    this.#database = new Database(path, { timeout: 1000 });
    try {
      this.#setUp(path);
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
      throw new ArgminError(
        503,
        'data-dir-in-use',
        `Another process keeps its jobs in ${dirname(path)}. Give each its own ARGMIN_DATA_DIR, or share ARGMIN_REDIS_URL.`,
      );
    }
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#use(sql, values, (statement, bound) => statement.all(bound) as Row[]);
  }

  column<Cell>(sql: string, ...values: Value[]): Cell[] {
    return this.all<Record<string, Cell>>(sql, ...values).map((row) => Object.values(row)[0]);
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return this.#use(sql, values, (statement, bound) => statement.run(bound).changes);
  }

  /** Any commit survives the death of the process. A `durable` one waits for the disk, and survives a power cut. */
  transaction<Result>(kind: 'durable' | 'quick', work: () => Result): Result {
    this.#database.exec(`PRAGMA synchronous = ${kind === 'durable' ? 'FULL' : 'NORMAL'}; BEGIN IMMEDIATE`);
    try {
      const result = work();
      this.#database.exec('COMMIT');
      return result;
    } finally {
      // On a full disk SQLite may have rolled back by itself.
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
    }
  }

  raiseFormat(format: number): void {
    if (this.column<number>('PRAGMA user_version')[0] < format) this.#database.exec(`PRAGMA user_version = ${format}`);
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  #use<Result>(
    sql: string,
    values: Value[],
    call: (statement: Database.Statement, bound: unknown[]) => Result,
  ): Result {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    // A statement that has failed is not used again: it would repeat its error.
    this.#statements.delete(sql);
    const result = call(
      statement,
      values.map((value) => value ?? null),
    );
    this.#statements.set(sql, statement);
    return result;
  }

  #setUp(path: string): void {
    this.#database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK');
    const [format] = this.column<number>('PRAGMA user_version');
    if (format > FORMAT) throw newerFormat(path, format);
    // Without auto_vacuum, erasing jobs would give no room back to a full disk.
    if (format === 0) this.#database.exec('PRAGMA auto_vacuum = FULL; VACUUM');
    this.#database.exec('PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304; PRAGMA foreign_keys = ON');
    if (format === 0) this.transaction('durable', () => this.#database.exec(SCHEMA));
  }
}
