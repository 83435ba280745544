# Two replicas behind nginx, on 127.0.0.1:50051:
#
#   export CERTLAT_TOKEN=$(openssl rand -hex 32)
#   docker compose -f deploy/compose.yaml up --build
name: certlat

services:
  certlatd:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      CERTLAT_TOKEN: ${CERTLAT_TOKEN:?set CERTLAT_TOKEN to a long random string}
      CERTLATD_METRICS_LISTEN: 0.0.0.0:9464
    deploy:
      replicas: 2
      resources:
        limits:  # certlatd reads both, and sets its threads and its memory by them.
          cpus: "2"
          memory: 4G
    stop_grace_period: 30s  # 20 s for jobs to finish, and 5 s to hand back checkpoints.
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  proxy:
    image: nginx:1.22
    user: "101:101"
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
    ports:
      - "127.0.0.1:50051:50051"  # Give nginx TLS before opening this to other machines.
    depends_on:
      certlatd:
        condition: service_healthy
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
