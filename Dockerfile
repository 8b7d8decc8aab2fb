FROM python:3.11-slim-bookworm

# Pango and a font, for the PDF.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

COPY pyproject.toml README.md constraints.txt /src/
COPY api /src/api
COPY worker /src/worker
COPY ifc_adapters /src/ifc_adapters
COPY services /src/services
COPY examples /src/examples
RUN pip install --no-cache-dir --constraint /src/constraints.txt /src && rm -rf /src

RUN useradd --uid 10001 --create-home portante && install --directory --owner portante /data
USER 10001
WORKDIR /data
ENV PORTANTE_DATA_DIR=/data
VOLUME /data
EXPOSE 8000

# It refuses to start on this address until PORTANTE_API_KEYS is set.
CMD ["portante", "serve", "--host", "0.0.0.0", "--port", "8000"]
