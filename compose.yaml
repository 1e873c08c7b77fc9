# Salar behind nginx, at http://localhost:8080/salar/. See docs/deployment.md.
services:
  salar:
    build: .
    restart: unless-stopped
    init: true
    environment:
      STREAMLIT_SERVER_BASE_URL_PATH: salar
      SALAR_EDITOR_PASSWORD: ${SALAR_EDITOR_PASSWORD:-}
      SALAR_VIEWER_PASSWORD: ${SALAR_VIEWER_PASSWORD:-}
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
