// Keeps a page's charts and readouts following the workspace, also during a drag.
(() => {
  "use strict";
  const { get, set, merge, post, workspace, watchWorkspace } = epidash;
  // One request at a time would cap the redraws at one per round trip.
  const MOST_IN_FLIGHT = 4;
  const LEAST_GAP_MS = 16;
  const RETRY_MS = 1500;

  // Plotly remembers hidden curves by itself, but forgets them once dcc.Graph has stored a zoom.
  function keepHidden(id, figure) {
    const plot = document.querySelector(`#${id} .js-plotly-plot`);
    if (plot?.layout?.legend?.uirevision !== figure.layout.legend?.uirevision) return figure;
    const hidden = new Set(plot?.data?.filter((t) => t.visible === "legendonly").map((t) => t.uid));
    const data = figure.data.map((t) => (hidden.has(t.uid) ? { ...t, visible: "legendonly" } : t));
    return { ...figure, data };
  }

  function drawFigures(figures) {
    for (const [id, figure] of Object.entries(figures)) {
      dash_clientside.set_props(id, { figure: epidash.fitToScreen(keepHidden(id, figure)) });
    }
    // Kept as the server drew them, for export.
    set(["figures"], { ...get(["figures"]), ...figures });
  }

  function follow(page) {
    let sent = 0; // Requests are numbered, so that a late answer never replaces a newer one.
    let accepted = 0;
    let inFlight = 0;
    let lastSentAt = -Infinity;
    let roundTrip = 50;
    let stale = true;
    let stopped = false;
    let offline = false;
    let timer, undrawn;

    function pump() {
      clearTimeout(timer);
      if (stopped || !stale || inFlight >= MOST_IN_FLIGHT) return;
      // Spreading requests over the round trip spreads the redraws too.
      const gap = inFlight ? Math.max(LEAST_GAP_MS, roundTrip / MOST_IN_FLIGHT) : 0;
      const wait = lastSentAt + gap - performance.now();
      if (wait > 0) timer = setTimeout(pump, wait);
      else send();
    }

    async function send() {
      const number = ++sent;
      const startedAt = (lastSentAt = performance.now());
      stale = false;
      inFlight++;
      const reply = await post(`live/${page}`, { workspace: workspace() });
      inFlight--;
      if (stopped) return;
      if (!reply.failed) roundTrip = (roundTrip + performance.now() - startedAt) / 2;
      if (number > accepted) accept(reply, number);
      pump();
    }

    function accept(reply, number) {
      if (reply.failed) {
        if (number !== sent) return;
        offline = true;
        set(["problems", "server"], `${reply.problem} Your values are kept; trying again.`);
        setTimeout(refresh, RETRY_MS);
        return;
      }
      accepted = number;
      if (offline) set(["reconnections"], (get(["reconnections"]) ?? 0) + 1);
      offline = false;
      set(["problems", "server"], reply.problem);
      if (reply.problem) return;
      if (number === sent && !stale) epidash.showAddress(reply.link);
      // Answers that arrive together are drawn once.
      if (!undrawn) setTimeout(draw);
      undrawn = reply;
    }

    function draw() {
      const { figures = {}, ...live } = undrawn;
      undrawn = undefined;
      if (stopped) return;
      drawFigures(figures);
      merge({ live });
    }

    function refresh() {
      stale = true;
      pump();
    }

    const unwatch = watchWorkspace(refresh);
    const unwatchScreen = epidash.watchScreen(refresh);
    pump();
    return () => {
      stopped = true;
      unwatchScreen();
      unwatch();
      set(["problems", "server"], undefined);
      merge({ live: {}, figures: {} });
    };
  }

  Object.assign(epidash, { keepHidden, drawFigures });
  epidash_widgets.Live = function Live({ page, build }) {
    React.useEffect(() => follow(page), [page, build]);
    return null;
  };
})();
