# The team profile. "make up" writes the secrets into .env and starts it: see docs/deploy.md.
# "make start-team" reads each service's command and settings from this file.
name: portolan

x-long-running: &long-running
  restart: unless-stopped
  logging:
    driver: json-file
    options: { max-size: 20m, max-file: '5' }

x-probe: &probe
  interval: 10s
  timeout: 10s
  retries: 6
  start_period: 3m

x-store: &store
  <<: *long-running
  networks: [stores]
  stop_grace_period: 1m

x-settings: &settings
  PORTOLAN_HOST: 0.0.0.0
  PORTOLAN_DATA: /data
  PORTOLAN_SECRET_KEY: ${PORTOLAN_SECRET_KEY:?run make up to generate it}
  PORTOLAN_DATABASE_URL: postgres://portolan:${POSTGRES_PASSWORD:?run make up to generate it}@postgres:5432/portolan
  PORTOLAN_REDIS_URL: redis://:${REDIS_PASSWORD:?run make up to generate it}@redis:6379
  PORTOLAN_OPENSEARCH_URL: http://opensearch:9200
  PORTOLAN_NEO4J_URL: bolt://neo4j:${NEO4J_PASSWORD:?run make up to generate it}@neo4j:7687

x-service: &service
  <<: *long-running
  build:
    context: .
    dockerfile: infra/Dockerfile
  # Any other PORTOLAN_ setting in .env reaches every service.
  env_file: .env
  environment:
    <<: *settings
    PORTOLAN_HEALTH_PORT: '7421'
  networks: [default, stores]
  # Anonymous, so that each replica has a disk of its own. It holds only clones.
  volumes: [/data]
  init: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  stop_grace_period: 1m
  # The services work around a missing OpenSearch or Neo4j, so they do not wait for them.
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
    opensearch: { condition: service_started }
    neo4j: { condition: service_started }
  healthcheck:
    <<: *probe
    test: [CMD, curl, --fail, --silent, --noproxy, '*', 'http://127.0.0.1:7421/readyz']

x-indexer: &indexer
  <<: *service
  # On a busy host, queries go first.
  cpu_shares: 256

services:
  ingest:
    <<: *indexer
    command: [service, ingest]

  parser:
    <<: *indexer
    command: [service, parser]

  embedder:
    <<: *indexer
    command: [service, embedder]

  graph:
    <<: *indexer
    command: [service, graph]

  query-router:
    <<: *service
    command: [service, query-router]

  gateway:
    <<: *service
    command: [service, gateway]
    environment:
      <<: *settings
      PORTOLAN_PORT: '7420'
      PORTOLAN_ADMIN_TOKEN: ${PORTOLAN_ADMIN_TOKEN:?run make up to generate it}
    ports:
      - ${PORTOLAN_HOST:-127.0.0.1}:${PORTOLAN_PORT:-7420}:7420
    healthcheck:
      <<: *probe
      test: [CMD, curl, --fail, --silent, --noproxy, '*', 'http://127.0.0.1:7420/readyz']

  postgres:
    <<: *store
    image: pgvector/pgvector:0.8.5-pg18
    command: [postgres, -c, max_connections=300, -c, shared_buffers=256MB, -c, maintenance_work_mem=256MB]
    environment:
      POSTGRES_USER: portolan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make up to generate it}
      # The built-in locale does not change with the image's C library, so upgrades leave indexes valid.
      POSTGRES_INITDB_ARGS: -E UTF8 --locale=C --locale-provider=builtin --builtin-locale=C.UTF-8
    # A parallel HNSW build keeps maintenance_work_mem in shared memory.
    shm_size: 512m
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      <<: *probe
      # Over TCP, because the image's first-run server answers on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, portolan]

  redis:
    <<: *store
    image: redis:7.0.15
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?run make up to generate it}
      - --appendonly
      - 'yes'
      - --maxmemory-policy
      - noeviction
      # Notices soon when a router's host has gone without closing its connection.
      - --tcp-keepalive
      - '10'
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run make up to generate it}
    volumes: ['redis:/data']
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  opensearch:
    <<: *store
    image: opensearchproject/opensearch:3.9.0
    environment:
      discovery.type: single-node
      # No login: only the containers on the internal network can reach it.
      DISABLE_SECURITY_PLUGIN: 'true'
      DISABLE_INSTALL_DEMO_CONFIG: 'true'
      OPENSEARCH_JAVA_OPTS: -Xms${OPENSEARCH_HEAP:-1g} -Xmx${OPENSEARCH_HEAP:-1g}
    ulimits:
      nofile: { soft: 65536, hard: 65536 }
    volumes: ['opensearch:/usr/share/opensearch/data']
    healthcheck:
      <<: *probe
      test:
        - CMD
        - curl
        - --fail
        - --silent
        - http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s

  neo4j:
    <<: *store
    image: neo4j:5.26.30-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?run make up to generate it}
      NEO4J_server_memory_heap_max__size: ${NEO4J_HEAP:-1g}
      NEO4J_server_memory_pagecache_size: 512m
      NEO4J_dbms_usage__report_enabled: 'false'
      NEO4J_client_allow__telemetry: 'false'
    volumes: ['neo4j:/data']
    healthcheck:
      <<: *probe
      # The image's own client starts a JVM each time; Bolt listens only once the database has started.
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/7687']

networks:
  stores:
    internal: true

volumes:
  postgres:
  redis:
  opensearch:
  neo4j:
