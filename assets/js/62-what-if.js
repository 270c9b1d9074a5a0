// The controls inside the cards of interventions, campaigns and series, and the pinned runs.
(() => {
  "use strict";
  const { get, set, merge, attempt, command, goTo, useValue } = epidash;
  const { rounded, units } = epidash.numbers;
  const { Field } = epidash_widgets;
  const h = React.createElement;
  const MS_PER_DAY = 86400000;
  const LONGEST_NAME = 120;

  function dateOf(startDate, day) {
    const style = { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" };
    return new Date(Date.parse(startDate) + Math.round(day) * MS_PER_DAY).toLocaleDateString("en-GB", style);
  }

  function DayField(props) {
    const startDate = useValue(["scenario", "start_date"]);
    const day = useValue(props.path);
    const unitControl = h("span", { className: "unit" }, startDate && day != null ? dateOf(startDate, day) : "");
    return h(Field, { ...props, show: "count", optional: Boolean(props.placeholder), unitControl });
  }

  function TextBox({ path, label, placeholder }) {
    return h("input", {
      type: "text",
      className: "title",
      "aria-label": label,
      placeholder,
      maxLength: LONGEST_NAME,
      value: useValue(path) ?? "",
      onChange: ({ target }) => set(path, target.value.toWellFormed()),
    });
  }

  function DateBox({ path, label }) {
    const stored = useValue(path) ?? "";
    const [draft, setDraft] = React.useState(stored);
    React.useEffect(() => setDraft(stored), [stored]);
    function onChange({ target }) {
      setDraft(target.value);
      // A year passes through 0002, 0020 and 0201 as it is typed.
      if (target.validity.valid) set(path, target.value || undefined);
    }
    const limits = { min: "1000-01-01", max: "9000-12-31" };
    const box = h("input", { type: "date", value: draft, onChange, onBlur: () => setDraft(stored), ...limits });
    return h("label", { className: "date" }, label, box);
  }

  function remove(path) {
    const [parent, key] = [path.slice(0, -1), path.at(-1)];
    const items = get(parent);
    if (Array.isArray(items)) set(parent, items.filter((_, index) => index !== key));
    else set(path, undefined);
  }

  function Remove({ path, label = "Remove", onRemove }) {
    const onClick = () => (remove(path), onRemove?.());
    return h("button", { className: "icon", title: label, "aria-label": label, onClick }, "×");
  }

  function SeriesBox({ name, show, label }) {
    const points = useValue(["scenario", "series", name]) ?? [];
    const shown = (value) => String(rounded(units(show).shown(value), 6)).replace("Infinity", "never");
    const stored = points.map(([day, value]) => `${day}\t${shown(value)}`).join("\n");
    const [draft, setDraft] = React.useState(null);
    const [problem, setProblem] = React.useState();
    const timer = React.useRef();
    const id = React.useId();
    const resets = useValue(["resets"]);
    React.useEffect(() => {
      setDraft(null);
      setProblem(undefined);
      return () => clearTimeout(timer.current);
    }, [resets]);

    async function commit(text, isFinal) {
      clearTimeout(timer.current);
      const failure = await attempt("set_series", [name, text]);
      setProblem(failure && `${failure} The chart shows the last series that worked.`);
      if (isFinal && !failure) setDraft((now) => (now === text ? null : now));
    }
    const box = h("textarea", {
      id,
      rows: 5,
      spellCheck: false,
      value: draft ?? stored,
      "aria-invalid": Boolean(problem),
      onChange: ({ target: { value } }) => {
        setDraft(value);
        clearTimeout(timer.current);
        timer.current = setTimeout(() => commit(value, false), 600);
      },
      onBlur: ({ relatedTarget }) => {
        if (relatedTarget?.title === "Remove") clearTimeout(timer.current);
        else if (draft !== null) commit(draft, true);
      },
    });
    const message = problem && h("div", { className: "field-problem", role: "alert" }, problem);
    return h("div", { className: "series" }, h("label", { htmlFor: id, className: "hint" }, label), box, message);
  }

  function Pins({ colours }) {
    const pins = useValue(["pins"]);
    // The baseline is a position, which moves when an earlier run goes.
    function keepBaseline(removed) {
      const baseline = get(["compare", "baseline"]);
      set(["compare", "baseline"], baseline === removed ? 0 : baseline - (baseline > removed));
    }
    function open(scenario) {
      merge({ scenario });
      goTo("explore");
    }
    const row = ({ name, scenario }, index) =>
      h(
        "li",
        { key: index },
        h("span", { className: "swatch", style: { background: colours[index] } }),
        h(TextBox, { path: ["pins", index, "name"], label: `Name of pinned run ${index + 1}` }),
        h("button", { className: "link", "aria-label": `Open ${name}`, onClick: () => open(scenario) }, "Open"),
        h(Remove, { path: ["pins", index], label: `Remove ${name}`, onRemove: () => keepBaseline(index) }),
      );
    return h("ul", { className: "pins" }, pins.map(row));
  }

  function PinForm() {
    const close = React.useContext(epidash.CloseMenu);
    async function onSubmit(event) {
      event.preventDefault();
      if (!(await command("pin", new FormData(event.target).get("name").toWellFormed()))) close();
    }
    const box = h("input", { type: "text", name: "name", autoFocus: true, autoComplete: "off", maxLength: LONGEST_NAME });
    const label = h("label", null, "Name for this run", box);
    return h("form", { className: "pin-form", onSubmit }, label, h("button", { className: "primary" }, "Pin"));
  }

  Object.assign(epidash_widgets, { DayField, TextBox, DateBox, Remove, SeriesBox, Pins, PinForm });
})();
