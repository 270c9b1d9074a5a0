// A user's own model in the sidebar. It is kept, with its values, when another model is chosen.
(() => {
  "use strict";
  const { get, set, merge, watch, useValue, draft } = epidash;
  const h = React.createElement;
  const SOURCE = ["scenario", "model", "source"];
  // No model's id, which is a file's name, can hold a slash.
  const OWN = "/own";

  watch(() => [get(["scenario"])], () => get(SOURCE) !== undefined && set(["ownScenario"], get(["scenario"])));

  function ModelSelect(props) {
    const isOwn = useValue(SOURCE) !== undefined;
    const hasOwn = useValue(["ownScenario", "model"]) !== undefined;
    const name = useValue(["ownName"]) || props.otherwise;
    const own = isOwn || hasOwn ? [{ value: OWN, label: name, group: "Your own" }] : [];
    // Only the browser has it, so this choice does not go on to the server's command.
    function onChangeCapture(event) {
      if (event.target.value !== OWN) return;
      event.stopPropagation();
      merge({ scenario: get(["ownScenario"]), notices: [], resets: Date.now() });
    }
    const select = h(epidash_widgets.Select, { ...props, options: [...own, ...props.options], fallback: isOwn ? OWN : undefined });
    return h("div", { onChangeCapture }, select);
  }

  function OwnModel({ name }) {
    React.useEffect(() => set(["ownName"], name), [name]);
    return h(
      "p",
      null,
      h("span", { className: "badge illustrative" }, "your own model"),
      " ",
      h("button", { className: "link", onClick: draft.editModelInUse }, "Edit it"),
    );
  }

  Object.assign(epidash_widgets, { ModelSelect, OwnModel });
})();
