// A dialog for something long to read, or a choice that needs room.

const h = React.createElement;

/**
 * Shows its children in a dialog. It opens when it is first drawn; `onClose` should remove it.
 * @param {React.PropsWithChildren<{title: string, className?: string, onClose: () => void}>} props
 */
export function Sheet({ title, className = "", onClose, children }) {
  /** @type {React.RefObject<HTMLDialogElement>} */
  const dialog = React.useRef(null);
  React.useEffect(() => dialog.current?.showModal(), []);
  // Closing the element itself gives the focus back to whatever opened it.
  const close = () => dialog.current?.close();
  /** @param {React.MouseEvent} event A click on the backdrop has the dialog as its target. */
  function onClick({ target }) {
    if (target === dialog.current) close();
  }
  const closeButton = h("button", { onClick: close }, "Close");
  const scroller = { className: "sheet-body", tabIndex: 0, role: "region", "aria-label": title };
  return h(
    "dialog",
    { ref: dialog, className: `sheet ${className}`, "aria-label": title, onClose, onClick },
    h("div", { className: "sheet-head" }, h("h2", null, title), closeButton),
    h("div", scroller, children),
  );
}
