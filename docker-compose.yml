# One machine, on port 3000:   docker compose up
# Redis and workers, on 3001:  docker compose up --scale worker=4 api worker

x-argmin: &argmin
  build: .
  restart: unless-stopped
  read_only: true
  # Longer than ARGMIN_DRAIN_SECONDS.
  stop_grace_period: 30s

services:
  argmin:
    <<: *argmin
    ports: ["127.0.0.1:3000:3000"]
    environment:
      ARGMIN_API_KEYS: ${ARGMIN_API_KEYS:-}
    volumes: ["jobs:/data"]

  api:
    <<: *argmin
    profiles: [redis]
    command: [serve, --no-worker]
    ports: ["127.0.0.1:3001:3000"]
    environment:
      ARGMIN_API_KEYS: ${ARGMIN_API_KEYS:-}
      ARGMIN_REDIS_URL: redis://redis:6379
    depends_on: [redis]

  worker:
    <<: *argmin
    profiles: [redis]
    command: [worker]
    environment:
      ARGMIN_REDIS_URL: redis://redis:6379
      ARGMIN_THREADS: ${WORKER_THREADS:-1}
    depends_on: [redis]

  redis:
    image: redis:7-bookworm
    profiles: [redis]
    restart: unless-stopped
    command: redis-server --appendonly yes --appendfsync always --maxmemory 2gb --maxmemory-policy noeviction
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 10s

volumes:
  jobs:
  redis:
