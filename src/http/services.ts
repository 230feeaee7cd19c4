import type { StoreHealth } from '../jobs/health.js';
import type { Jobs } from '../jobs/jobs.js';
import type { Pool } from '../pool/pool.js';
import type { Settings } from '../settings.js';
import type { Capacity } from './requests/capacity.js';
import type { Overflow } from './requests/overflow.js';

/** What routes work with. */
export interface Services {
  settings: Settings;
  pool: Pool;
  jobs: Jobs;
  health: StoreHealth;
  capacity: Capacity;
  overflow: Overflow;
  /** Aborts when the service begins to shut down. */
  closing: AbortSignal;
}
