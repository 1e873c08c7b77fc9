FROM python:3.11-slim

# pip's build subprocess ignores --no-cache-dir, and would leave root's files in /tmp/cache.
ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    SALAR_HOME=/data \
    SALAR_COMPILE_CACHE=/home/salar/compiled \
    XDG_CACHE_HOME=/tmp/cache \
    MPLCONFIGDIR=/tmp/cache/matplotlib

WORKDIR /src
COPY requirements.txt ./
RUN pip install -r requirements.txt
COPY . ./
RUN pip install --no-deps . \
    && useradd --create-home --uid 10001 salar \
    && install -d -o salar -g salar /data

USER salar
WORKDIR /home/salar
# One small fit compiles the sampler's kernel into the image. Only /data and /tmp are written later.
RUN SALAR_HOME=/tmp/warm salar limit Nivelle --refit && rm -r /tmp/warm /tmp/cache

VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import os, urllib.request as web; web.build_opener(web.ProxyHandler({})).open(os.path.join('http://127.0.0.1:8501', os.environ.get('STREAMLIT_SERVER_BASE_URL_PATH', '').strip('/'), '_stcore/health'))"]
CMD ["salar", "serve", "--host", "0.0.0.0"]
