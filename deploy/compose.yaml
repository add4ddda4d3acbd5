# The four core services and their stores on one Docker host, at http://127.0.0.1:3000. See docs/operations.md.
name: gatehouse

x-service: &service
  restart: unless-stopped
  read_only: true
  # Docker's default is noexec, and Java libraries load native code from here.
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 768m
  stop_grace_period: 45s
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}
    topics: {condition: service_completed_successfully}
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/9000 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q 200
    interval: 10s
    start_period: 2m

x-build: &build
  context: ..
  dockerfile: deploy/Dockerfile

x-settings: &settings
  GATEHOUSE_PUBLIC_URL: ${GATEHOUSE_PUBLIC_URL:-http://127.0.0.1:3000}
  GATEHOUSE_DATABASE_URL: postgresql://postgres:5432/gatehouse
  GATEHOUSE_DATABASE_USER: gatehouse
  GATEHOUSE_DATABASE_PASSWORD: ${GATEHOUSE_DATABASE_PASSWORD:?}
  GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  GATEHOUSE_TOKEN_URLS: http://token-service:8080
  # There is no load balancer to wait for.
  GATEHOUSE_SHUTDOWN_DELAY: 0s

services:
  auth-gateway:
    <<: *service
    build: {<<: *build, args: {SERVICE: auth-gateway}}
    ports: ["127.0.0.1:3000:8080"]
    environment:
      <<: *settings
      GATEHOUSE_REGISTRY_URLS: http://registry-service:8080
      GATEHOUSE_WEBHOOK_URLS: http://webhook-service:8080
      GATEHOUSE_REDIS_URL: redis://:${REDIS_PASSWORD:?}@redis:6379
      GATEHOUSE_ENCRYPTION_KEYS: ${GATEHOUSE_ENCRYPTION_KEYS:?}
      GATEHOUSE_OPERATOR_KEY: ${GATEHOUSE_OPERATOR_KEY:?}
      GATEHOUSE_GATEWAY_CLIENT_SECRET: ${GATEHOUSE_GATEWAY_CLIENT_SECRET:?}
      GATEHOUSE_ATPROTO_CLIENT_KEYS: ${GATEHOUSE_ATPROTO_CLIENT_KEYS:?}

  registry-service:
    <<: *service
    build: {<<: *build, args: {SERVICE: registry-service}}
    environment:
      <<: *settings
      GATEHOUSE_WEBHOOK_URLS: http://webhook-service:8080
      GATEHOUSE_REGISTRY_CLIENT_SECRET: ${GATEHOUSE_REGISTRY_CLIENT_SECRET:?}

  token-service:
    <<: *service
    build: {<<: *build, args: {SERVICE: token-service}}
    environment:
      <<: *settings
      GATEHOUSE_REDIS_URL: redis://:${REDIS_PASSWORD:?}@redis:6379
      GATEHOUSE_ENCRYPTION_KEYS: ${GATEHOUSE_ENCRYPTION_KEYS:?}
      GATEHOUSE_GATEWAY_CLIENT_SECRET: ${GATEHOUSE_GATEWAY_CLIENT_SECRET:?}
      GATEHOUSE_REGISTRY_CLIENT_SECRET: ${GATEHOUSE_REGISTRY_CLIENT_SECRET:?}

  webhook-service:
    <<: *service
    build: {<<: *build, args: {SERVICE: webhook-service}}
    environment:
      <<: *settings
      GATEHOUSE_ENCRYPTION_KEYS: ${GATEHOUSE_ENCRYPTION_KEYS:?}

  topics:
    build: {<<: *build, args: {SERVICE: registry-service}}
    entrypoint: [java, -cp, "/app/lib/boot/*:/app/lib/main/*", io.gatehouse.common.events.CreateTopics]
    command: [gatehouse, "3", "1", "7"]
    environment:
      KAFKA_BOOTSTRAP_SERVERS: kafka:9092
    restart: on-failure
    depends_on: [kafka]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: gatehouse
      POSTGRES_PASSWORD: ${GATEHOUSE_DATABASE_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gatehouse]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # With no replica to fall back on, an ack must mean that the record is on disk.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]

volumes:
  postgres:
  redis:
  kafka:
