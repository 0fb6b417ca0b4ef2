-- A table for each public topic. Run connection.sql first. A column that may be NULL is one that
-- older releases did not write, or that is optional. FlinkTablesTest writes this file.

CREATE TABLE `app_starts` (
  `log_offset` BIGINT NOT NULL,
  `start_ms` BIGINT NOT NULL,
  `altitude_degrees` DOUBLE,
  `azimuth_degrees` DOUBLE,
  `ra_degrees` DOUBLE,
  `dec_degrees` DOUBLE,
  `site_latitude_degrees` DOUBLE,
  `site_longitude_degrees` DOUBLE,
  `site_height_m` DOUBLE,
  `muon_bit` INT,
  `sample_lone` INT,
  `all_decided` BOOLEAN
) WITH ('topic' = 'ticks.app-starts') LIKE ticks_connection;

CREATE TABLE `cameras` (
  `telescope_id` INT NOT NULL,
  `host_time_ms` BIGINT NOT NULL,
  `connected` BOOLEAN NOT NULL,
  `address` STRING NOT NULL,
  `obs_id` BIGINT NOT NULL,
  `sends_triggers` BOOLEAN NOT NULL,
  `owed_since_ms` BIGINT NOT NULL,
  `lag_ms` BIGINT NOT NULL,
  `negatives_paused_ms` BIGINT NOT NULL,
  `connections` BIGINT NOT NULL,
  `positive_requests` BIGINT NOT NULL,
  `negative_requests` BIGINT NOT NULL,
  `unjudged_requests` BIGINT NOT NULL,
  `message` STRING NOT NULL,
  `must_reconnect` BOOLEAN,
  `gateway_stopped` BOOLEAN,
  `queued_requests` INT
) WITH ('topic' = 'ticks.cameras') LIKE ticks_connection;

CREATE TABLE `coincidence_batches` (
  `subarray` INT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `nanoseconds` ARRAY<INT NOT NULL> NOT NULL,
  `multiplicity` ARRAY<INT NOT NULL> NOT NULL,
  `member_count` ARRAY<INT NOT NULL> NOT NULL,
  `telescope_id` ARRAY<INT NOT NULL> NOT NULL,
  `offset_ns` ARRAY<INT NOT NULL> NOT NULL,
  `stamp_offset_ns` ARRAY<INT NOT NULL> NOT NULL,
  `readout_counter` ARRAY<BIGINT NOT NULL> NOT NULL,
  `busy_counter` ARRAY<BIGINT NOT NULL> NOT NULL,
  `busy` ARRAY<BOOLEAN NOT NULL> NOT NULL,
  `spi` ARRAY<INT NOT NULL> NOT NULL,
  `obs_id` BIGINT,
  `first_event_id` BIGINT,
  `event_ids_per_ns` INT
) WITH ('topic' = 'ticks.coincidence-batches') LIKE ticks_connection;

CREATE TABLE `coincidences` (
  `subarray` INT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `nanoseconds` INT NOT NULL,
  `multiplicity` INT NOT NULL,
  `telescope_ids` ARRAY<INT NOT NULL> NOT NULL,
  `triggers` ARRAY<ROW<
    `telescope_id` INT NOT NULL,
    `tai_seconds` BIGINT NOT NULL,
    `nanoseconds` INT NOT NULL,
    `offset_ns` INT NOT NULL,
    `readout_counter` BIGINT NOT NULL,
    `busy_counter` BIGINT NOT NULL,
    `busy` BOOLEAN NOT NULL,
    `spi` INT NOT NULL
  > NOT NULL> NOT NULL,
  `obs_id` BIGINT,
  `event_id` BIGINT
) WITH ('topic' = 'ticks.coincidences') LIKE ticks_connection;

CREATE TABLE `incidents` (
  `kind` STRING NOT NULL,
  `telescope_id` INT NOT NULL,
  `triggers` BIGINT NOT NULL,
  `message` STRING NOT NULL,
  `upper_bound` BOOLEAN NOT NULL,
  `occurrences` BIGINT NOT NULL,
  `host_time_ms` BIGINT NOT NULL,
  `receiver` STRING,
  `obs_id` BIGINT,
  `since_ms` BIGINT,
  `until_ms` BIGINT,
  `ended_kind` STRING,
  `found_offset_seconds` BIGINT,
  `found_offset_ns` INT,
  `differs_from` INT,
  `outage` BOOLEAN
) WITH ('topic' = 'ticks.incidents') LIKE ticks_connection;

