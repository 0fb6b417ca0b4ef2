<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ticks-system-tests</artifactId>
  <description>Tests of the whole system, on a real broker and worker.</description>

  <dependencies>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
