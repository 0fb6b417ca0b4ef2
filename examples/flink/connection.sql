-- Where Kafka and the registry are. Every table in tables.sql takes these options, and record_time,
-- which is the Kafka record's timestamp. This table itself cannot be queried.
CREATE TABLE ticks_connection (
  record_time TIMESTAMP_LTZ(3) METADATA FROM 'timestamp' VIRTUAL
) WITH (
  'connector' = 'kafka',
  'properties.bootstrap.servers' = 'localhost:9092',
  -- Without this, the results of a transaction that the app aborted and repeated count twice.
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  -- With the next line, a query reads what the topics hold when it starts, and then ends.
  -- 'scan.bounded.mode' = 'latest-offset',
  'format' = 'avro-confluent',
  'avro-confluent.url' = 'http://localhost:8081'
);
