# Salar behind nginx, at http://localhost:8080/salar/. See docs/deployment.md.
services:
  salar:
    build: .
    restart: unless-stopped
    init: true
    read_only: true
    tmpfs: [/tmp]
    environment:
      STREAMLIT_SERVER_BASE_URL_PATH: salar
      # Each of these is passed on if it is set, in the shell or in `.env`.
      SALAR_EDITOR_PASSWORD:
      SALAR_VIEWER_PASSWORD:
      SALAR_EDITORS:
      SALAR_PRIVATE:
      SALAR_PROXY:
      SALAR_FIT_CACHE_MB:
      SALAR_FIT_MINUTES:
      SALAR_LANG:
      SALAR_ARCHIVE_URL:
      STREAMLIT_SERVER_ALLOWED_HOSTS:
      FORWARDED_ALLOW_IPS:
    volumes:
      - data:/data
    logging: &logging
      driver: local
  proxy:
    image: nginx:stable-alpine
    restart: unless-stopped
    depends_on: [salar]
    ports:
      - "8080:8080"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    logging: *logging
volumes:
  data:
