# Any Debian-like base serves if its `python` is 3.11 or later and has the venv module.
ARG BASE_IMAGE=python:3.13-slim
FROM ${BASE_IMAGE}

RUN useradd --no-create-home --home-dir /tmp --uid 10001 epidash
WORKDIR /app

# A distribution's own Python refuses packages outside a virtual environment.
COPY requirements.txt ./
RUN python -m venv /opt/venv \
    && /opt/venv/bin/python -m pip install --no-cache-dir -r requirements.txt

COPY LICENSE app.py ./
COPY assets assets
COPY presets presets
COPY epidash epidash
# On a read-only root Python cannot keep its bytecode, and the official images ship none.
RUN chmod -R a+rX /app \
    && /opt/venv/bin/python -m compileall -q -x '/(site-packages|tests?|lib2to3)/' /app \
        "$(python -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')"

# The solves are small, so extra BLAS threads would only compete with the other workers.
ENV PATH=/opt/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    OMP_NUM_THREADS=1 \
    EPIDASH_HOST=0.0.0.0 \
    EPIDASH_PORT=8050 \
    EPIDASH_WORKERS=2

USER 10001
EXPOSE 8050

# /healthz answers at the root whatever the URL prefix.
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h, os, sys; c = h.HTTPConnection('127.0.0.1', int(os.getenv('EPIDASH_PORT') or 8050), timeout=4); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]

CMD ["python", "-m", "epidash", "serve"]
