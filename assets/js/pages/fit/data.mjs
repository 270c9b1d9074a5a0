// The Fit page's data: sending a file once, and correcting how it was read.

import { base } from "../../core/base.mjs";
import { setInputRecovery } from "../../core/jobs.mjs";
import { post } from "../../core/server.mjs";
import { get, merge, notify, set, useValue, watch } from "../../core/store.mjs";

const h = React.createElement;
const TIMEOUT_MS = 180000;
const RETRY_MS = 2000;
// A server too full to keep a file must not be sent it for ever.
const MOST_RESENDS = 10;
// These never enter a link, so the tab keeps them itself.
const KEPT = ["fit", "fitResult", "fitHistory"];

function leaveData() {
  // The date of day 0 belonged to the data that are being left.
  const { start_date, ...scenario } = get(["scenario"]);
  merge({ scenario, fit: undefined, fitResult: undefined });
}

async function deliver(route, body) {
  try {
    const response = await fetch(`${base()}_epidash/fit/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/octet-stream" },
      body,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return response.ok
      ? await response.json()
      : { problem: `The server answered with error ${response.status}.` };
  } catch {
    return { problem: "The data could not be sent. Check the connection, and try again." };
  }
}

// How the present data were sent, and every token that they have had.
let sent;
let loads = 0;

async function load(route, file, waiting) {
  const number = ++loads;
  merge({ fitLoading: waiting, notices: [] });
  // A copy, since the file may have changed on disk by the time that it is needed again.
  const body = await file?.arrayBuffer().catch(() => file);
  const reply = await deliver(route, body);
  if (number !== loads) return;
  set(["fitLoading"], undefined);
  if (reply.problem) return notify(reply.problem, "error");
  if (get(["fit", "source"])) leaveData();
  sent = { route, body, tokens: [reply.fit.source.token], resends: 0 };
  merge({ ...reply, fitResult: undefined, resets: Date.now(), edits: (get(["edits"]) ?? 0) + 1 });
}

const currentToken = () => get(["fit", "source", "token"]);
const mayHaveLostUpload = () =>
  Boolean(currentToken()) && get(["live", "data", "isRead"]) === false;

async function sendAgain() {
  const { route, body, tokens } = sent;
  sent.resends++;
  set(["fitLoading"], "Sending your data again…");
  const source = (await deliver(route, body)).fit?.source;
  set(["fitLoading"], undefined);
  if (source) tokens.push(source.token);
  return source;
}

// Waits out a fault, sends the file again if the server has lost it, and has the page redrawn.
async function restore() {
  const token = currentToken();
  for (let hasWaited = false; token && token === currentToken(); hasWaited = true) {
    const { isKept, problem } = await post("job/upload", { token });
    if (!problem) {
      const canResend = !isKept && sent?.tokens.includes(token) && sent.resends < MOST_RESENDS;
      if (!canResend && !hasWaited) return;
      const source = canResend ? await sendAgain() : get(["fit", "source"]);
      if (token !== currentToken()) return;
      if (source) return set(["fit", "source"], { ...source });
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

let restoring;
const restoreOnce = () => (restoring ??= restore().finally(() => (restoring = undefined)));

// Resolves to the source that has replaced this one, if the server had lost it.
async function sendAgainIfLost({ token }) {
  await restoreOnce();
  const isReplaced =
    token !== currentToken() &&
    [token, currentToken()].every((each) => sent?.tokens.includes(each));
  return isReplaced ? get(["fit", "source"]) : undefined;
}

function upload(content, name, maxBytes) {
  if (content.size > maxBytes) {
    return notify(
      `${name} is over ${Math.round(maxBytes / 1e6)} MB, the limit. Keep only the rows that you need.`,
      "error",
    );
  }
  return load(`upload?name=${encodeURIComponent(name)}`, content, `Sending ${name}…`);
}

// A file can be dropped anywhere, since one dropped beside the box would replace the page.
export function FitDrop({ maxBytes }) {
  const setOver = (isOver) => set(["fitDragging"], isOver);
  const send = (file) => file && upload(file, file.name, maxBytes);
  React.useEffect(() => {
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    const handlers = {
      dragover: (event) => hasFiles(event) && (event.preventDefault(), setOver(true)),
      dragleave: () => setOver(false),
      drop: (event) =>
        hasFiles(event) &&
        (event.preventDefault(), setOver(false), send(event.dataTransfer.files[0])),
    };
    Object.entries(handlers).forEach((entry) => addEventListener(...entry));
    return () => Object.entries(handlers).forEach((entry) => removeEventListener(...entry));
  }, []);
  return null;
}

export function FitUpload({ maxBytes }) {
  const input = React.useRef();
  const isOver = useValue(["fitDragging"]);
  const [pasted, setPasted] = React.useState(null);
  const send = (file) => file && upload(file, file.name, maxBytes);
  const sendText = (text) => upload(new Blob([text]), "Pasted cells", maxBytes);

  function onChange({ target }) {
    send(target.files[0]);
    target.value = "";
  }
  const paste = pasted !== null && [
    h("textarea", {
      key: "cells",
      rows: 6,
      autoFocus: true,
      value: pasted,
      "aria-label": "Cells",
      placeholder: "date\tnew cases\n2024-03-01\t4\n2024-03-02\t9",
      onChange: ({ target }) => setPasted(target.value),
    }),
    h(
      "button",
      {
        key: "read",
        className: "primary",
        disabled: !pasted.trim(),
        onClick: () => sendText(pasted),
      },
      "Read these cells",
    ),
  ];
  return h(
    "div",
    { className: isOver ? "drop over" : "drop" },
    h("strong", null, "Drop a spreadsheet here"),
    h(
      "span",
      { className: "hint" },
      `CSV, TSV or XLSX, as you downloaded it, up to ${Math.round(maxBytes / 1e6)} MB`,
    ),
    h(
      "div",
      { className: "fit-row" },
      h(
        "button",
        {
          className: pasted === null ? "primary" : undefined,
          onClick: () => input.current.click(),
        },
        "Choose a file",
      ),
      h(
        "button",
        { "aria-expanded": pasted !== null, onClick: () => setPasted(pasted === null ? "" : null) },
        "Paste cells",
      ),
    ),
    h("input", { ref: input, id: "case-file", type: "file", hidden: true, onChange }),
    paste,
  );
}

export function FitSource({ route, title, detail, waiting }) {
  const onClick = () => load(route, null, waiting);
  return h(
    "button",
    { className: "source", onClick },
    h("strong", null, title),
    h("span", null, detail),
  );
}

// A correction can make earlier ones meaningless: another column has its own kind of count.
function correct(argument, value) {
  const kept = argument === "sheet" ? {} : { ...get(["fit", "corrections"]) };
  delete kept[`kind.${argument}`];
  set(["fit", "corrections"], { ...kept, [argument]: value });
}

function Choice({ argument, label, value, options }) {
  const id = React.useId();
  const chosen = useValue(["fit", "corrections", argument]) ?? value;
  const index = options.findIndex((option) => option.value === chosen);
  return h(
    "div",
    { className: "select" },
    h("label", { htmlFor: id }, label),
    h(
      "select",
      {
        id,
        value: index,
        onChange: ({ target }) => correct(argument, options[target.value].value),
      },
      index < 0 && h("option", { value: -1, disabled: true }, "Choose…"),
      options.map((option, key) => h("option", { key, value: key }, option.label)),
    ),
  );
}

export function FitReadingControls() {
  const { choices = [], notes = [], question } = useValue(["live", "data"]) ?? {};
  const isCorrected = Object.keys(useValue(["fit", "corrections"]) ?? {}).length > 0;
  const choice = (each) => h(Choice, { key: each.argument, ...each });
  const isAsked = ({ argument }) => argument === question?.argument;
  const settled = choices.filter((each) => !isAsked(each));
  const undo = h(
    "button",
    { className: "link", onClick: () => set(["fit", "corrections"], {}) },
    "Undo my corrections",
  );
  return h(
    "div",
    { className: "understood" },
    question &&
      h(
        "div",
        { className: "question", role: "alert" },
        h("strong", null, question.text),
        choices.filter(isAsked).map(choice),
      ),
    settled.length > 0 && h("h2", null, "How it was read"),
    settled.length > 0 &&
      h(
        "p",
        { className: "hint" },
        "Check the totals against your source, and correct anything that is wrong.",
      ),
    settled.map(choice),
    isCorrected && undo,
    notes.length > 0 &&
      h(
        "ul",
        { className: "notes" },
        notes.map((note, key) => h("li", { key }, note)),
      ),
  );
}

export const FitChangeData = () => h("button", { onClick: leaveData }, "Use other data");

/** Restores the tab's fit, keeps it stored, and sends its file again when the server loses it. */
export function startFitData() {
  for (const key of KEPT) {
    try {
      set([key], JSON.parse(sessionStorage.getItem(`epidash-${key}`)) ?? undefined);
    } catch {
      // Without storage the page works as well, until it is reloaded.
    }
    watch(
      () => [get([key])],
      () => {
        try {
          // Removed first, so that a value too large to keep does not leave an older one behind.
          sessionStorage.removeItem(`epidash-${key}`);
          sessionStorage.setItem(`epidash-${key}`, JSON.stringify(get([key]) ?? null));
        } catch {}
      },
    );
  }
  watch(
    () => [get(["live"]), get(["problems", "server"])],
    () => {
      if (get(["page"]) === "fit" && (mayHaveLostUpload() || get(["problems", "server"])))
        restoreOnce();
    },
  );

  setInputRecovery("fit", {
    isInDoubt: mayHaveLostUpload,
    async restore({ fit, ...rest }) {
      const source = fit?.source && (await sendAgainIfLost(fit.source));
      return source && { ...rest, fit: { ...fit, source } };
    },
  });
}
