// A user's own model in the sidebar. It is kept, with its values, when another model is chosen.
(() => {
  "use strict";
  const { get, set, merge, watch, useValue, draft } = epidash;
  const h = React.createElement;
  const SOURCE = ["scenario", "model", "source"];

  watch(() => [get(["scenario"])], () => get(SOURCE) !== undefined && set(["ownScenario"], get(["scenario"])));

  function ModelSelect(props) {
    const isOwn = useValue(SOURCE) !== undefined;
    const hasOwn = useValue(["ownScenario", "model"]) !== undefined;
    const name = useValue(["ownName"]) || props.otherwise;
    const restore = () => merge({ scenario: get(["ownScenario"]), notices: [], resets: Date.now() });
    return [
      h(epidash_widgets.Select, { ...props, key: "select", otherwise: name }),
      hasOwn && !isOwn && h("button", { key: "back", className: "link own-model-back", onClick: restore }, `Back to your model, “${name}”`),
    ];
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
