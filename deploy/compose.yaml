# Put LOGIN_HOST, APP_HOST, SESSION_SECRET and POSTGRES_PASSWORD in a .env beside this file, with any other settings.
# Make each of the two secrets with: openssl rand -hex 32
name: keyturn

services:
  keyturn:
    build: ..
    restart: unless-stopped
    stop_grace_period: 15s
    env_file: .env
    environment:
      APP_URL: https://${LOGIN_HOST:?}
      PROTECTED_ORIGINS: ${PROTECTED_ORIGINS:-https://${APP_HOST}}
      SESSION_SECRET: ${SESSION_SECRET:?}
      DATABASE_URL: postgres://keyturn:${POSTGRES_PASSWORD:?}@postgres/keyturn
    volumes: [data:/data]
    networks: [default, database]
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: keyturn
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [postgres:/var/lib/postgresql/data]
    networks: [database]
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U keyturn
      interval: 5s
      retries: 12

  caddy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      LOGIN_HOST: ${LOGIN_HOST:?}
      APP_HOST: ${APP_HOST:?}
      KEYTURN_UPSTREAM: keyturn:3000
      APP_UPSTREAM: app:80
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, caddy:/data]

  # Shows the headers that it receives. Put your application here, and publish none of its ports.
  app:
    image: traefik/whoami
    restart: unless-stopped

networks:
  database: { internal: true }

volumes:
  data:
  postgres:
  caddy:
