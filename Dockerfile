FROM python:3.11-slim AS build
# Node, which comes as a Python package and bundles the pages, needs this library.
RUN apt-get update && apt-get install -y --no-install-recommends libatomic1
RUN python -m venv /opt/pingcha
WORKDIR /source
COPY requirements.txt .
RUN /opt/pingcha/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/pingcha/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
COPY --from=build /opt/pingcha /opt/pingcha
RUN useradd --create-home --uid 10001 pingcha && install -d -o pingcha /backups
ENV PATH=/opt/pingcha/bin:$PATH PYTHONUNBUFFERED=1 NUMBA_CACHE_DIR=/home/pingcha/.numba
USER pingcha
WORKDIR /home/pingcha
EXPOSE 8000
CMD ["pingcha", "web", "--bind", "0.0.0.0:8000"]
