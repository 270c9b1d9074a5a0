// Small controls and readouts, each bound to one path in the state.
(() => {
  "use strict";
  const { set, command, dismiss, useFlag, useValue } = epidash;
  const { Glossed } = epidash_widgets;
  const h = React.createElement;

  function Text({ path, otherwise = "", id, className, role, glossed }) {
    const text = useValue(path) ?? otherwise;
    return h("div", { id, className, role }, glossed ? h(Glossed, { text }) : text);
  }

  // "β_I" is drawn as β with a subscript.
  function Name({ label, symbol }) {
    const [letter, ...index] = (symbol ?? "").split("_");
    const sub = index.length > 0 && h("sub", null, index.join(""));
    return h("span", { className: "name" }, label, symbol && symbol !== label && h("i", null, " ", letter, sub));
  }

  function optionElements(options) {
    const element = ({ value, label }) => h("option", { key: value, value }, label);
    return [...new Set(options.map((option) => option.group))].flatMap((group) => {
      const members = options.filter((option) => option.group === group).map(element);
      return group ? h("optgroup", { key: group, label: group }, members) : members;
    });
  }

  // Writes its choice to `path`, or hands it to a server command where one is named.
  // With `live`, its options and its value are that part of the server's latest answer.
  function Select({ id, label, path, options: fixed, live, fallback, otherwise, command: name, store = set }) {
    const answer = useValue(["live", live]);
    const stored = useValue(path) ?? "";
    const [pending, setPending] = React.useState(null);
    const options = fixed ?? answer?.options ?? [];
    const isOffered = (wanted) => options.some((option) => option.value === wanted);
    const value = pending ?? (isOffered(stored) ? stored : (answer?.value ?? fallback));
    const isListed = isOffered(value);
    function onChange({ target }) {
      const chosen = options.find((option) => String(option.value) === target.value).value;
      if (!name) return store(path, chosen);
      setPending(chosen);
      command(name, chosen).then(() => setPending((now) => (now === chosen ? null : now)));
    }
    const own = React.useId();
    if (!options.length) return null;
    return h(
      "div",
      { className: "select" },
      h("label", { htmlFor: id ?? own }, label),
      h(
        "select",
        { id: id ?? own, value: isListed ? value : "", onChange },
        !isListed && h("option", { value: "", disabled: true }, otherwise),
        optionElements(options),
      ),
    );
  }

  function Segmented({ label, path, options, fallback = null, className = "segmented" }) {
    const current = JSON.stringify(useValue(path) ?? fallback);
    const button = ({ value, label: text }) => {
      const isChosen = JSON.stringify(value) === current;
      return h("button", { key: text, "aria-pressed": isChosen, onClick: () => set(path, value ?? undefined) }, text);
    };
    return h("div", { className, role: "group", "aria-label": label }, options.map(button));
  }

  /** People or per cent. A chart with a run in shares has no people to show. */
  function UnitSwitch() {
    const options = [{ value: false, label: "People" }, { value: true, label: "%" }];
    if (!useValue(["live", "inShares"])) {
      return h(Segmented, { label: "Unit", path: ["view", "percent"], options });
    }
    const title = "A population of 1 means shares, so the chart is in per cent";
    const button = ({ value, label }) =>
      h("button", { key: label, "aria-pressed": value, disabled: !value }, label);
    const group = { className: "segmented", role: "group", "aria-label": "Unit", title };
    return h("div", group, options.map(button));
  }

  const Chips = (props) => h(Segmented, { ...props, className: "chips" });

  function Action({ command: name, argument = null, look, children }) {
    return h("button", { className: look, onClick: () => command(name, argument) }, children);
  }

  // Rows of cells, each its text and an optional line of small print.
  function Table({ id, path, label }) {
    const table = useValue(path);
    if (!table) return null;
    const cell = ([text, small], index, colour) =>
      h(
        index ? "td" : "th",
        { key: index, scope: index ? undefined : "row" },
        !index && colour && h("span", { className: "swatch", style: { background: colour } }),
        text,
        small && h("small", null, small),
      );
    const row = ({ cells, colour }, key) => h("tr", { key }, cells.map((c, index) => cell(c, index, colour)));
    const headings = table.columns.map((text, key) => h("th", { key, scope: "col" }, h(Glossed, { text })));
    return h(
      "div",
      { id, className: "table", tabIndex: 0, role: "region", "aria-label": label },
      h("table", null, h("thead", null, h("tr", null, headings)), h("tbody", null, table.rows.map(row))),
    );
  }

  const Flag = ({ name }) => useFlag(name) ?? null;

  function When({ path, equals, children }) {
    const value = useValue(path);
    return (equals === undefined ? value : value === equals) ? children : null;
  }

  // Controls built for the last model must not edit the next one while its own are on their way.
  function Current({ className, children }) {
    const model = JSON.stringify(useValue(["scenario", "model"]));
    const isStale = useValue(["controlsModel"]) !== model;
    return h("div", { className, inert: isStale ? "" : undefined }, children);
  }

  function Problem() {
    const problems = Object.values(useValue(["problems"]));
    useFlag("has-problem", problems.length > 0);
    if (!problems.length) return null;
    const stale = h("span", null, " The chart shows the last values that worked.");
    return h("div", { className: "problem", role: "alert" }, h("strong", null, problems[0]), stale);
  }

  function Notices() {
    const notice = ({ id, text, kind }) =>
      h(
        "div",
        { key: id, className: `notice ${kind}`, role: kind === "error" ? "alert" : undefined },
        h("span", null, text),
        h("button", { className: "icon", "aria-label": "Dismiss", onClick: () => dismiss(id) }, "×"),
      );
    return h("div", { className: "notices", "aria-live": "polite" }, useValue(["notices"]).map(notice));
  }

  Object.assign(epidash_widgets, { Text, Name, Select, Segmented, UnitSwitch, Chips, Action, Table, Flag, When, Current, Problem, Notices });
})();
