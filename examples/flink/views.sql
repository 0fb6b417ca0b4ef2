-- Rows that look the same whether they were published singly or in batches. A field that an older
-- release did not write is NULL in its table, and has its schema's default here.

-- One row for each trigger that was published. It may be there twice; rates.sql shows what to do.
CREATE VIEW trigger_rows AS
SELECT
  telescope_id, tai_seconds, nanoseconds, time_valid, busy, readout_counter, busy_counter,
  pps_counter, clock_counter, bunch_counter, spi, trigger_class, second_uncertain,
  `session`, `sequence`, COALESCE(receiver, '') AS receiver
FROM triggers
UNION ALL
SELECT
  telescope_id, tai_seconds, t.nanos, time_valid, busy[i], readout_counter[i], busy_counter[i],
  pps_counter, clock_counter[i], bunch_counter[i], spi[i],
  -- Flink counts an array's elements from 1.
  trigger_class_names[trigger_class[i] + 1], second_uncertain,
  `session`, first_sequence + i - 1, COALESCE(receiver, '')
FROM trigger_batches
CROSS JOIN UNNEST(nanoseconds) WITH ORDINALITY AS t (nanos, i);

-- One row for each coincidence.
CREATE VIEW coincidence_rows AS
SELECT
  subarray, tai_seconds, nanoseconds, multiplicity,
  COALESCE(obs_id, 0) AS obs_id, COALESCE(event_id, 0) AS event_id
FROM coincidences
UNION ALL
SELECT
  subarray, tai_seconds, t.nanos, multiplicity[i],
  COALESCE(obs_id, 0),
  COALESCE(first_event_id + CAST(t.nanos - nanoseconds[1] AS BIGINT) * event_ids_per_ns, 0)
FROM coincidence_batches
CROSS JOIN UNNEST(nanoseconds) WITH ORDINALITY AS t (nanos, i);

-- One row for each trigger in a coincidence. The time and the ids are the coincidence's.
CREATE VIEW member_rows AS
SELECT
  c.subarray, c.tai_seconds, c.nanoseconds,
  COALESCE(c.obs_id, 0) AS obs_id, COALESCE(c.event_id, 0) AS event_id,
  m.telescope_id, m.offset_ns, m.readout_counter, m.busy_counter, m.busy, m.spi
FROM coincidences AS c
CROSS JOIN UNNEST(c.`triggers`) AS m
UNION ALL
SELECT
  subarray, tai_seconds, nanos,
  COALESCE(obs_id, 0),
  COALESCE(first_event_id + CAST(nanos - nanoseconds[1] AS BIGINT) * event_ids_per_ns, 0),
  m.id, offset_ns[skipped + j], readout_counter[skipped + j], busy_counter[skipped + j],
  busy[skipped + j], spi[skipped + j]
FROM (
  -- The members of the coincidences before the i-th are skipped. Flink has no function that adds up
  -- an array, but its JSON paths have one.
  SELECT
    *,
    CAST(CAST(
      JSON_VALUE(CAST(ARRAY_SLICE(member_count, 1, i) AS STRING), '$.sum()' ERROR ON ERROR)
      AS DOUBLE) AS INT) - member_count[i] AS skipped
  FROM coincidence_batches
  CROSS JOIN UNNEST(nanoseconds) WITH ORDINALITY AS t (nanos, i)
)
CROSS JOIN UNNEST(ARRAY_SLICE(telescope_id, skipped + 1, skipped + member_count[i]))
  WITH ORDINALITY AS m (id, j);
