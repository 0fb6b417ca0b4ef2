-- Each telescope's trigger rate, in each second of its board's clock.
SELECT
  telescope_id,
  tai_seconds,
  COUNT(*) AS rate_hz,
  COUNT(*) FILTER (WHERE busy) AS busy_rate_hz
FROM (
  -- A producer's retry or a second receiver publishes a trigger again.
  SELECT DISTINCT telescope_id, tai_seconds, nanoseconds, readout_counter, busy_counter, busy
  FROM trigger_rows
  WHERE time_valid
)
GROUP BY telescope_id, tai_seconds;
