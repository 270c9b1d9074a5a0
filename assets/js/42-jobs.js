// Slow work: starts a view's background job, shows its progress, and cancels it.
(() => {
  "use strict";
  const { get, set, workspace, useValue } = epidash;
  const h = React.createElement;
  // Waiting for a pause keeps a drag from starting a job at every step.
  const SETTLE_MS = 600;
  let tickets = 0;

  const update = (changes) => set(["job"], { ...get(["job"]), ...changes });

  function start(name, key) {
    update({ key, ticket: ++tickets, status: "running", share: 0, problem: undefined });
    dash_clientside.set_props("job-request", { data: { name, ticket: tickets, workspace: workspace() } });
  }

  function cancel() {
    if (get(["job", "status"]) !== "running") return;
    update({ status: "cancelled", ticket: undefined });
    dash_clientside.set_props("job-cancel", { data: tickets });
  }

  const isAwaited = (message) => message && message.ticket === get(["job", "ticket"]);
  window.dash_clientside = window.dash_clientside ?? {};
  window.dash_clientside.epidash = {
    job_progress(progress) {
      if (isAwaited(progress)) update({ share: progress.share });
    },
    job_answer(answer) {
      if (!isAwaited(answer)) return;
      const { problem, figures = {}, ...result } = answer;
      if (problem) return update({ status: "failed", problem });
      epidash.drawFigures(figures);
      update({ status: "done", result, resultKey: get(["job", "key"]) });
    },
  };

  // Runs by itself when the live answer's `job` key changes, unless it is `manual`.
  function Job({ name, build, manual, label = "Run", staleNote = "The settings have changed since this result." }) {
    const wanted = useValue(["live", "job"]);
    const { status, share, problem, key, resultKey } = useValue(["job"]) ?? {};
    React.useEffect(() => () => (cancel(), set(["job"], undefined)), [name, build]);
    React.useEffect(() => {
      if (wanted === get(["job", "key"])) return undefined;
      if (!wanted) cancel();
      if (!wanted || manual) return undefined;
      const timer = setTimeout(() => start(name, wanted), get(["job", "key"]) ? SETTLE_MS : 0);
      return () => clearTimeout(timer);
    }, [wanted, name, build]);

    const isStale = resultKey !== undefined && resultKey !== wanted;
    const run = h("button", { className: "primary", disabled: !wanted, onClick: () => start(name, wanted) }, label);
    let content = manual ? [run, isStale && staleNote && h("span", null, staleNote)] : [];
    if (!manual && resultKey) content = [h("span", { className: "hint" }, isStale ? "Out of date" : "Up to date")];
    if (status === "running") {
      const bar = h("progress", { value: share || undefined, "aria-label": "Progress" });
      content = [h("button", { onClick: cancel }, "Cancel"), bar];
    } else if (key === wanted && status === "cancelled") {
      content = [run, h("span", null, "Cancelled.")];
    } else if (key === wanted && status === "failed") {
      content = [run, h("span", { className: "job-problem", role: "alert" }, problem)];
    }
    return h("div", { className: isStale ? "job stale" : "job", "data-status": status }, ...content);
  }

  // The job's sentence once it is about the present settings, and the quick one until then.
  function Sentence() {
    const live = useValue(["live"]);
    const job = useValue(["job"]);
    const finished = live.job && job?.resultKey === live.job && job.result.sentence;
    return h("div", { className: "summary", role: "status" }, h(epidash_widgets.Glossed, { text: finished || live.sentence }));
  }

  Object.assign(epidash_widgets, { Job, Sentence });
})();
