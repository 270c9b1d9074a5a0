# Two web replicas behind nginx, a Celery worker and Redis. docs/jobs.md explains them.
#   docker compose up --build
name: epidash

x-confined: &confined
  read_only: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-app: &app
  <<: *confined
  build: .
  init: true
  # Room for the parsed uploads, which are held to 500 MB.
  tmpfs: ["/tmp:size=640m,mode=1777"]
  depends_on: [redis]
  environment:
    EPIDASH_REDIS_URL: redis://redis:6379/0
    EPIDASH_MAX_JOBS: ${EPIDASH_MAX_JOBS:-2}
    EPIDASH_MAX_WAITING_JOBS: ${EPIDASH_MAX_WAITING_JOBS:-40}
    EPIDASH_JOB_SECONDS: ${EPIDASH_JOB_SECONDS:-120}

services:
  proxy:
    <<: *confined
    image: nginx:1.28-alpine
    user: nginx
    tmpfs: ["/tmp:size=256m,mode=1777"]
    volumes: ["./docs/nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["${EPIDASH_PORT:-8050}:8080"]
    depends_on: [web]

  web:
    <<: *app
    deploy:
      replicas: 2

  worker:
    <<: *app
    command: [celery, -A, epidash.web.worker, worker]
    # A process's low priority counts only inside its own container.
    cpu_shares: 128
    # The image's check asks a web server.
    healthcheck:
      disable: true

  redis:
    <<: *confined
    image: redis:7-alpine
    user: redis
    # Nothing is saved, since pages send again whatever is lost. Only keys that expire are evicted.
    command: [redis-server, --save, "", --maxmemory, 512mb, --maxmemory-policy, volatile-lru]
    tmpfs: ["/data:size=1m,mode=1777"]
    mem_limit: 768m
