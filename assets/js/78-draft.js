// The Build page's draft: keeping it, undoing, replacing it, and putting it to use.
// A draft is {source, tables, noTables, isCopy}. A copy has no edits, so nothing is lost with it.
(() => {
  "use strict";
  const { get, set, merge, watch, notify, post, workspace, command, goTo } = epidash;
  const MOST_UNDONE = 40;
  const PAUSE_MS = 180;
  // In order of worth, should storage run out. `draftBasis` is the model that the draft has seen.
  const KEPT = ["draft", "draftBasis", "ownScenario", "ownName", "draftGood", "draftsBefore"];

  function store() {
    try {
      KEPT.forEach((key) => sessionStorage.removeItem(`epidash-${key}`));
      KEPT.forEach((key) => sessionStorage.setItem(`epidash-${key}`, JSON.stringify(get([key]) ?? null)));
    } catch {
      // Without storage the page works as well, until it is reloaded.
    }
  }
  try {
    KEPT.forEach((key) => set([key], JSON.parse(sessionStorage.getItem(`epidash-${key}`)) ?? undefined));
  } catch {}
  let storing;
  watch(() => KEPT.map((key) => get([key])), () => {
    clearTimeout(storing);
    storing = setTimeout(store, 300);
  });
  addEventListener("pagehide", store);

  const forServer = ({ source, tables } = get(["draft"]) ?? {}) => ({ source, tables });
  const modelKey = () => JSON.stringify(get(["scenario", "model"]));

  // Changes with the same `gesture`, such as typing in one box, are undone together.
  let lastGesture;
  function change(draft, gesture) {
    const old = get(["draft"]);
    const isNewStep = old && (gesture === undefined || gesture !== lastGesture);
    lastGesture = gesture;
    const before = get(["draftsBefore"]) ?? [];
    merge({ draft, draftsAfter: [], draftsBefore: isNewStep ? [...before, old].slice(-MOST_UNDONE) : before });
  }
  const edit = (changes, gesture) => change({ ...get(["draft"]), isCopy: false, ...changes }, gesture);

  function step(from, to) {
    lastGesture = undefined;
    const steps = get([from]);
    merge({ draft: steps.at(-1), [from]: steps.slice(0, -1), [to]: [...(get([to]) ?? []), get(["draft"])] });
  }

  // Asks again if the draft was typed in meanwhile, so that a late answer never costs a character.
  async function reread(repair) {
    for (;;) {
      const draft = get(["draft"]);
      const reply = await post("editor/draft", { draft: forServer(draft), repair });
      if (reply.problem) return notify(reply.problem, "error");
      if (draft === get(["draft"])) return reply;
    }
  }

  async function showAs(form) {
    const reply = await reread();
    if (!reply) return;
    if (form === "tables" && reply.noTables) return notify(reply.noTables, "error");
    lastGesture = undefined;
    const tables = form === "tables" ? reply.tables : undefined;
    merge({ notices: [], draft: { ...get(["draft"]), source: reply.source, tables } });
  }

  async function repair(chosen) {
    const reply = await reread(chosen);
    if (reply) edit({ source: reply.source, tables: get(["draft", "tables"]) && reply.tables });
  }

  let starts = 0;
  async function start(kind, body, { follows = false } = {}) {
    const number = ++starts;
    const basis = modelKey();
    const { problem, source, tables } = await post(`editor/${kind}`, body);
    if (number !== starts) return;
    if (problem) return notify(problem, "error");
    const old = get(["draft"]);
    const draft = { source, tables: old && !old.tables ? undefined : tables, isCopy: follows };
    merge({ draftBasis: basis, draftGood: undefined });
    if (follows && old?.isCopy) return set(["draft"], draft);
    change(draft);
    if (old && !old.isCopy) notify("Your earlier draft is replaced. Undo brings it back.");
  }

  // The editor opens on the model in use, unless that would push aside work on another.
  function followScenario() {
    const draft = get(["draft"]);
    const isNewOwnModel = get(["scenario", "model", "source"]) !== undefined && get(["draftBasis"]) !== modelKey();
    if (!draft || draft.isCopy || isNewOwnModel) start("scenario", { scenario: get(["scenario"]) }, { follows: true });
  }

  const send = () => set(["editor"], { ...forServer(), last_good: get(["draftGood"]) });

  // While the page is open, the draft is part of the workspace. Other pages need not carry it.
  function attach() {
    let timer;
    const stops = [
      watch(() => [get(["draft"])], () => {
        clearTimeout(timer);
        timer = setTimeout(send, lastGesture === undefined ? 0 : PAUSE_MS);
      }),
      watch(() => [get(["live", "good"])], () => get(["live", "good"]) && set(["draftGood"], get(["live", "good"]))),
      watch(() => [modelKey()], () => !isUsing && get(["page"]) === "build" && followScenario()),
    ];
    send();
    followScenario();
    return () => {
      stops.forEach((stop) => stop());
      clearTimeout(timer);
      set(["editor"], undefined);
    };
  }

  let isUsing = false;
  async function use() {
    send();
    isUsing = true;
    const problem = await command("use_model", null);
    isUsing = false;
    if (problem) return;
    const notices = get(["notices"]);
    merge({ draftBasis: modelKey(), draft: { ...get(["draft"]), isCopy: false } });
    goTo("explore");
    merge({ notices, resets: Date.now() });
  }

  async function save() {
    const reply = await reread();
    if (!reply) return;
    const name = reply.tables?.about.cells.name.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "model";
    const href = URL.createObjectURL(new Blob([reply.source], { type: "application/toml" }));
    Object.assign(document.createElement("a"), { href, download: `${name}.toml` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  // On the Build page, what is on screen is the draft, so that is the model that a link carries.
  const scenarioLink = epidash.shareLink;
  epidash.shareLink = async () => {
    if (get(["page"]) !== "build" || get(["draft", "isCopy"]) !== false) return scenarioLink();
    const used = await post("command/use_model", { workspace: { ...workspace(), editor: forServer() } });
    const { link, problem } = used.problem ? used : await post("link", { workspace: used.workspace });
    if (problem) return notify(`A link needs a model that runs; “Save” keeps any draft. ${problem}`, "error");
    return `${location.origin}${location.pathname}#${link}`;
  };

  const [undo, redo] = [() => step("draftsBefore", "draftsAfter"), () => step("draftsAfter", "draftsBefore")];
  epidash.draft = { attach, edit, undo, redo, showAs, repair, start, use, save };
})();
