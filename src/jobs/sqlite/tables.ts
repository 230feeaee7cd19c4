import type { Ending, Findings, JobRecord, NewJob, Page, Step } from '../store.js';
import type { Connection } from './database.js';

type Row = Record<string, string | number | null>;

const RECORDS = 'SELECT id, owner, cursor, status, facts, done, createdAt, startedAt, finishedAt, expiresAt FROM jobs';
/** Written so that the index on expiry finds them. */
const UNFINISHED = 'expiresAt IS NULL';

function toRecord(row: Row): JobRecord {
  const given = Object.entries(row).filter(([, value]) => value !== null);
  return { ...Object.fromEntries(given), facts: JSON.parse(row.facts as string) } as JobRecord;
}

/** The SQL behind `JobStore`, where each method is described. */
export class Tables {
  constructor(private readonly db: Connection) {}

  probe(): void {
    this.db.transaction('quick', () => this.db.run('REPLACE INTO probe VALUES (1, ?)', Date.now()));
  }

  create(job: NewJob, maxQueued: number): string | undefined {
    const { id, owner, cursor, idempotencyKey, facts, createdAt, question } = job;
    return this.db.transaction('durable', () => {
      const holder = idempotencyKey && this.idOfKey(owner, idempotencyKey);
      if (holder) return holder;
      if (this.count().queued >= maxQueued) return undefined;
      this.db.run(
        "INSERT INTO jobs (id, owner, cursor, idempotencyKey, facts, createdAt, status) VALUES (?, ?, ?, ?, ?, ?, 'queued')",
        ...[id, owner, cursor, idempotencyKey, JSON.stringify(facts), createdAt],
      );
      this.db.run('INSERT INTO questions VALUES (?, ?)', id, question);
      this.db.raiseFormat(job.format);
      return id;
    });
  }

  get(id: string): JobRecord | undefined {
    return this.db.all<Row>(`${RECORDS} WHERE id = ?`, id).map(toRecord)[0];
  }

  idOfKey(owner: string, key: string): string | undefined {
    return this.db.column<string>('SELECT id FROM jobs WHERE owner = ? AND idempotencyKey = ?', owner, key)[0];
  }

  outcome(id: string): Uint8Array | undefined {
    const [json] = this.db.column<string>('SELECT json FROM outcomes WHERE id = ?', id);
    return json === undefined ? undefined : new TextEncoder().encode(json);
  }

  list(owner: string, { status, before = '~', limit }: Page): JobRecord[] {
    const sql = `${RECORDS} WHERE owner = ? AND cursor < ? AND status = coalesce(?, status) ORDER BY cursor DESC LIMIT ?`;
    return this.db.all<Row>(sql, owner, before, status, limit).map(toRecord);
  }

  count(): { queued: number; running: number } {
    const sql = `SELECT total(status = 'queued') AS queued, total(status = 'running') AS running FROM jobs`;
    return this.db.all<{ queued: number; running: number }>(`${sql} WHERE ${UNFINISHED}`)[0];
  }

  /** A negative limit is none. */
  unfinished(limit: number): string[] {
    return this.db.column(`SELECT id FROM jobs WHERE ${UNFINISHED} ORDER BY cursor LIMIT ?`, limit);
  }

  expired(now: number, limit: number): string[] {
    return this.db.column('SELECT id FROM jobs WHERE expiresAt <= ? LIMIT ?', now, limit);
  }

  finish(id: string, { status, outcome, finishedAt, expiresAt }: Ending): boolean {
    return this.db.transaction('durable', () => {
      const sql = `UPDATE jobs SET status = ?, finishedAt = ?, expiresAt = ? WHERE id = ? AND ${UNFINISHED}`;
      if (this.db.run(sql, status, finishedAt, expiresAt, id) === 0) return false;
      this.db.run('DELETE FROM questions WHERE id = ?', id);
      if (outcome) this.db.run('INSERT INTO outcomes VALUES (?, ?)', id, outcome);
      return true;
    });
  }

  remove(id: string): void {
    this.db.transaction('durable', () => this.db.run('DELETE FROM jobs WHERE id = ?', id));
  }

  question(id: string): string | undefined {
    return this.db.column<string>('SELECT json FROM questions WHERE id = ?', id)[0];
  }

  tries({ id, range }: Step): number {
    return this.db.column<number>('SELECT tries FROM tries WHERE id = ? AND range = ?', id, range)[0] ?? 0;
  }

  setTries({ id, range }: Step, tries: number, now: number): void {
    this.db.transaction('quick', () => {
      this.db.run("UPDATE jobs SET status = 'running', startedAt = ? WHERE id = ? AND status = 'queued'", now, id);
      this.db.run('REPLACE INTO tries SELECT id, ?, ? FROM questions WHERE id = ?', range, tries, id);
    });
  }

  saveFindings({ id, version, range, models, json }: Findings): number {
    return this.db.transaction('quick', () => {
      const insert = 'INSERT OR IGNORE INTO findings SELECT id, ?, ?, ?, ? FROM questions WHERE id = ?';
      this.db.run(insert, version, range, models, json, id);
      const [{ ranges, done }] = this.db.all<{ ranges: number; done: number }>(
        'SELECT count(*) AS ranges, total(models) AS done FROM findings WHERE id = ? AND version = ?',
        ...[id, version],
      );
      this.db.run('UPDATE jobs SET done = max(done, ?) WHERE id = ?', done, id);
      return ranges;
    });
  }

  savedRanges(id: string, version: string): number[] {
    return this.db.column('SELECT range FROM findings WHERE id = ? AND version = ?', id, version);
  }

  findings(id: string, version: string): string[] {
    return this.db.column('SELECT json FROM findings WHERE id = ? AND version = ? ORDER BY range', id, version);
  }

  close(): void {
    this.db.close();
  }
}