CREATE TABLE `intake` (
  `session` BIGINT NOT NULL,
  `receiver` STRING NOT NULL,
  `telescopes` STRING NOT NULL,
  `trigger_types` BOOLEAN NOT NULL,
  `segments` ARRAY<ROW<
    `telescope_id` INT NOT NULL,
    `end_sequence` BIGINT NOT NULL,
    `triggers` INT NOT NULL,
    `arrival_ms` BIGINT NOT NULL,
    `heard_ms` BIGINT NOT NULL,
    `first_tai_seconds` BIGINT NOT NULL,
    `first_nanoseconds` INT NOT NULL,
    `last_tai_seconds` BIGINT NOT NULL,
    `last_nanoseconds` INT NOT NULL,
    `incomplete` BOOLEAN NOT NULL,
    `time_invalid` BOOLEAN NOT NULL,
    `clock_jump` BOOLEAN NOT NULL,
    `unordered` BOOLEAN NOT NULL,
    `first_count` BIGINT NOT NULL,
    `passed_tai_ms` BIGINT NOT NULL,
    `resumed` BOOLEAN NOT NULL,
    `packed` BYTES NOT NULL
  > NOT NULL> NOT NULL
) WITH ('topic' = 'ticks.intake') LIKE ticks_connection;

CREATE TABLE `observations` (
  `subarray` INT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `nanoseconds` INT NOT NULL,
  `action` STRING,
  `obs_id` BIGINT,
  `sb_id` BIGINT,
  `telescopes` ARRAY<ROW<
    `telescope_id` INT NOT NULL,
    `name` STRING,
    `type` STRING,
    `x_m` DOUBLE,
    `y_m` DOUBLE,
    `z_m` DOUBLE,
    `delay_ns` BIGINT
  > NOT NULL>,
  `window_ns` INT,
  `min_telescopes` INT,
  `min_per_type` ARRAY<ROW<
    `type` STRING NOT NULL,
    `telescopes` INT NOT NULL
  > NOT NULL>,
  `exclude_classes` ARRAY<STRING NOT NULL>,
  `altitude_degrees` DOUBLE,
  `azimuth_degrees` DOUBLE,
  `ra_degrees` DOUBLE,
  `dec_degrees` DOUBLE,
  `site_latitude_degrees` DOUBLE,
  `site_longitude_degrees` DOUBLE,
  `site_height_m` DOUBLE,
  `max_lateness_ms` BIGINT,
  `leave_after_ms` BIGINT,
  `muon_bit` INT,
  `trust_timing` BOOLEAN,
  `trigger_types` BOOLEAN,
  `sample_lone` INT
) WITH ('topic' = 'ticks.observations') LIKE ticks_connection;

CREATE TABLE `pointing` (
  `subarray` INT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `nanoseconds` INT NOT NULL,
  `altitude_microdegrees` INT NOT NULL,
  `azimuth_microdegrees` INT NOT NULL
) WITH ('topic' = 'ticks.pointing') LIKE ticks_connection;

CREATE TABLE `rejected` (
  `source` STRING NOT NULL,
  `reason` STRING NOT NULL,
  `payload` BYTES NOT NULL,
  `port` INT NOT NULL,
  `host_time_ms` BIGINT NOT NULL
) WITH ('topic' = 'ticks.rejected') LIKE ticks_connection;

CREATE TABLE `status` (
  `telescope_id` INT NOT NULL,
  `host_time_ms` BIGINT NOT NULL,
  `state` STRING NOT NULL,
  `time_valid` BOOLEAN NOT NULL,
  `readout_counter` BIGINT NOT NULL,
  `busy_counter` BIGINT NOT NULL,
  `pps_counter` INT NOT NULL,
  `bunch_counter` BIGINT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `clock_offset_ms` BIGINT NOT NULL,
  `heard_ms` BIGINT NOT NULL,
  `trigger_rate_hz` BIGINT NOT NULL,
  `busy_rate_hz` BIGINT NOT NULL,
  `published` BIGINT NOT NULL,
  `lost` BIGINT NOT NULL,
  `recovered` BIGINT NOT NULL,
  `unstamped` BIGINT NOT NULL,
  `duplicates` BIGINT NOT NULL,
  `rejected` BIGINT NOT NULL,
  `buffer_fill_percent` INT NOT NULL,
  `format_version` STRING NOT NULL,
  `session` BIGINT NOT NULL,
  `address` STRING NOT NULL,
  `counter_glitches` BIGINT,
  `counter_drift` BIGINT,
  `spi_timeouts` BIGINT,
  `busy_mismatches` BIGINT,
  `receiver` STRING
) WITH ('topic' = 'ticks.status') LIKE ticks_connection;

