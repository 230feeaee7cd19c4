// Liveness, not readiness: a restart would mend neither a full disk nor a Redis that is down.
const response = await fetch(`http://127.0.0.1:${process.env.PORT}/health/live`);
process.exit(response.ok ? 0 : 1);
