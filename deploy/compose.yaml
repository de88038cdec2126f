# Copy settings.env to .env in this folder first. For SMS, put nginx.conf in front on the host.
name: pumpcheck
services:
  pumpcheck:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: .env
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - data:/var/lib/pumpcheck
    restart: unless-stopped
    stop_grace_period: 45s
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
volumes:
  data:
