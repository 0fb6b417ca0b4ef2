# Puts the worker on the host's network, where it sees each board's own address. See docs/deploy.md.
#   docker compose -f docker-compose.yml -f compose/real-boards.yml up --build

services:
  connect:
    # Docker discards the worker's published ports in this mode, so each listener names its address.
    network_mode: host
    extra_hosts:
      - registry:127.0.0.1
    environment:
      CONNECT_BOOTSTRAP_SERVERS: 127.0.0.1:9092
      CONNECT_LISTENERS: http://127.0.0.1:8083
      CONNECT_REST_ADVERTISED_HOST_NAME: 127.0.0.1
      CONNECT_TICKS_METRICS_BIND: 127.0.0.1

  register-connector:
    network_mode: host
    extra_hosts:
      - connect:127.0.0.1

  simulator:
    # A service with a profile starts only when it is asked for.
    profiles: [simulator]
