import { showBoards } from "./boards.js";
import { showCameras } from "./cameras.js";
import { byId, html, SIGNS, setText, unbroken, update } from "./dom.js";
import { clock, count, percent, rate, UNKNOWN } from "./format.js";
import { showMap } from "./map.js";
import { showObservations, showSubarrays } from "./observations.js";
import { showMultiplicities, showRates } from "./plots.js";

const REFRESH_MS = 1000;
const PATIENCE_MS = 4000;

let lastAnswerMs = 0;

/** @param {Level} level @param {string} text */
function showHealth(level, text) {
  byId("health").className = level;
  byId("health-mark").className = `mark ${level}`;
  setText("health-mark", SIGNS[level]);
  update(byId("health-text"), unbroken(text));
  document.title = `${SIGNS[level]} TiCkS array trigger`;
}

/** @param {State} state */
function showTotals({ totals, boards, health }) {
  const troubled = boards.filter((board) => board.level !== "ok").length;
  const {
    coincidence_rate_hz: found,
    accidental_rate_hz: chance,
    coincidences_since_ms: since,
  } = totals;
  setText("running", `${health.live ? totals.running : UNKNOWN} of ${boards.length}`);
  setText("attention", `${troubled || "none"} ${troubled > 1 ? "need" : "needs"} attention`);
  setText("trigger-rate", rate(totals.trigger_rate_hz));
  setText("triggers", health.live ? `${count(totals.triggers)} published` : "");
  setText("coincidence-rate", rate(found));
  setText(
    "coincidences",
    since === null || found === null ? "" : `${count(totals.coincidences)} since ${clock(since)}`,
  );
  setText("accidental-rate", rate(chance));
  setText(
    "accidental-share",
    found && chance !== null ? `${percent(chance / found)} of coincidences` : "",
  );
  setText("lost", count(health.live ? totals.lost : null));
}

/** @param {Incident} incident */
function notice(incident) {
  const repeats = incident.occurrences > 1 ? ` × ${count(incident.occurrences)}` : "";
  const triggers =
    (repeats || incident.kind === "outage") && incident.triggers > 0
      ? `, ${count(incident.triggers)} triggers in all`
      : "";
  const { since_ms: since, until_ms: until, obs_id: observation } = incident;
  const lasted =
    since && (until ? `from ${clock(since)} until ${clock(until)}` : `since ${clock(since)}`);
  const when = [lasted, observation && `in observation ${observation}`].filter(Boolean);
  return html(
    "li",
    { class: incident.advice ? "" : "ended" },
    html("time", {}, clock(incident.time_ms)),
    html(
      "b",
      {},
      html("bdi", { class: "whole" }, incident.telescope),
      `: ${incident.kind.replaceAll("_", " ")}`,
    ),
    [(incident.advice ? "" : ", ended") + repeats + triggers, ...when].join(", "),
    html("p", {}, incident.message),
    html("p", { class: "advice" }, incident.advice && `→ ${incident.advice}`),
  );
}

/** @param {State} state */
function show(state) {
  document.body.classList.remove("offline");
  showHealth(state.health.level, state.health.text);
  setText("clock", `${clock(state.time_ms)} UTC`);
  setText("recent", `last ${state.recent_seconds} s`);
  showObservations(state.observations);
  showSubarrays(state.subarrays);
  showTotals(state);
  showMap(state.boards);
  showBoards(state.boards);
  showCameras(state.cameras);
  showRates(state.rates);
  showMultiplicities(state.multiplicities);
  const none = html("li", { class: "none" }, "None in the last hour.");
  update(byId("incidents"), state.incidents.length > 0 ? state.incidents.map(notice) : [none]);
}

function showLostConnection() {
  document.body.classList.add("offline");
  const since = lastAnswerMs > 0 ? ` since ${clock(lastAnswerMs)} UTC` : "";
  showHealth("fault", `Connection lost: the dashboard has not answered${since}. Trying again.`);
  setText("clock", "");
}

async function refresh() {
  try {
    const response = await fetch("api/state", { signal: AbortSignal.timeout(PATIENCE_MS) });
    /** @type {State} */
    const state = await response.json();
    lastAnswerMs = state.time_ms;
    show(state);
  } catch (error) {
    // Whatever went wrong, the old numbers must not stay up.
    showLostConnection();
    console.error(error);
  }
  setTimeout(refresh, REFRESH_MS - (Date.now() % REFRESH_MS));
}

refresh();