CREATE TABLE `summaries` (
  `subarray` INT NOT NULL,
  `host_time_ms` BIGINT NOT NULL,
  `period_ms` BIGINT NOT NULL,
  `slice_partition` INT NOT NULL,
  `window_ns` INT NOT NULL,
  `coincidences` BIGINT NOT NULL,
  `accidentals_millionths` BIGINT NOT NULL,
  `multiplicities` ARRAY<BIGINT NOT NULL> NOT NULL,
  `telescopes` ARRAY<ROW<
    `telescope_id` INT NOT NULL,
    `triggers` BIGINT NOT NULL,
    `coincident` BIGINT NOT NULL,
    `left_subarray` BOOLEAN NOT NULL,
    `offsets` ARRAY<BIGINT NOT NULL> NOT NULL,
    `unproven` STRING,
    `found_offset_seconds` BIGINT,
    `found_offset_ns` INT,
    `repair_delay_ns` BIGINT,
    `fitted_altitude_microdegrees` INT,
    `fitted_azimuth_microdegrees` INT,
    `differs_from` INT
  > NOT NULL> NOT NULL,
  `searched_ns` BIGINT NOT NULL,
  `obs_id` BIGINT,
  `special_coincidences` BIGINT,
  `decided_triggers` BIGINT,
  `dropped_triggers` BIGINT
) WITH ('topic' = 'ticks.summaries') LIKE ticks_connection;

CREATE TABLE `trigger_batches` (
  `telescope_id` INT NOT NULL,
  `session` BIGINT NOT NULL,
  `first_sequence` BIGINT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `pps_counter` INT NOT NULL,
  `time_valid` BOOLEAN NOT NULL,
  `second_uncertain` BOOLEAN NOT NULL,
  `nanoseconds` ARRAY<INT NOT NULL> NOT NULL,
  `busy` ARRAY<BOOLEAN NOT NULL> NOT NULL,
  `readout_counter` ARRAY<BIGINT NOT NULL> NOT NULL,
  `busy_counter` ARRAY<BIGINT NOT NULL> NOT NULL,
  `clock_counter` ARRAY<INT NOT NULL> NOT NULL,
  `bunch_counter` ARRAY<BIGINT NOT NULL> NOT NULL,
  `spi` ARRAY<INT NOT NULL> NOT NULL,
  `trigger_class` ARRAY<INT NOT NULL> NOT NULL,
  `trigger_class_names` ARRAY<STRING NOT NULL> NOT NULL,
  `receiver` STRING
) WITH ('topic' = 'ticks.trigger-batches') LIKE ticks_connection;

CREATE TABLE `triggers` (
  `telescope_id` INT NOT NULL,
  `tai_seconds` BIGINT NOT NULL,
  `nanoseconds` INT NOT NULL,
  `time_valid` BOOLEAN NOT NULL,
  `busy` BOOLEAN NOT NULL,
  `readout_counter` BIGINT NOT NULL,
  `busy_counter` BIGINT NOT NULL,
  `pps_counter` INT NOT NULL,
  `clock_counter` INT NOT NULL,
  `bunch_counter` BIGINT NOT NULL,
  `spi` INT NOT NULL,
  `trigger_class` STRING NOT NULL,
  `second_uncertain` BOOLEAN NOT NULL,
  `session` BIGINT NOT NULL,
  `sequence` BIGINT NOT NULL,
  `receiver` STRING
) WITH ('topic' = 'ticks.triggers') LIKE ticks_connection;

CREATE TABLE `verdict_batches` (
  `verdicts` ARRAY<ROW<
    `telescope_id` INT NOT NULL,
    `start_tai_seconds` BIGINT NOT NULL,
    `start_nanoseconds` INT NOT NULL,
    `end_tai_seconds` BIGINT NOT NULL,
    `end_nanoseconds` INT NOT NULL,
    `keep_all_reason` STRING NOT NULL,
    `first_readout_counter` BIGINT NOT NULL,
    `readout_count` INT NOT NULL,
    `obs_id` BIGINT NOT NULL,
    `id_shift_ns` BIGINT NOT NULL,
    `event_ids_per_ns` INT NOT NULL,
    `keep_count` INT NOT NULL,
    `keep` BYTES NOT NULL
  > NOT NULL> NOT NULL
) WITH ('topic' = 'ticks.verdict-batches') LIKE ticks_connection;

CREATE TABLE `verdicts` (
  `telescope_id` INT NOT NULL,
  `start_tai_seconds` BIGINT NOT NULL,
  `start_nanoseconds` INT NOT NULL,
  `end_tai_seconds` BIGINT NOT NULL,
  `end_nanoseconds` INT NOT NULL,
  `keep_all` BOOLEAN NOT NULL,
  `keep_all_reason` STRING NOT NULL,
  `first_readout_counter` BIGINT NOT NULL,
  `readout_count` INT NOT NULL,
  `keep` ARRAY<ROW<
    `readout_counter` BIGINT NOT NULL,
    `reason` STRING NOT NULL,
    `event_id` BIGINT
  > NOT NULL> NOT NULL,
  `obs_id` BIGINT,
  `id_shift_ns` BIGINT
) WITH ('topic' = 'ticks.verdicts') LIKE ticks_connection;
