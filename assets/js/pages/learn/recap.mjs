// The recap of a lesson: the student's first answers, to copy or print for the teacher.

import { copyFromBox } from "../../lib/clipboard.mjs";
import { Sheet } from "../../ui/sheet.mjs";
import { useFlag } from "../../ui/use-flag.mjs";
import { describeAttempt, describeProgress, recapText } from "./attempts.mjs";
import { useAttempts } from "./progress.mjs";

/** @import { ListedLesson } from "./answer.d.ts" */
/** @import { Attempts } from "./attempts.mjs" */

const h = React.createElement;
const TITLE = "Your answers";
const COPIED = "Copied. Paste it into a message to your teacher.";
const NOT_COPIED = "The text is selected: copy it with Ctrl+C.";

/**
 * The button that opens a lesson's recap, and the recap while it is open.
 * @param {{lesson: ListedLesson, className?: string}} props
 */
export function RecapButton({ lesson, className }) {
  const [isOpen, setOpen] = React.useState(false);
  return h(
    React.Fragment,
    null,
    h("button", { className, onClick: () => setOpen(true) }, TITLE),
    isOpen &&
      ReactDOM.createPortal(
        h(RecapSheet, { lesson, onClose: () => setOpen(false) }),
        document.body,
      ),
  );
}

/**
 * The dialog, and a copy of the recap that is all that a printer gets.
 * @param {{lesson: ListedLesson, onClose: () => void}} props
 */
function RecapSheet({ lesson, onClose }) {
  useFlag("prints-recap");
  const attempts = useAttempts(lesson);
  const [student, setStudent] = React.useState("");
  const [status, setStatus] = React.useState("");
  // The box is in the dialog, because nothing outside a dialog can be selected.
  /** @type {React.RefObject<HTMLTextAreaElement>} */
  const box = React.useRef(null);
  /** @param {React.MouseEvent<HTMLButtonElement>} event */
  function copy({ currentTarget }) {
    const isCopied = box.current && copyFromBox(box.current);
    if (isCopied) currentTarget.focus();
    setStatus(isCopied ? COPIED : NOT_COPIED);
  }
  /** @param {React.ChangeEvent<HTMLInputElement>} event */
  const onChange = ({ target }) => setStudent(target.value);

  const actions = h(
    "div",
    { className: "recap-actions" },
    h("label", null, "Your name", h("input", { type: "text", value: student, onChange })),
    h("button", { className: "primary", onClick: copy }, "Copy"),
    h("button", { onClick: () => print() }, "Print"),
    h("span", { role: "status" }, status),
    h("textarea", {
      ref: box,
      className: "offscreen",
      value: recapText(lesson, attempts, student.trim()),
      readOnly: true,
      tabIndex: -1,
      "aria-label": "The recap as text",
    }),
  );
  const printed = h(Recap, { lesson, attempts, student: student.trim() });
  return h(
    React.Fragment,
    null,
    h(Sheet, { title: TITLE, onClose }, h(Recap, { lesson, attempts }), actions),
    h("div", { className: "printed-recap" }, printed),
  );
}

/**
 * Lists the steps, each with its task and the student's first answer.
 * @param {{lesson: ListedLesson, attempts: Attempts, student?: string}} props
 */
function Recap({ lesson, attempts, student }) {
  const steps = lesson.steps.map((title, index) => {
    const { task, outcome, details } = describeAttempt(attempts[index]);
    return h(
      "li",
      { key: index, className: attempts[index]?.outcome },
      h("h4", null, title),
      task && h("p", { className: "recap-task" }, task),
      h("p", { className: "recap-outcome" }, outcome),
      details.map((line, key) => h("p", { key }, line)),
    );
  });
  return h(
    "div",
    { className: "recap" },
    h("h3", null, lesson.title),
    student && h("p", null, `Name: ${student}`),
    h("p", null, describeProgress(attempts)),
    h("ol", null, steps),
  );
}
