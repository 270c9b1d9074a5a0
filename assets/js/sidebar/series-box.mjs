// The box in which a parameter's series is typed or pasted. The server reads the text.

import { attempt } from "../core/server.mjs";
import { useValue } from "../core/store.mjs";
import { rounded } from "../lib/numbers.mjs";
import { units } from "../lib/units.mjs";
import { removesChange } from "./remove.mjs";

const h = React.createElement;
const TYPING_PAUSE_MS = 600;

/**
 * Edits a parameter's series as two columns of text.
 * @param {object} props
 * @param {string} props.name The parameter's name.
 * @param {string} props.show Names the conversion of its values for display.
 * @param {string} props.label
 */
export function SeriesBox({ name, show, label }) {
  const id = React.useId();
  const points = useValue(["scenario", "series", name]) ?? [];
  const { draft, problem, onChange, onBlur } = useDraft(name);
  return h(
    "div",
    { className: "series" },
    h("label", { htmlFor: id, className: "hint" }, label),
    h("textarea", {
      id,
      rows: 5,
      spellCheck: false,
      value: draft ?? asColumns(points, show),
      "aria-invalid": Boolean(problem),
      onChange,
      onBlur,
    }),
    problem && h("div", { className: "field-problem", role: "alert" }, problem),
  );
}

/**
 * Writes a series as two columns: the day, and the value as its slider would show it.
 * @param {[number, number][]} points
 * @param {string} show
 */
function asColumns(points, show) {
  const lines = points.map(([day, value]) => {
    const shown = rounded(units(show).shown(value), 6);
    // A rate of 0 is a duration without end.
    return `${day}\t${shown === Infinity ? "never" : shown}`;
  });
  return lines.join("\n");
}

/**
 * React hook: holds the text being typed, and sends it when typing pauses or the box is left.
 * @param {string} name The parameter's name.
 */
function useDraft(name) {
  const [draft, setDraft] = React.useState(/** @type {string | null} */ (null));
  const [problem, setProblem] = React.useState("");
  const timer = React.useRef(0);
  const resets = useValue(["resets"]);
  React.useEffect(() => {
    setDraft(null);
    setProblem("");
    return () => clearTimeout(timer.current);
  }, [resets]);

  /**
   * @param {string} text
   * @returns {Promise<boolean>} Whether the server could read it.
   */
  async function send(text) {
    const failure = await attempt("set_series", [name, text]);
    setProblem(failure ? `${failure} The chart shows the last series that worked.` : "");
    return !failure;
  }

  /** @param {React.ChangeEvent<HTMLTextAreaElement>} event */
  function onChange({ target: { value } }) {
    setDraft(value);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => send(value), TYPING_PAUSE_MS);
  }

  /** @param {React.FocusEvent} event */
  async function onBlur({ relatedTarget }) {
    clearTimeout(timer.current);
    // The server's reply would bring back the change that is about to be removed.
    if (draft === null || removesChange(relatedTarget)) return;
    if (await send(draft)) setDraft((now) => (now === draft ? null : now));
  }

  return { draft, problem, onChange, onBlur };
}
