-- How many coincidences of each multiplicity each observation has. Observation 0 is the time
-- outside all observations.
SELECT obs_id, subarray, multiplicity, COUNT(*) AS coincidences
FROM coincidence_rows
GROUP BY obs_id, subarray, multiplicity;
