# Team mode. Put SECRET_KEY, POSTGRES_PASSWORD and PINGCHA_URL in .env; see docs/deployment.md.
x-pingcha: &pingcha
  build: .
  restart: unless-stopped
  init: true
  env_file:
    - path: .env
      required: false

x-environment: &environment
  SECRET_KEY: ${SECRET_KEY:?set it to the output of openssl rand -hex 32}
  PINGCHA_URL: ${PINGCHA_URL:?set it to the address that users open}
  DATABASE_URL: postgres://pingcha:${POSTGRES_PASSWORD:?choose a password}@postgres/pingcha
  REDIS_URL: redis://redis:6379/0

services:
  web:
    <<: *pingcha
    command: ["pingcha", "web", "--bind", "0.0.0.0:8000"]
    environment: *environment
    ports:
      - "${PINGCHA_PUBLISH:-127.0.0.1:8000}:8000"
    volumes:
      - backups:/backups
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/ready/', timeout=4)"]
      interval: 10s
      start_period: 120s

  worker:
    <<: *pingcha
    command: ["pingcha", "worker"]
    environment:
      <<: *environment
      PINGCHA_ALIVE_FILE: /tmp/worker-alive
    stop_grace_period: 60s
    depends_on:
      web:  # which migrates the database
        condition: service_healthy
    healthcheck:
      test: ["CMD-SHELL", "find $$PINGCHA_ALIVE_FILE -mmin -1 | grep -q ."]
      interval: 30s
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: pingcha
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "pingcha"]
      interval: 5s

  redis:  # holds only signals and counts, so it needs no volume
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  postgres:
  backups:
