<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>ticks-demo</artifactId>
  <description>Runs simulated or replayed boards against the local stack, and checks the result.</description>

  <dependencies>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-capture</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-archive</artifactId>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-local-stack</artifactId>
    </dependency>
  </dependencies>
</project>
