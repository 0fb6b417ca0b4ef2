// The JSON of /api/state.
type Level = "ok" | "unknown" | "warning" | "fault";

interface State {
  time_ms: number;
  health: { level: Level; text: string; live: boolean };
  observations: Observation[];
  subarrays: Subarray[];
  totals: Totals;
  boards: Board[];
  cameras: Camera[];
  rates: Rates;
  recent_seconds: number;
  multiplicities: number[];
  incidents: Incident[];
}

interface Subarray {
  subarray: number;
  telescopes: number;
  coincidence_rate_hz: number | null;
  dropped_fraction: number | null;
}

interface Totals {
  running: number;
  triggers: number;
  lost: number;
  coincidences: number;
  coincidences_since_ms: number | null;
  trigger_rate_hz: number | null;
  coincidence_rate_hz: number | null;
  accidental_rate_hz: number | null;
}

interface Board {
  telescope_id: number;
  name: string;
  type: string;
  subarray: number;
  x: number;
  y: number;
  condition: string;
  label: string;
  level: Level;
  advice: string;
  state: string | null;
  time_valid: boolean | null;
  trigger_rate_hz: number | null;
  busy_fraction: number | null;
  coincident_fraction: number | null;
  coincident_rate_hz: number | null;
  lost: number | null;
  heard_ago_ms: number | null;
  window_ns: number | null;
  offsets: number[];
  unproven: TimingFinding | null;
}

interface Camera {
  telescope_id: number;
  name: string;
  label: string;
  level: Level;
  message: string;
  address: string | null;
  obs_id: number | null;
  sends_triggers: boolean | null;
  lag_ms: number | null;
  positive_requests: number;
  unjudged_requests: number;
}

interface TimingFinding {
  message: string;
  found_offset_ns: number | null;
  repair_delay_ns: number | null;
  fitted_pointing: string | null;
  differs_from: number | null;
}

interface Rates {
  seconds: number[];
  triggers_hz: (number | null)[];
  coincidences_hz: (number | null)[];
  accidentals_hz: (number | null)[];
}

interface Incident {
  time_ms: number;
  kind: string;
  telescope_id: number;
  telescope: string;
  triggers: number;
  occurrences: number;
  message: string;
  advice: string;
  obs_id: number | null;
  since_ms: number | null;
  until_ms: number | null;
}

interface Observation {
  obs_id: number;
  sb_id: number;
  subarray: number;
  state: "running" | "next";
  start_ms: number;
  end_ms: number | null;
  telescope_ids: number[];
  window_ns: number;
  target: string;
}
