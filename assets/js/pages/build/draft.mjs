// The Build page's draft: keeping it, undoing, replacing it, and putting it to use.
// Besides its `source` and `tables`, a draft has the `basis`, or model, that it came from or became.
// Until it is edited, it either `isCopy` of a model that the user did not write here, or `isInUse`.

import { goTo, setLinkMaker, workspaceLink } from "../../core/address.mjs";
import { command, post } from "../../core/server.mjs";
import { get, merge, notify, set, watch, workspace } from "../../core/store.mjs";

const MOST_UNDONE = 40;
const PAUSE_MS = 180;
// As in editor/state.py.
const TABLES_VERSION = 2;
// In order of worth, should storage run out.
const KEPT = [
  "draft",
  "pasted",
  "modelsSeen",
  "ownScenario",
  "ownName",
  "draftGood",
  "draftsBefore",
];

function store() {
  try {
    KEPT.forEach((key) => sessionStorage.removeItem(`epidash-${key}`));
    KEPT.forEach((key) =>
      sessionStorage.setItem(`epidash-${key}`, JSON.stringify(get([key]) ?? null)),
    );
  } catch {
    // Without storage the page works as well, until it is reloaded.
  }
}
let storing;

const forServer = ({ source, tables } = get(["draft"]) ?? {}) => ({ source, tables });

// A short stand-in for a model, whose text may be long.
const keyOf = (model) =>
  [...JSON.stringify(model ?? null)].reduce(
    (hash, c) => (Math.imul(hash, 31) + c.codePointAt(0)) | 0,
    0,
  );
const modelKey = () => keyOf(get(["scenario", "model"]));
const seenBut = (key) => (get(["modelsSeen"]) ?? []).filter((each) => each !== key);
const markSeen = () => set(["modelsSeen"], [...seenBut(modelKey()), modelKey()]);

// Changes with the same `gesture`, such as typing in one box, are undone together.
let lastGesture;

function change(draft, gesture) {
  const old = get(["draft"]);
  const isNewStep = old && (gesture === undefined || gesture !== lastGesture);
  lastGesture = gesture;
  const before = get(["draftsBefore"]) ?? [];
  merge({
    draft,
    draftsAfter: [],
    draftsBefore: isNewStep ? [...before, old].slice(-MOST_UNDONE) : before,
  });
}
export const edit = (changes, gesture) =>
  change({ ...get(["draft"]), isCopy: false, isInUse: false, ...changes }, gesture);

function step(from, to) {
  lastGesture = undefined;
  const steps = get([from]);
  merge({
    draft: steps.at(-1),
    [from]: steps.slice(0, -1),
    [to]: [...(get([to]) ?? []), get(["draft"])],
  });
}

/**
 * Posts the draft, and again if it was typed in meanwhile, so that a late answer never costs a
 * character. Gives nothing if there was a problem, which it reports.
 */
async function ask(route, more) {
  for (;;) {
    const draft = get(["draft"]);
    const reply = await post(route, { draft: forServer(draft), ...more });
    if (reply.problem) return notify(reply.problem, "error");
    if (draft === get(["draft"])) return reply;
  }
}

// Whatever reads the whole draft waits for a change of "Shown as" that is on its way.
let converting = Promise.resolve();
const reread = (repair) => converting.then(() => ask("editor/draft", { repair }));

/** Sets a parameter's "Shown as". The server converts its numbers. */
export function showParameterAs(row, show) {
  converting = converting.then(async () => {
    const reply = await ask("editor/tables", { choice: { row, show } });
    if (reply) edit({ tables: reply.tables });
  });
  return converting;
}

/** Whether tables were kept from an earlier version, where their numbers had other units. */
export const isOutdated = (tables) => Boolean(tables) && tables.version !== TABLES_VERSION;

/** Has the server convert outdated tables. It is no edit, so there is nothing to undo. */
async function updateTables() {
  if (!isOutdated(get(["draft", "tables"]))) return;
  const reply = await ask("editor/tables");
  if (reply && isOutdated(get(["draft", "tables"]))) set(["draft", "tables"], reply.tables);
}

export async function showAs(form) {
  const reply = await reread();
  if (!reply) return;
  if (form === "tables" && reply.noTables) return notify(reply.noTables, "error");
  lastGesture = undefined;
  const tables = form === "tables" ? reply.tables : undefined;
  merge({
    notices: [],
    draft: { ...get(["draft"]), source: reply.source, tables, formerNames: {} },
  });
}

export async function repair(chosen) {
  const reply = await reread(chosen);
  if (reply)
    edit({
      source: reply.source,
      tables: get(["draft", "tables"]) && reply.tables,
      formerNames: {},
    });
}

const isEdited = (draft) => draft && !draft.isCopy && !draft.isInUse;

