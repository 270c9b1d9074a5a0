ARG BASE_IMAGE=python:3.13-slim
FROM ${BASE_IMAGE}

# The solves are small, so extra BLAS threads would only compete with the other workers.
ENV PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    WEB_CONCURRENCY=2

RUN useradd --create-home --uid 10001 epidash
WORKDIR /app

COPY requirements.txt ./
RUN python -m pip install --no-cache-dir -r requirements.txt

COPY app.py ./
COPY assets assets
COPY presets presets
COPY epidash epidash

USER 10001
EXPOSE 8050

HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8050, timeout=4); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]

# With threads, a browser's idle connection cannot hold up a whole worker.
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--threads", "4", "app:server"]
