# PostgreSQL and Redis for team mode, on this computer only. With them running:
#   export DATABASE_URL=postgres://pingcha:$POSTGRES_PASSWORD@127.0.0.1/pingcha
#   export REDIS_URL=redis://127.0.0.1:6379/0
# and then start `pingcha serve` and `pingcha worker`.
services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: pingcha
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    ports:
      - "127.0.0.1:5432:5432"
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-U", "pingcha"]
  redis:
    image: redis:7
    ports:
      - "127.0.0.1:6379:6379"
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]

volumes:
  postgres:
