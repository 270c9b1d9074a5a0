// The list of the draft's errors and warnings, each with a link to its place and its repairs.

import { get, useValue } from "../../core/store.mjs";
import { selectLine } from "./editor.mjs";
import { repairText, showAs } from "./requests.mjs";
import { replaceCell } from "./tables/actions.mjs";
import { cellId, remarkId } from "./tables/ids.mjs";

/** @import { Remark } from "./types.d.ts" */

const h = React.createElement;

/**
 * Moves the focus to a remark's cell. For one on a line, it shows the text and selects the line.
 * @param {Remark} remark
 */
async function goToPlace({ cell, line }) {
  if (cell) return document.getElementById(cellId(cell))?.focus();
  if (get(["draft", "tables"])) {
    await showAs("text");
    await new Promise(requestAnimationFrame);
  }
  if (line) selectLine(line);
}

/**
 * Makes one of a remark's repairs.
 * @param {Remark} remark
 * @param {Remark["repairs"][number]} repair
 */
function applyRepair({ cell }, repair) {
  if ("action" in repair) repairText(repair);
  else if (typeof cell?.row === "number" && cell.column) {
    replaceCell({ table: cell.table, row: cell.row, column: cell.column }, repair.writes);
  }
}

/**
 * One error or warning.
 * @param {{remark: Remark, index: number, beforeRepair: () => void}} props
 */
function RemarkItem({ remark, index, beforeRepair }) {
  const hasPlace = Boolean(remark.cell || remark.line);
  const link = { className: "link", onClick: () => goToPlace(remark) };
  const buttons = remark.repairs.map((repair) => {
    function onClick() {
      beforeRepair();
      applyRepair(remark, repair);
    }
    return h("button", { key: repair.label, className: "repair", onClick }, repair.label);
  });
  return h(
    "li",
    { className: remark.level },
    h("b", null, remark.level === "error" ? "Error" : "Warning"),
    h(
      "div",
      null,
      hasPlace && h("button", link, remark.place ?? "Show"),
      h("span", { id: remarkId(index) }, remark.message),
      buttons,
    ),
  );
}

/** Keeps the box that is being typed in on screen, since the list may grow over it. */
function revealActiveCell() {
  const active = document.activeElement;
  if (active?.closest(".tables")) active.scrollIntoView({ block: "nearest" });
}

/** The list. If the server gave no preview, it shows why in place of the draft's remarks. */
export function Remarks() {
  const onDraft = useValue(["live", "remarks"]);
  const problem = useValue(["problems", "server"]);
  /** @type {React.RefObject<HTMLDivElement>} */
  const list = React.useRef(null);
  React.useEffect(revealActiveCell, [onDraft]);
  // A repair's button is about to go, and the keyboard's place must not go with it.
  const beforeRepair = () => list.current?.focus();
  /** @type {Remark[] | undefined} */
  const remarks = problem ? [{ level: "error", message: problem, repairs: [] }] : onDraft;
  const items = remarks?.map((remark, index) =>
    h(RemarkItem, { key: index, remark, index, beforeRepair }),
  );
  const allIsWell = remarks && h("p", null, "The model runs, with no errors or warnings.");
  return h(
    "div",
    {
      ref: list,
      className: "remarks",
      role: "status",
      "aria-label": "Errors and warnings",
      tabIndex: -1,
    },
    items?.length ? h("ul", null, items) : allIsWell,
  );
}
