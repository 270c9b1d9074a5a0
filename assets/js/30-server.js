// Requests to the server, and the copies of the state that Dash callbacks follow.
(() => {
  "use strict";
  const { get, set, merge, notify, watch, workspace } = epidash;
  const TIMEOUT_MS = 20000;
  const OFFLINE = "The server cannot be reached.";

  const base = () =>
    JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

  function request(route, body) {
    return fetch(`${base()}_epidash/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  }

  // Resolves to the answer, or to {problem}; `failed` marks a problem that a retry may cure.
  async function post(route, body) {
    try {
      const response = await request(route, body);
      if (response.ok) return await response.json();
      if (response.status === 413) return { problem: "That is too large for the server." };
      return { problem: `The server answered with error ${response.status}.`, failed: true };
    } catch {
      return { problem: OFFLINE, failed: true };
    }
  }

  // Commands run one after another, each on the workspace that the last one left.
  let queue = Promise.resolve();
  function attempt(name, argument) {
    queue = queue.then(async () => {
      const reply = await post(`command/${name}`, { workspace: workspace(), argument });
      if (reply.problem) return reply.problem;
      merge({ ...reply.workspace, notices: [], edits: (get(["edits"]) ?? 0) + 1 });
      if (reply.notice) notify(reply.notice);
      return undefined;
    });
    return queue;
  }

  // Like `attempt`, which resolves to what went wrong if anything did, but also shows it.
  async function command(name, argument) {
    const problem = await attempt(name, argument);
    if (problem) notify(problem, "error");
    return problem;
  }

  function mirror(name, select) {
    const text = () => JSON.stringify(select());
    const send = () => dash_clientside.set_props(`${name}-state`, { data: select() });
    watch(() => [text()], send);
    // A callback that was lost while the server was away has to be asked for again.
    watch(() => [get(["reconnections"])], () => name !== "page" && send());
  }

  function setup() {
    const { model, preset = null, country = null } = get(["scenario"]) ?? {};
    return model ? { model, preset, country } : null;
  }

  function plan() {
    const { interventions = [], pulses = [], series = {} } = get(["scenario"]) ?? {};
    const shape = (item) => ({ targets: [item.parameter].flat(), by_factor: "factor" in item });
    return { setup: setup(), interventions: interventions.map(shape), pulses: pulses.length, series: Object.keys(series) };
  }

  function startMirrors() {
    mirror("setup", setup);
    mirror("plan", plan);
    mirror("view", () => ({ setup: setup(), view: get(["analyse", "view"]) }));
    mirror("page", () => get(["page"]));
  }

  Object.assign(epidash, { base, request, post, attempt, command, startMirrors });
})();
