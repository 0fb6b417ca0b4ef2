<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>ticks-intake</artifactId>
  <description>Datagrams to ordered, accounted triggers, with no Kafka, socket or clock.</description>

  <dependencies>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-schemas</artifactId>
    </dependency>
  </dependencies>
</project>
