import type { FastifyInstance } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import * as Type from 'typebox';
import { HUNG_UP } from '../requests/hang-up.js';
import type { Services } from '../services.js';

const schema = {
  operationId: 'getMetrics',
  summary: 'Metrics for Prometheus',
  tags: ['Operations'],
  response: { 200: { description: 'The text format.', content: { 'text/plain': { schema: Type.String() } } } },
};

function measureRequests(app: FastifyInstance, registers: Registry[]): void {
  const requests = new Counter({
    name: 'argmin_http_requests_total',
    help: `Requests answered. Status ${HUNG_UP} is a client that hung up.`,
    labelNames: ['method', 'route', 'status'],
    registers,
  });
  const durations = new Histogram({
    name: 'argmin_http_request_duration_seconds',
    help: 'From the headers of a request to the end of its answer.',
    labelNames: ['method', 'route'],
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60],
    registers,
  });
  app.addHook('onRequest', async ({ method, routeOptions }, { raw }) => {
    // The route's pattern, not the URL: clients must not be able to make new series.
    const labels = { method, route: routeOptions.url ?? 'unknown' };
    const observe = durations.startTimer(labels);
    raw.once('close', () => {
      observe();
      requests.inc({ ...labels, status: raw.headersSent ? raw.statusCode : HUNG_UP });
    });
  });
}

function measureUse({ pool, capacity }: Services, registers: Registry[]): void {
  const gauges: [name: string, help: string, read: () => number][] = [
    ['pool_threads', 'Threads in the pool.', () => pool.threads],
    ['pool_busy_threads', 'Threads at work.', () => pool.busy],
    ['pool_waiting_tasks', 'Tasks waiting for a thread.', () => pool.waiting],
    ['requests_in_flight', 'Requests being received, read or answered.', () => capacity.requests.used],
    ['bytes_in_flight', 'Bytes held for those requests.', () => capacity.bytes.used],
    ['watchers', 'Open long polls and event streams.', () => capacity.watchers.used],
  ];
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({ name: `argmin_${name}`, help, registers, collect: () => gauge.set(read()) });
  }
}

function measureJobs({ jobs, health }: Services, registers: Registry[]): void {
  const labelNames = ['status'];
  const ended = new Counter({
    name: 'argmin_jobs_ended_total',
    help: 'Jobs that this process ended.',
    labelNames,
    registers,
  });
  for (const status of ['succeeded', 'failed', 'canceled']) ended.inc({ status }, 0);
  jobs.on('ended', (_id, status) => ended.inc({ status }));
  new Gauge({
    name: 'argmin_jobs',
    help: 'Unfinished jobs in the whole store. Absent while it cannot be read.',
    labelNames,
    registers,
    async collect() {
      const counts = await jobs.store.count().catch(() => ({}));
      this.reset();
      for (const [status, amount] of Object.entries<number>(counts)) this.set({ status }, amount);
    },
  });
  new Gauge({
    name: 'argmin_store_up',
    help: '1 if the store can take and run jobs, otherwise 0.',
    registers,
    async collect() {
      const [{ status }] = await Promise.allSettled([health.check()]);
      this.set(status === 'fulfilled' ? 1 : 0);
    },
  });
}

/** Measures the routes registered after this, and serves /metrics. */
export function registerMetrics(app: FastifyInstance, services: Services): void {
  const register = new Registry();
  collectDefaultMetrics({ register });
  measureRequests(app, [register]);
  measureUse(services, [register]);
  measureJobs(services, [register]);
  app.get('/metrics', { schema, logLevel: 'warn' }, async (_request, reply) =>
    reply.type(register.contentType).send(await register.metrics()),
  );
}
