import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rm, statfs, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const SUFFIX = '.f64';

/** A new file outlives a power cut only once its folder has reached the disk too. Windows has no such call. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** A file for each unfinished job's matrix. In the database it would be written twice, and hold up every query. */
export class MatrixFiles {
  constructor(private readonly folder: string) {}

  async makeFolder(): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await syncFolder(dirname(this.folder));
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize } = await statfs(this.folder);
    return bavail * bsize;
  }

  /** Rejects unless a new file can be written here. */
  async probe(): Promise<void> {
    const id = `probe-${randomUUID()}`;
    await writeFile(this.#pathOf(id), '.').finally(() => this.remove(id));
  }

  async write(id: string, bytes: Uint8Array): Promise<void> {
    try {
      await writeFile(this.#pathOf(id), bytes, { flush: true });
      await syncFolder(this.folder);
    } catch (error) {
      await this.remove(id);
      throw error;
    }
  }

  async read(id: string, target: Uint8Array): Promise<void> {
    let at = 0;
    try {
      for await (const chunk of createReadStream(this.#pathOf(id), {
        end: target.length - 1,
        highWaterMark: 2 ** 20,
      })) {
        at += chunk.copy(target, at);
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  /** A file that cannot be removed now is left for `keepOnly`. */
  async remove(id: string): Promise<void> {
    await rm(this.#pathOf(id)).catch(() => {});
  }

  /** Removes what a crash has left behind. */
  async keepOnly(ids: string[]): Promise<void> {
    const wanted = new Set(ids);
    for (const name of await readdir(this.folder)) {
      const id = name.slice(0, -SUFFIX.length);
      if (name.endsWith(SUFFIX) && !wanted.has(id)) await this.remove(id);
    }
  }

  #pathOf(id: string): string {
    return join(this.folder, id + SUFFIX);
  }
}
