# From the root of the repository: docker build -f deploy/Dockerfile -t certlat .
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY . .
RUN CERTLAT_CMAKE_FLAGS=-DCERTLAT_TESTS=OFF ./dev package && mv build/certlat_*.deb /certlat.deb

FROM ${BASE}
COPY --from=build /certlat.deb /tmp/
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends /tmp/certlat.deb ca-certificates \
    && rm -rf /tmp/certlat.deb /var/lib/apt/lists/*
USER 10001:10001

# The server will not start like this until it has CERTLAT_TOKEN, mutual TLS or
# CERTLATD_ALLOW_UNAUTHENTICATED=true.
ENV CERTLATD_LISTEN=0.0.0.0:50051
EXPOSE 50051

# With TLS, put the client's flags in HEALTH_FLAGS: --tls-ca FILE --tls-server-name NAME
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s \
    CMD certlat health --server "127.0.0.1:${CERTLATD_LISTEN##*:}" ${HEALTH_FLAGS}
ENTRYPOINT ["certlatd"]
