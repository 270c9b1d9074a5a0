// A dialog for something long to read. It is open for as long as it is rendered.

const h = React.createElement;

export function Sheet({ title, onClose, children }) {
  const dialog = React.useRef();
  React.useEffect(() => dialog.current.showModal(), []);
  // Closing the element itself gives the focus back to whatever opened it.
  const close = () => dialog.current.close();
  const onClick = ({ target }) => target === dialog.current && close();
  return h(
    "dialog",
    { ref: dialog, className: "sheet", "aria-label": title, onClose, onClick },
    h(
      "div",
      { className: "sheet-head" },
      h("h2", null, title),
      h("button", { onClick: close }, "Close"),
    ),
    h(
      "div",
      { className: "sheet-body", tabIndex: 0, role: "region", "aria-label": title },
      children,
    ),
  );
}
