// Slow work: starts a view's background job, shows its place and progress, and sees it through faults.
(() => {
  "use strict";
  const { get, set, base, post, workspace, useValue } = epidash;
  const h = React.createElement;
  // Waiting for a pause keeps a drag from starting a job at every step.
  const SETTLE_MS = 600;
  const SILENCE_MS = 3000;
  const RETRY_MS = 1500;
  // A job that keeps dying may be what kills its process.
  const MOST_LOSSES = 3;
  const MOST_SILENCES = 5;
  const ORDINALS = { one: "st", two: "nd", few: "rd", other: "th" };
  const NO_WORKER = "No worker is running on the server. This starts as soon as one is.";
  // The job being waited for: its request, and how often it was lost or went unanswered.
  let awaited;
  let timer;

  const update = (changes) => set(["job"], { ...get(["job"]), ...changes });
  const ordinal = (n) => n + ORDINALS[new Intl.PluralRules("en", { type: "ordinal" }).select(n)];
  const newTicket = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

  function after(delay, action) {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  }

  // Stops the job, or frees its answer. If this is lost, the server notices that the polls have ended.
  function drop() {
    clearTimeout(timer);
    if (!awaited) return;
    const body = JSON.stringify({ ticket: awaited.request.ticket });
    const headers = { "Content-Type": "application/json" };
    fetch(`${base()}_epidash/job/drop`, { method: "POST", headers, body, keepalive: true }).catch(() => {});
    awaited = undefined;
  }

  function begin(request, losses = 0) {
    drop();
    awaited = { request: { ...request, ticket: newTicket(), attempt: 0 }, losses, silences: 0 };
    send();
  }

  // Safe to repeat: a ticket that the server still knows keeps its place, its progress or its answer.
  function send() {
    awaited.request = { ...awaited.request, attempt: awaited.request.attempt + 1 };
    dash_clientside.set_props("job-request", { data: awaited.request });
    listen();
  }

  // Patience grows, so that a large answer on a slow line is not asked for again and again.
  const listen = () => after(SILENCE_MS * 2 ** awaited.silences, investigate);

  async function investigate() {
    const [job, heard] = [awaited, timer];
    const { failed } = await post("job/ping", {});
    if (job !== awaited || heard !== timer) return;
    if (failed) {
      job.silences = 0;
      update({ trouble: "No connection. Trying again…" });
      return after(RETRY_MS, investigate);
    }
    return ++job.silences < MOST_SILENCES ? send() : end({ status: "failed", problem: "The server does not answer this request." });
  }

  function end(changes) {
    drop();
    update({ ...changes, place: undefined, trouble: undefined });
  }

  function start(name, key) {
    update({ key, status: "running", share: 0, place: undefined, problem: undefined, trouble: undefined, isRerun: false });
    begin({ name, workspace: workspace() });
  }

  const cancel = () => awaited && end({ status: "cancelled" });
  addEventListener("pagehide", cancel);

  function recover({ interruption, isLost }) {
    if (isLost && ++awaited.losses > MOST_LOSSES) {
      return end({ status: "failed", problem: "This job keeps stopping on the server. Ask for less, or try again later." });
    }
    update({ trouble: `${interruption} Trying again…`, ...(isLost && { share: 0, isRerun: true }) });
    return after(RETRY_MS, isLost ? () => begin(awaited.request, awaited.losses) : send);
  }

  // A fit also fails when the server has lost its file, which the browser may still have.
  async function fail({ problem, isBusy }) {
    const job = awaited;
    const { fit } = job.request.workspace;
    clearTimeout(timer);
    const source = job.request.name === "fit" && !isBusy && (await epidash.sendAgainIfLost(fit.source));
    if (job !== awaited) return;
    if (!source || job.losses >= MOST_LOSSES) return end({ status: isBusy ? "busy" : "failed", problem });
    begin({ ...job.request, workspace: { ...job.request.workspace, fit: { ...fit, source } } }, job.losses + 1);
  }

  const isAwaited = (message) => awaited && message?.ticket === awaited.request.ticket;
  window.dash_clientside = window.dash_clientside ?? {};
  window.dash_clientside.epidash = {
    job_progress(progress) {
      if (!isAwaited(progress)) return;
      awaited.silences = 0;
      listen();
      update({ share: progress.share, place: progress.place, trouble: progress.hasNoWorker && NO_WORKER });
    },
    job_answer(answer) {
      if (!isAwaited(answer)) return;
      const { problem, interruption, figures = {}, ticket, at, ...result } = answer;
      awaited.silences = 0;
      if (interruption) recover(answer);
      else if (problem) fail(answer);
      else {
        epidash.drawFigures(figures);
        end({ status: "done", result, resultKey: get(["job", "key"]) });
      }
    },
  };

  function Waiting() {
    const { share, place, trouble, isRerun } = useValue(["job"]) ?? {};
    const note = trouble || (place ? `${ordinal(place)} in the queue` : isRerun && "Started again after an interruption.");
    return [
      h("span", { key: "note", className: `job-note ${trouble ? "job-problem" : place ? "job-place" : ""}`, role: "status" }, note),
      !trouble && !place && h("progress", { key: "bar", value: share || undefined, "aria-label": "Progress" }),
    ];
  }

  // Runs by itself when the live answer's `job` key changes, unless it is `manual`.
  function Job({ name, build, manual, label = "Run", staleNote = "The settings have changed since this result." }) {
    const wanted = useValue(["live", "job"]);
    const { status, problem, key, resultKey } = useValue(["job"]) ?? {};
    React.useEffect(() => () => (cancel(), set(["job"], undefined)), [name, build]);
    React.useEffect(() => {
      if (wanted === get(["job", "key"])) return undefined;
      if (!wanted && !(name === "fit" && epidash.mayHaveLostUpload())) cancel();
      if (!wanted || manual) return undefined;
      const timer = setTimeout(() => wanted !== get(["job", "key"]) && start(name, wanted), get(["job", "key"]) ? SETTLE_MS : 0);
      return () => clearTimeout(timer);
    }, [wanted, name, build]);

    const isStale = resultKey !== undefined && resultKey !== wanted;
    const isRefused = key === wanted && status === "busy";
    const run = h("button", { className: "primary", disabled: !wanted, onClick: () => start(name, wanted) }, isRefused ? "Try again" : label);
    let content = manual ? [run, isStale && staleNote && h("span", null, staleNote)] : [];
    if (!manual && resultKey) content = [h("span", { className: "hint" }, isStale ? "Out of date" : "Up to date")];
    if (status === "running") {
      // Also calls off a run that was about to replace this one.
      const onClick = () => end({ status: "cancelled", key: wanted });
      content = [h("button", { onClick }, "Cancel"), h(Waiting)];
    } else if (key === wanted && status === "cancelled") {
      content = [run, h("span", null, "Cancelled.")];
    } else if (isRefused || (key === wanted && status === "failed")) {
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
