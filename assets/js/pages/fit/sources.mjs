// The ways to bring data to the Fit page: a file, pasted cells, an example or a public series.

import { set, useValue } from "../../core/store.mjs";
import { inMegabytes, leaveData, loadData, uploadFile } from "./loading.mjs";

const h = React.createElement;
const PERSONAL = "Patients' rows are personal data. Links and exports hold only their counts.";
const EXAMPLE_CELLS = "date\tnew cases\n2024-03-01\t4\n2024-03-02\t9";

/**
 * Takes a file that is dropped anywhere, since one dropped beside the box would replace the page.
 * @param {{maxBytes: number}} props
 */
export function FitDrop({ maxBytes }) {
  React.useEffect(() => listenForDrops(maxBytes), [maxBytes]);
  return null;
}

/**
 * Uploads any file that is dropped on the window.
 * @param {number} maxBytes
 * @returns {() => void} Stops listening.
 */
function listenForDrops(maxBytes) {
  /** @param {DragEvent} event */
  function onDragOver(event) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    set(["fitDragging"], true);
  }
  /** @param {DragEvent} event */
  function onDrop(event) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    set(["fitDragging"], false);
    const file = event.dataTransfer?.files[0];
    if (file) uploadFile(file, file.name, maxBytes);
  }
  const listening = new AbortController();
  const { signal } = listening;
  addEventListener("dragover", onDragOver, { signal });
  addEventListener("dragleave", () => set(["fitDragging"], false), { signal });
  addEventListener("drop", onDrop, { signal });
  return () => listening.abort();
}

/** @param {DragEvent} event */
const hasFiles = (event) => event.dataTransfer?.types.includes("Files");

/**
 * The box that invites a file, with buttons to choose one or to paste cells.
 * @param {{maxBytes: number, keepHours: number}} props
 */
export function FitUpload({ maxBytes, keepHours }) {
  /** @type {React.RefObject<HTMLInputElement>} */
  const fileInput = React.useRef(null);
  const isDraggedOver = useValue(["fitDragging"]);
  const [isPasting, setPasting] = React.useState(false);

  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  function onChange({ target }) {
    const file = target.files?.[0];
    if (file) uploadFile(file, file.name, maxBytes);
    // Otherwise choosing the same file again would not count as a change.
    target.value = "";
  }
  const chooseButton = h(
    "button",
    { className: isPasting ? undefined : "primary", onClick: () => fileInput.current?.click() },
    "Choose a file",
  );
  const pasteButton = h(
    "button",
    { "aria-expanded": isPasting, onClick: () => setPasting(!isPasting) },
    "Paste cells",
  );
  const hint = `CSV, TSV, XLSX, XLS, ODS or JSON, as you downloaded it, up to ${inMegabytes(maxBytes)}`;
  return h(
    "div",
    { className: isDraggedOver ? "drop over" : "drop" },
    h("strong", null, "Drop a spreadsheet here"),
    h("span", { className: "hint" }, hint),
    h("div", { className: "fit-row" }, chooseButton, pasteButton),
    h("input", { ref: fileInput, id: "case-file", type: "file", hidden: true, onChange }),
    isPasting && h(PasteBox, { maxBytes }),
    h("p", { className: "upload-kept" }, keptFor(keepHours)),
  );
}

/** @param {number} hours */
const keptFor = (hours) =>
  `The server keeps your file for at most ${hours} hours after its last use.`;

/**
 * Says how long the upload is kept and, for a list of patients, where its rows never go.
 * @param {{keepHours: number}} props
 */
export function FitUploadKept({ keepHours }) {
  const source = useValue(["fit", "source"]);
  const isLineList = useValue(["live", "data", "isLineList"]);
  // A public series is kept like an upload, but it has a credit and is nobody's own.
  if (!source?.token || source.credit) return null;
  return h(
    "p",
    { className: isLineList ? "upload-kept personal" : "upload-kept" },
    isLineList && `${PERSONAL} `,
    `${keptFor(keepHours)} “Use other data” deletes it at once.`,
  );
}

/**
 * A box for cells from a spreadsheet, and the button that uploads them.
 * @param {{maxBytes: number}} props
 */
function PasteBox({ maxBytes }) {
  const [cells, setCells] = React.useState("");
  const box = h("textarea", {
    rows: 6,
    // A browser would otherwise save the cells with the tab, or send them to a spelling service.
    autoComplete: "off",
    spellCheck: false,
    autoFocus: true,
    value: cells,
    "aria-label": "Cells",
    placeholder: EXAMPLE_CELLS,
    /** @param {React.ChangeEvent<HTMLTextAreaElement>} event */
    onChange: (event) => setCells(event.target.value),
  });
  const onClick = () => uploadFile(new Blob([cells]), "Pasted cells", maxBytes);
  const button = h(
    "button",
    { className: "primary", disabled: !cells.trim(), onClick },
    "Read these cells",
  );
  return h(React.Fragment, null, box, button);
}

/**
 * A button that opens an example or a public series.
 * @param {object} props
 * @param {string} props.route The address after /_epidash/fit/.
 * @param {string} props.title
 * @param {string} props.detail
 * @param {string} props.waiting What the page says until the data are there.
 */
export function FitSource({ route, title, detail, waiting }) {
  return h(
    "button",
    { className: "source", onClick: () => loadData(route, waiting) },
    h("strong", null, title),
    h("span", null, detail),
  );
}

/** The button that leads back to the choice of data. */
export const FitChangeData = () => h("button", { onClick: leaveData }, "Use other data");
