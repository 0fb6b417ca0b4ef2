import { byId, html, update } from "./dom.js";
import { clock, percent, rate, span } from "./format.js";

const MOST_IDS = 16;

/** @param {Observation} observation */
function row(observation) {
  const { telescope_ids: ids, start_ms: start, end_ms: end } = observation;
  const details = [
    `subarray ${observation.subarray}`,
    observation.sb_id > 0 ? `block ${observation.sb_id}` : "",
    end === null ? `from ${clock(start)} UTC` : `${clock(start)} to ${clock(end)} UTC`,
    ids.length > MOST_IDS ? `${ids.length} telescopes` : `telescopes ${ids.join(", ")}`,
    observation.target,
    `${span(observation.window_ns)} window`,
  ];
  const title = observation.state === "running" ? "Observation" : "Next: observation";
  return html(
    "li",
    { class: observation.state },
    html("b", {}, `${title} ${observation.obs_id}`),
    details.filter(Boolean).join(" · "),
  );
}

/** @param {Observation[]} observations */
export function showObservations(observations) {
  update(byId("observations"), observations.map(row));
}

/** @param {Subarray[]} subarrays */
export function showSubarrays(subarrays) {
  update(
    byId("subarrays"),
    subarrays.map((each) =>
      html(
        "li",
        {},
        html("b", {}, `Subarray ${each.subarray}`),
        [
          `${each.telescopes} ${each.telescopes === 1 ? "telescope" : "telescopes"}`,
          `coincidences at ${rate(each.coincidence_rate_hz)}`,
          `cameras drop ${percent(each.dropped_fraction)}`,
        ].join(" · "),
      ),
    ),
  );
}
