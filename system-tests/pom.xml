<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ticks</groupId>
    <artifactId>ticks-kafka</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>ticks-system-tests</artifactId>
  <description>Tests of the whole system, on a real broker and worker.</description>

  <properties>
    <!-- It has only tests, so there is no jar to install. -->
    <maven.install.skip>true</maven.install.skip>
    <!-- The simulated boards live in this JVM, and a long pause would make them late. -->
    <test.heap>-Xms2g -Xmx6g -XX:+UseG1GC -XX:MaxGCPauseMillis=50 -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m</test.heap>
  </properties>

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
    <dependency>
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
      <version>1.4.1.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.microsoft.playwright</groupId>
      <artifactId>playwright</artifactId>
      <version>1.64.0</version>
      <scope>test</scope>
      <exclusions>
        <!-- 200 MB of Node.js for every platform; the tests use the one that is installed. -->
        <exclusion>
          <groupId>com.microsoft.playwright</groupId>
          <artifactId>driver-bundle</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-examples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers-kafka</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
    <!-- These three only put Flink and the stock workers earlier in the build. -->
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-local-flink</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-oldest-worker</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.ticks</groupId>
      <artifactId>ticks-newest-worker</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The simulated nights have no threads or real time, so two can run side by side. -->
          <forkCount>2</forkCount>
          <argLine>-Xmx2g -XX:+UseSerialGC</argLine>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>${test.heap}</argLine>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <properties>
            <!-- Only methods that are marked @Overlapping run two at a time. -->
            <configurationParameters>
              junit.jupiter.execution.parallel.enabled = true
              junit.jupiter.execution.parallel.config.executor-service = worker_thread_pool
              junit.jupiter.execution.parallel.config.strategy = fixed
              junit.jupiter.execution.parallel.config.fixed.parallelism = 2
            </configurationParameters>
          </properties>
          <systemPropertyVariables>
            <ticks.version>${project.version}</ticks.version>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- With millions of triggers on record, the sender must never pause for as long as a board may
           be late. G1 does, and so does ZGC unless it starts to collect early. -->
      <id>full</id>
      <activation>
        <property>
          <name>ticks.full</name>
        </property>
      </activation>
      <properties>
        <test.heap>-Xms12g -Xmx12g -XX:+UseZGC -XX:SoftMaxHeapSize=4g -XX:+AlwaysPreTouch -XX:+UnlockDiagnosticVMOptions -XX:GuaranteedSafepointInterval=0</test.heap>
      </properties>
    </profile>
  </profiles>
</project>
