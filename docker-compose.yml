# Four simulated boards through Kafka, Confluent's registry and Connect. See docs/deploy.md.
#   mvn -Dquick -DskipTests package && docker compose up --build

x-patience: &patience
  interval: 5s
  timeout: 15s
  retries: 60

x-ticks: &ticks
  build:
    context: .
    dockerfile: compose/Dockerfile
    target: ticks
  restart: unless-stopped
  volumes:
    - ./examples/array.csv:/etc/ticks/array.csv:ro

services:
  kafka:
    # Not 4.3 or 4.4.0: after a crash they can lose a transaction's markers (KAFKA-20734).
    image: apache/kafka:4.2.2
    restart: unless-stopped
    volumes:
      - kafka-data:/var/lib/kafka/data
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://localhost:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      <<: *patience
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]

  registry:
    image: confluentinc/cp-schema-registry:8.3.0
    restart: unless-stopped
    depends_on:
      kafka: {condition: service_healthy}
    ports:
      - 127.0.0.1:8081:8081
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: 1
    healthcheck:
      <<: *patience
      # Bash's own sockets, so that the check needs no curl in the image.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]

  connect:
    build:
      context: .
      dockerfile: compose/Dockerfile
      target: connect
    restart: unless-stopped
    depends_on:
      registry: {condition: service_healthy}
    ports:
      - 127.0.0.1:8083:8083
      - 127.0.0.1:9404:9404
      # Forwarding replaces a datagram's source address. docs/deploy.md says what real boards need.
      - 127.0.0.1:55001-55004:55001-55004/udp
    environment:
      CONNECT_BOOTSTRAP_SERVERS: kafka:19092
      CONNECT_GROUP_ID: connect
      CONNECT_REST_ADVERTISED_HOST_NAME: connect
      CONNECT_CONFIG_STORAGE_TOPIC: connect-configs
      CONNECT_OFFSET_STORAGE_TOPIC: connect-offsets
      CONNECT_STATUS_STORAGE_TOPIC: connect-status
      CONNECT_CONFIG_STORAGE_REPLICATION_FACTOR: 1
      CONNECT_OFFSET_STORAGE_REPLICATION_FACTOR: 1
      CONNECT_STATUS_STORAGE_REPLICATION_FACTOR: 1
      CONNECT_KEY_CONVERTER: org.apache.kafka.connect.storage.StringConverter
      CONNECT_VALUE_CONVERTER: io.confluent.connect.avro.AvroConverter
      CONNECT_VALUE_CONVERTER_SCHEMA_REGISTRY_URL: http://registry:8081
      CONNECT_OFFSET_FLUSH_INTERVAL_MS: 1000
      CONNECT_PLUGIN_PATH: /usr/share/java,/usr/share/confluent-hub-components
      CONNECT_REST_EXTENSION_CLASSES: io.ticks.connector.TicksMetricsExtension
      CONNECT_TICKS_METRICS_BIND: 0.0.0.0
    healthcheck:
      <<: *patience
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8083 && printf 'GET /health HTTP/1.0\r\n\r\n' >&3
          && read -r _ status _ <&3 && [ "$$status" = 200 ]

  register-connector:
    image: curlimages/curl:8.16.0
    restart: on-failure
    depends_on:
      connect: {condition: service_healthy}
    volumes:
      - ./compose/connector-config.json:/connector-config.json:ro
    # PUT creates or updates, so this can run at every start.
    command: >-
      --silent --show-error --fail-with-body --retry 10 --retry-all-errors --request PUT
      --header "Content-Type: application/json" --data-binary @/connector-config.json
      http://connect:8083/connectors/ticks/config

  coincidence:
    <<: *ticks
    depends_on:
      registry: {condition: service_healthy}
    ports:
      - 127.0.0.1:9405:9405
    command: >-
      stream --array /etc/ticks/array.csv --bootstrap-server kafka:19092
      --registry-url http://registry:8081 --metrics-bind 0.0.0.0 --metrics-port 9405
    healthcheck:
      <<: *patience
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9405"]

  simulator:
    <<: *ticks
    depends_on:
      register-connector: {condition: service_completed_successfully}
      coincidence: {condition: service_healthy}
    # On the worker's own loopback, the boards keep the address that the array file gives them.
    network_mode: service:connect
    command: simulate --array /etc/ticks/array.csv --rate 1kHz

# Kafka holds all that lasts: topics, schemas, the connector with its offsets, and the app's state.
volumes:
  kafka-data:
