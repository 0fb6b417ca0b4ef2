#!/bin/sh
# Creates the connector on a Connect worker that has the plugin.
# Usage: create-connector.sh [CONNECT_URL [JSON_FILE]]
set -eu
curl --silent --show-error --fail-with-body --header 'Content-Type: application/json' \
  --data-binary "@${2:-$(dirname "$0")/connector.json}" "${1:-http://localhost:8083}/connectors"
