// Small controls and readouts, each bound to one path in the state.
(() => {
  "use strict";
  const { set, command, dismiss, useValue } = epidash;
  const h = React.createElement;

  function Text({ path, otherwise = "", id, className, role }) {
    return h("div", { id, className, role }, useValue(path) ?? otherwise);
  }

  // "β_I" is drawn as β with a subscript.
  function Name({ label, symbol }) {
    const [letter, ...index] = (symbol ?? "").split("_");
    const sub = index.length > 0 && h("sub", null, index.join(""));
    return h("span", { className: "name" }, label, symbol && h("i", null, " ", letter, sub));
  }

  function optionElements(options) {
    const element = ({ value, label }) => h("option", { key: value, value }, label);
    return [...new Set(options.map((option) => option.group))].flatMap((group) => {
      const members = options.filter((option) => option.group === group).map(element);
      return group ? h("optgroup", { key: group, label: group }, members) : members;
    });
  }

  // Writes its choice to `path`, or hands it to a server command where one is named.
  function Select({ id, label, path, options, otherwise, command: name }) {
    const stored = useValue(path) ?? "";
    const [pending, setPending] = React.useState(null);
    const value = pending ?? stored;
    const isListed = options.some((option) => option.value === value);
    function onChange({ target: { value: chosen } }) {
      if (!name) return set(path, chosen);
      setPending(chosen);
      command(name, chosen).then(() => setPending((now) => (now === chosen ? null : now)));
    }
    const own = React.useId();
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

  function Segmented({ label, path, options }) {
    const current = useValue(path);
    const button = ({ value, label: text }) =>
      h("button", { key: text, "aria-pressed": value === current, onClick: () => set(path, value) }, text);
    return h("div", { className: "segmented", role: "group", "aria-label": label }, options.map(button));
  }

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

  Object.assign(epidash, { optionElements });
  Object.assign(epidash_widgets, { Text, Name, Select, Segmented, When, Current, Problem, Notices });
})();
