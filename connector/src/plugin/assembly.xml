<?xml version="1.0" encoding="UTF-8"?>
<!-- Confluent Hub's layout. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>plugin</id>
  <formats>
    <format>zip</format>
  </formats>
  <files>
    <file>
      <source>src/plugin/manifest.json</source>
      <filtered>true</filtered>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>doc</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/*</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../examples</directory>
      <outputDirectory>etc</outputDirectory>
      <includes>
        <include>connector.json</include>
        <include>alerts.yml</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../schemas/src/main/avro</directory>
      <outputDirectory>etc/schemas</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
      <!-- The confluent profile attaches a service manifest. -->
      <useProjectAttachments>true</useProjectAttachments>
      <!-- The worker has its own. -->
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <excludes>
        <exclude>org.apache.kafka:*</exclude>
        <exclude>org.slf4j:*</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
