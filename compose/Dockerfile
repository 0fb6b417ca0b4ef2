# The images of docker-compose.yml, made from what "mvn package" has built.

FROM eclipse-temurin:17.0.16_8-jdk AS unpacked
COPY cli/target/ticks-kafka-0.3.0.tar connector/target/ticks-kafka-connector-0.3.0.zip /packages/
WORKDIR /unpacked
RUN tar -xf /packages/*.tar && jar -xf /packages/*.zip

# This image has Confluent's AvroConverter already.
FROM confluentinc/cp-kafka-connect:8.3.0 AS connect
COPY --from=unpacked /unpacked/ticks-kafka-connector-0.3.0 /usr/share/confluent-hub-components/ticks-kafka-connector

FROM eclipse-temurin:17.0.16_8-jre AS ticks
COPY --from=unpacked /unpacked/ticks-kafka-0.3.0 /opt/ticks
RUN useradd --create-home ticks
USER ticks
WORKDIR /home/ticks
ENTRYPOINT ["/opt/ticks/bin/ticks"]
