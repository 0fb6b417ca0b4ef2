#!/usr/bin/python3
"""Prints a topic's records as JSON lines, from the beginning, with Confluent's Python client.

On Debian: apt install python3-confluent-kafka python3-avro python3-requests
"""

import argparse
import json
import uuid

from confluent_kafka import Consumer, KafkaException
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("topic", nargs="?", default="ticks.coincidences")
    parser.add_argument("--bootstrap-server", default="localhost:9092")
    parser.add_argument("--registry-url", default="http://localhost:8081")
    parser.add_argument("--count", type=int, help="stop after this many records")
    args = parser.parse_args()

    # Only values are Avro. Keys are plain text, which AvroConsumer would refuse.
    avro = MessageSerializer(CachedSchemaRegistryClient({"url": args.registry_url}))
    consumer = Consumer({
        "bootstrap.servers": args.bootstrap_server,
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "enable.auto.commit": False,
        "isolation.level": "read_committed",
    })
    consumer.subscribe([args.topic])
    printed = 0
    try:
        while args.count is None or printed < args.count:
            message = consumer.poll(1.0)
            if message is None:
                continue
            if message.error():
                raise KafkaException(message.error())
            print(json.dumps(avro.decode_message(message.value()), default=bytes.hex), flush=True)
            printed += 1
    except KeyboardInterrupt:
        pass
    finally:
        consumer.close()


if __name__ == "__main__":
    main()
