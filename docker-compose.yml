# Put PORTANTE_API_KEYS, POSTGRES_PASSWORD and REDIS_PASSWORD into .env (docs/deployment.md), then:
#   docker compose up --build --detach --scale worker=4
name: portante

x-portante: &portante
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

# Any other setting of Portante goes here, so that the API and the workers agree on it.
x-settings: &settings
  PORTANTE_DATABASE_URL: postgresql://portante:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/portante
  PORTANTE_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  PORTANTE_STORE_URL: /data/store
  PORTANTE_RETENTION_DAYS: ${PORTANTE_RETENTION_DAYS:-}

services:
  api:
    <<: *portante
    command: [portante, serve, --host, 0.0.0.0, --port, "8000", --workers, "0"]
    environment:
      <<: *settings
      PORTANTE_API_KEYS: ${PORTANTE_API_KEYS:?set it in .env, as name:key}
      PORTANTE_WEBHOOK_HOSTS: ${PORTANTE_WEBHOOK_HOSTS:-}
      PORTANTE_WEBHOOK_SECRET: ${PORTANTE_WEBHOOK_SECRET:-}
    # On loopback: a proxy that adds TLS belongs in front of it.
    ports: ["127.0.0.1:${PORTANTE_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *portante
    command: [portante, worker]
    environment: *settings
    deploy: {replicas: 2}
    healthcheck:
      test: [CMD, portante, worker, --probe]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: portante
      POSTGRES_DB: portante
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, portante]
      interval: 5s
      retries: 12

  # It keeps nothing on disk: the jobs table is the truth, and a lost message is sent again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s
      retries: 12

volumes:
  data:
  database:
