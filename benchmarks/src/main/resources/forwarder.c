// The least that a program can do: each datagram goes to Kafka undecoded, keyed by its port.
// Usage: forwarder BOOTSTRAP_SERVERS TOPIC PORT...
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <librdkafka/rdkafka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_PORTS = 64, BURST = 256, DATAGRAM_BYTES = 512, PARTITIONS = 3 };

static void fail(const char *what) {
  fprintf(stderr, "forwarder: %s\n", what);
  exit(1);
}

static void set(rd_kafka_conf_t *conf, const char *key, const char *value) {
  char error[256];
  if (rd_kafka_conf_set(conf, key, value, error, sizeof error) != RD_KAFKA_CONF_OK) fail(error);
}

// It has the guarantees and the batching of the connector's producer.
static rd_kafka_t *producer(const char *servers) {
  char error[256];
  rd_kafka_conf_t *conf = rd_kafka_conf_new();
  set(conf, "bootstrap.servers", servers);
  set(conf, "enable.idempotence", "true");
  set(conf, "acks", "all");
  set(conf, "linger.ms", "5");
  set(conf, "batch.size", "524288");
  set(conf, "queue.buffering.max.messages", "1000000");
  rd_kafka_t *kafka = rd_kafka_new(RD_KAFKA_PRODUCER, conf, error, sizeof error);
  if (!kafka) fail(error);
  return kafka;
}

static int listen_on(const char *port) {
  int fd = socket(AF_INET, SOCK_DGRAM, 0);
  int bytes = 16 << 20;
  struct sockaddr_in address = {
      .sin_family = AF_INET,
      .sin_port = htons(atoi(port)),
      .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
  if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes) ||
      bind(fd, (struct sockaddr *)&address, sizeof address))
    fail("cannot listen on a port");
  return fd;
}

int main(int argc, char **argv) {
  int ports = argc - 3, sockets[MAX_PORTS];
  if (ports < 1 || ports > MAX_PORTS) fail("give the servers, a topic and 1 to 64 ports");
  rd_kafka_topic_t *topic = rd_kafka_topic_new(producer(argv[1]), argv[2], NULL);
  for (int i = 0; i < ports; i++) sockets[i] = listen_on(argv[3 + i]);

  static char datagrams[BURST][DATAGRAM_BYTES];
  static struct iovec buffers[BURST];
  static struct mmsghdr received[BURST];
  static rd_kafka_message_t messages[BURST];
  for (int i = 0; i < BURST; i++) {
    buffers[i] = (struct iovec){datagrams[i], DATAGRAM_BYTES};
    received[i].msg_hdr = (struct msghdr){.msg_iov = &buffers[i], .msg_iovlen = 1};
  }
  for (;;) {
    int full = 0;
    for (int port = 0; port < ports; port++) {
      int count = recvmmsg(sockets[port], received, BURST, MSG_DONTWAIT, NULL);
      char *key = argv[3 + port];
      for (int i = 0; i < count; i++)
        messages[i] = (rd_kafka_message_t){
            .payload = datagrams[i], .len = received[i].msg_len, .key = key, .key_len = strlen(key)};
      // What does not fit in the queue is lost, and the benchmark finds it missing.
      if (count > 0)
        rd_kafka_produce_batch(topic, port % PARTITIONS, RD_KAFKA_MSG_F_COPY, messages, count);
      full |= count == BURST;
    }
    // Napping costs the sender less than being woken for each datagram.
    if (!full) usleep(1000);
  }
}
