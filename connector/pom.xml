<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ticks-connector</artifactId>
  <description>The Kafka Connect source and its converter.</description>

  <dependencies>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
