<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>ticks-conversion</artifactId>
  <description>Converts what releases before 0.3.0 stored in a cluster.</description>

  <dependencies>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-array</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-streams-coincidence</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-errors</artifactId>
    </dependency>
  </dependencies>
</project>
