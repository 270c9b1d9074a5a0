// A drop-down list that is bound to the state.

import { command } from "../core/server.mjs";
import { set, useValue } from "../core/store.mjs";

const h = React.createElement;

function optionElements(options) {
  const element = ({ value, label }) => h("option", { key: value, value }, label);
  return [...new Set(options.map((option) => option.group))].flatMap((group) => {
    const members = options.filter((option) => option.group === group).map(element);
    return group ? h("optgroup", { key: group, label: group }, members) : members;
  });
}

// Writes its choice to `path`, or hands it to a server command where one is named.
// With `live`, its options and its value are that part of the server's latest answer.
export function Select({
  id,
  label,
  path,
  options: fixed,
  live,
  fallback,
  otherwise,
  command: name,
  store = set,
}) {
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
