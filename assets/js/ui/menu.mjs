// A button that opens a menu. Its items can close it through `CloseMenu`.

const h = React.createElement;
export const CloseMenu = React.createContext(() => {});

export function Menu({ label, children }) {
  const [isOpen, setOpen] = React.useState(false);
  const root = React.useRef();
  function close() {
    setOpen(false);
    root.current.firstChild.focus();
  }
  React.useEffect(() => {
    const closeFromOutside = ({ target }) => root.current.contains(target) || setOpen(false);
    const events = isOpen ? ["pointerdown", "focusin"] : [];
    events.forEach((name) => addEventListener(name, closeFromOutside));
    return () => events.forEach((name) => removeEventListener(name, closeFromOutside));
  }, [isOpen]);
  return h(
    "div",
    { className: "menu", ref: root, onKeyDown: ({ key }) => key === "Escape" && close() },
    h("button", { "aria-expanded": isOpen, onClick: () => setOpen(!isOpen) }, label),
    isOpen &&
      h("div", { className: "menu-items" }, h(CloseMenu.Provider, { value: close }, children)),
  );
}
