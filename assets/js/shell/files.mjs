// The menu items that save a file and load one.

import { command, postAsJob, request } from "../core/server.mjs";
import { get, notify, workspace } from "../core/store.mjs";
import { saidIfSlow } from "../core/waits.mjs";
import { readAsBase64, unpacked } from "../lib/base64.mjs";
import { downloadBlob } from "../lib/download.mjs";
import { CloseMenu } from "../ui/menu.mjs";
import { drawReportChart, saveChart } from "./pictures.mjs";

/** @import { Reply } from "../core/server.mjs" */

const h = React.createElement;

/**
 * Has the server write a file about the workspace, and saves it.
 * @param {string} kind The name of the export.
 * @param {Record<string, string>} kindByPage The exports that replace it on some pages.
 */
async function saveExport(kind, kindByPage) {
  const page = get(["page"]) ?? "";
  const own = kindByPage[page];
  const argument = kind === "report" ? await drawReportChart(own ? page : "explore") : null;
  const [route, body] = [`export/${own ?? kind}`, { workspace: workspace(), argument }];
  const response = await request(route, body);
  if (!response.ok) throw new Error(`The server answered with error ${response.status}.`);
  const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1];
  if (name) return downloadBlob(await response.blob(), name);
  const { needsJob, problem } = await response.json();
  if (!needsJob) throw new Error(problem);
  /** @type {Reply<{name: string, mediaType: string, packed: string}>} */
  const file = await postAsJob(route, body);
  if (file.problem !== undefined) throw new Error(file.problem);
  return downloadBlob(await unpacked(file.packed, file.mediaType), file.name);
}

/**
 * A menu item that saves a file.
 * @param {React.PropsWithChildren<{kind: string, kindByPage: Record<string, string>}>} props
 *   `kind` is "png", "svg" or an export's name.
 */
export function Download({ kind, kindByPage, children }) {
  const closeMenu = React.useContext(CloseMenu);
  function onClick() {
    closeMenu();
    const saving =
      kind === "png" || kind === "svg" ? saveChart(kind) : saveExport(kind, kindByPage);
    saidIfSlow(saving).catch((error) => notify(`Nothing was saved. ${error.message}`, "error"));
  }
  return h("button", { onClick }, children);
}

/**
 * A menu item that asks for a file, and has the server load it into the workspace.
 * @param {React.PropsWithChildren<{maxBytes: number}>} props
 */
export function LoadFile({ maxBytes, children }) {
  const closeMenu = React.useContext(CloseMenu);
  /** @type {React.RefObject<HTMLInputElement>} */
  const input = React.useRef(null);
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  function onChange({ target }) {
    const file = target.files?.[0];
    closeMenu();
    if (!file) return;
    // One byte over the limit is enough for the server to refuse it in its own words.
    readAsBase64(file.slice(0, maxBytes + 1)).then(
      (content) => command("load_file", content),
      () => notify(`${file.name} could not be read.`, "error"),
    );
  }
  const picker = { type: "file", accept: ".json,.txt", hidden: true, onChange };
  return [
    h("button", { key: "pick", onClick: () => input.current?.click() }, children),
    h("input", { key: "file", ref: input, ...picker }),
  ];
}
