// The dialog that takes groups and their contacts as a pasted table. The server reads the text.

import { attempt } from "../core/server.mjs";
import { get } from "../core/store.mjs";
import { rounded } from "../lib/numbers.mjs";
import { Sheet } from "../ui/sheet.mjs";

const h = React.createElement;
const HOW =
  "Paste a table from a spreadsheet, with a row for each group: its label, its share of the " +
  "population or its head count, and then the contacts a day that one of its people has with " +
  "each group. Headings are optional.";
const EXAMPLE = "\tShare\tTown\tVillage\nTown\t80%\t12\t0.5\nVillage\t20%\t2\t7";

/**
 * Opens with the present groups, so that they can be edited or copied.
 * @param {{onClose: () => void}} props
 */
export function PasteGroups({ onClose }) {
  const id = React.useId();
  /** @type {React.RefObject<HTMLTextAreaElement>} */
  const box = React.useRef(null);
  const [text, setText] = React.useState(presentTable);
  const [problem, setProblem] = React.useState(/** @type {string | undefined} */ (undefined));
  React.useEffect(() => {
    box.current?.focus();
    box.current?.select();
  }, []);

  async function send() {
    const failure = await attempt("paste_groups", text);
    setProblem(failure);
    if (!failure) box.current?.closest("dialog")?.close();
  }
  return h(
    Sheet,
    { title: "Groups of your own", className: "paste-groups", onClose },
    h("p", { id }, HOW),
    h("textarea", {
      ref: box,
      rows: 8,
      wrap: "off",
      spellCheck: false,
      value: text,
      "aria-label": "Table of groups",
      "aria-describedby": id,
      "aria-invalid": Boolean(problem),
      /** @param {React.ChangeEvent<HTMLTextAreaElement>} event */
      onChange: ({ target }) => setText(target.value),
    }),
    problem && h("p", { className: "field-problem", role: "alert" }, problem),
    h("p", { className: "hint" }, "A table of contacts alone keeps the present bands."),
    h("button", { className: "primary", onClick: send }, "Use these groups"),
  );
}

/** Writes the run's groups with tabs between the cells, or an example if it has none. */
function presentTable() {
  const [given, shown] = [get(["scenario", "ages"]), get(["live", "ages"])];
  if (!given || !shown) return EXAMPLE;
  const labels = shown.labels.map((label) =>
    /["\t\n]/.test(label) ? `"${label.replaceAll('"', '""')}"` : label,
  );
  const rows = (given.contacts ?? shown.contacts).map((contacts, band) => {
    const share = given.shares?.[band] ?? rounded(shown.shares[band], 4);
    return [labels[band], share, ...contacts];
  });
  return [["", "Share", ...labels], ...rows].map((row) => row.join("\t")).join("\n");
}