// A start that `follows` the scenario was not asked for, so it gives way to typing.
let starts = 0;

export async function start(kind, body, { follows = false } = {}) {
  const number = ++starts;
  const before = get(["draft"]);
  const { problem, source, tables } = await post(`editor/${kind}`, body);
  const old = get(["draft"]);
  if (number !== starts || (follows && old !== before && isEdited(old))) return;
  if (problem) return notify(problem, "error");
  open({ source, tables }, { basis: body.scenario && keyOf(body.scenario.model), follows });
}

/** Replaces the draft with a text and its tables, in the form that is on screen. */
export function open({ source, tables }, { basis, follows = false } = {}) {
  const old = get(["draft"]);
  const isInUse = follows && old?.isInUse && old.basis === basis;
  const draft = {
    source,
    tables: old && !old.tables ? undefined : tables,
    basis,
    isInUse,
    isCopy: follows && !isInUse,
  };
  markSeen();
  set(["draftGood"], undefined);
  if (follows && (old?.isCopy || isInUse)) return set(["draft"], draft);
  change(draft);
  if (old && !old.isCopy) notify("Your earlier draft is replaced. Undo brings it back.");
}

// The editor opens on the model in use and its present values, unless that would push work aside.
// Only an own model that is new to this tab does, as when it arrives in a link.
function followScenario() {
  const draft = get(["draft"]);
  const isNew =
    get(["scenario", "model", "source"]) !== undefined &&
    !get(["modelsSeen"])?.includes(modelKey());
  const isSame = draft?.isInUse && draft.basis === modelKey();
  if (!draft || draft.isCopy || isNew || isSame)
    start("scenario", { scenario: get(["scenario"]) }, { follows: true });
}

export function editModelInUse() {
  if (get(["draft", "basis"]) !== modelKey()) set(["modelsSeen"], seenBut(modelKey()));
  goTo("build");
}

const send = () => set(["editor"], { ...forServer(), last_good: get(["draftGood"]) });

// While the page is open, the draft is part of the workspace. Other pages need not carry it.
export function attach() {
  let timer;
  const stops = [
    watch(
      () => [get(["draft"])],
      () => {
        updateTables();
        clearTimeout(timer);
        timer = setTimeout(send, lastGesture === undefined ? 0 : PAUSE_MS);
      },
    ),
    watch(
      () => [get(["live"])],
      () => get(["live", "good"]) && set(["draftGood"], get(["live", "good"])),
    ),
    watch(
      () => [get(["scenario", "model", "source"]) ?? get(["scenario", "model"])],
      () => !isUsing && get(["page"]) === "build" && followScenario(),
    ),
  ];
  send();
  updateTables();
  followScenario();
  return () => {
    stops.forEach((stop) => stop());
    clearTimeout(timer);
    set(["editor"], undefined);
  };
}

let isUsing = false;

export async function use() {
  await converting;
  const used = get(["draft"]);
  send();
  isUsing = true;
  const problem = await command("use_model", null);
  isUsing = false;
  if (problem) return;
  const notices = get(["notices"]);
  markSeen();
  // It may have been typed in while the server was answering.
  const isInUse = get(["draft"]) === used;
  set(["draft"], { ...get(["draft"]), basis: modelKey(), isCopy: false, isInUse });
  goTo("explore");
  merge({ notices, resets: Date.now() });
}

export async function save() {
  const reply = await reread();
  if (!reply) return;
  const name =
    reply.tables?.about.cells.name
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "model";
  const href = URL.createObjectURL(new Blob([reply.source], { type: "application/toml" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.toml` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// On the Build page, what is on screen is the draft, so that is the model that a link carries.
async function draftLink() {
  if (get(["draft", "isCopy"]) !== false) return workspaceLink();
  await converting;
  const used = await post("command/use_model", {
    workspace: { ...workspace(), editor: forServer() },
  });
  const { link, problem } = used.problem ? used : await post("link", { workspace: used.workspace });
  if (problem)
    return notify(`A link needs a model that runs; “Save” keeps any draft. ${problem}`, "error");
  return `${location.origin}${location.pathname}#${link}`;
}

export const [undo, redo] = [
  () => step("draftsBefore", "draftsAfter"),
  () => step("draftsAfter", "draftsBefore"),
];

/** Restores the tab's draft, keeps it stored, and has links from Build carry it. */
export function startDraft() {
  try {
    KEPT.forEach((key) =>
      set([key], JSON.parse(sessionStorage.getItem(`epidash-${key}`)) ?? undefined),
    );
  } catch {}
  watch(
    () => KEPT.map((key) => get([key])),
    () => {
      clearTimeout(storing);
      storing = setTimeout(store, 300);
    },
  );
  addEventListener("pagehide", store);
  setLinkMaker("build", draftLink);
}
