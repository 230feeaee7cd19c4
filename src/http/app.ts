import { randomUUID } from 'node:crypto';
import { maxHeaderSize } from 'node:http';
import Fastify, { type FastifyInstance } from 'fastify';
import { startJobs } from '../jobs/start.js';
import { Pool } from '../pool/pool.js';
import type { Settings } from '../settings.js';
import { registerContract } from './contract/contract.js';
import { requireApiKey } from './plugins/api-keys.js';
import { withoutBasePath } from './plugins/base-path.js';
import { drainOnClose } from './plugins/drain.js';
import { type LogStream, loggerOptions } from './plugins/logging.js';
import { registerMetrics } from './plugins/metrics.js';
import { leaveBodiesUnread } from './plugins/unread-body.js';
import { Capacity } from './requests/capacity.js';
import { acceptForms } from './requests/form.js';
import { Overflow } from './requests/overflow.js';
import { answerClientError, answerWithProblems, sendProblem } from './responses/problems.js';
import { confidenceSetRoutes } from './routes/confidence-sets.js';
import { healthRoutes } from './routes/health.js';
import { jobRoutes } from './routes/jobs.js';
import { methodRoutes } from './routes/methods.js';
import { pageRoutes } from './routes/page.js';
import { readingRoutes } from './routes/readings.js';
import type { Services } from './services.js';

export interface AppOptions {
  /** Whether to serve the API, or only probes and metrics. */
  api?: boolean;
  /** Whether to work on jobs. */
  worker?: boolean;
  logStream?: LogStream;
}

async function apiRoutes(app: FastifyInstance, services: Services): Promise<void> {
  // Fastify's validator would coerce and drop what we refuse. The routes check their own input.
  app.setValidatorCompiler(() => () => true);
  requireApiKey(app, services.settings.apiKeys);
  await acceptForms(app, services.settings.limits);
  await app.register(confidenceSetRoutes, services);
  await app.register(readingRoutes, services);
  await app.register(jobRoutes, services);
  await app.register(methodRoutes);
}

/** The whole service, short of listening. Tests build this same app. */
export async function buildApp(settings: Settings, options: AppOptions = {}): Promise<FastifyInstance> {
  const { api = true, worker = true, logStream } = options;
  const app = Fastify({
    logger: loggerOptions(settings.logLevel, logStream),
    genReqId: () => randomUUID(),
    rewriteUrl: withoutBasePath(settings.basePath),
    frameworkErrors: sendProblem,
    clientErrorHandler: answerClientError,
    // These three would answer by themselves, in ways that the contract does not describe.
    return503OnClosing: false,
    http: { requireHostHeader: false },
    routerOptions: { maxParamLength: maxHeaderSize },
  });
  // Fastify's serializer would write null as 0, and drop what a schema does not name.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-request-id', request.id);
  });
  answerWithProblems(app);
  leaveBodiesUnread(app);

  const pool = new Pool(settings.threads);
  const jobService = await startJobs(settings.jobs, app.log, worker ? pool : undefined).catch(async (error) => {
    await pool.close();
    throw error;
  });
  const closing = drainOnClose(app, settings.load.drainSeconds, jobService, pool);
  const { jobs, health } = jobService;
  const capacity = new Capacity(settings);
  const services = { settings, pool, closing, jobs, health, capacity, overflow: new Overflow(pool, capacity) };

  if (api) await registerContract(app, settings.basePath);
  registerMetrics(app, services);
  await app.register(healthRoutes, services);
  if (api) {
    await app.register(apiRoutes, services);
    await app.register(pageRoutes, services);
  }
  return app;
}
