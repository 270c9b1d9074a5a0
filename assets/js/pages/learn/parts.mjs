// What a step asks of the student: a prediction or a goal, and the sliders to play with.

import { command } from "../../core/server.mjs";
import { get, set } from "../../core/store.mjs";
import { format, parse, rounded } from "../../lib/numbers.mjs";
import { SLIDER_KINDS } from "../../sidebar/slider-kinds.mjs";
import { Glossed } from "../../ui/glossed.mjs";

const h = React.createElement;
const ANSWER = ["lesson", "answer"];

const glossed = (text) => h(Glossed, { text });
export const paragraphs = (texts) => texts.map((text, key) => h("p", { key }, glossed(text)));
const commit = (answer) => get(ANSWER) === undefined && set(ANSWER, answer);

function reveal(element) {
  const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "auto" : "smooth";
  element?.scrollIntoView({ block: "nearest", behavior });
}

function Choices({ choices, answer, rightChoice }) {
  const isOpen = answer === undefined;
  function choice(text, index) {
    const number = index + 1;
    const [className, mark] =
      number === rightChoice
        ? ["right", "✓ Right answer"]
        : number === answer
          ? ["wrong", "✗ Your answer"]
          : [];
    // Not `disabled`, which would throw the keyboard's focus off the button just pressed.
    const props = {
      key: number,
      className,
      "aria-disabled": !isOpen,
      onClick: () => commit(number),
    };
    return h("button", props, h("span", null, text), mark && h("small", null, mark));
  }
  return h(
    "div",
    { className: "choices", role: "group", "aria-labelledby": "question" },
    choices.map(choice),
  );
}

function refusal(text, number, { unit, limits: [least, most] }) {
  if (!Number.isFinite(number))
    return `Type a number, such as 25${text.trim() ? `, not “${text.slice(0, 30)}”` : ""}.`;
  if (number >= (least ?? -Infinity) && number <= (most ?? Infinity)) return undefined;
  const allowed = most === null ? `${least} or more` : `from ${least} to ${most}${unit}`;
  return `The answer must be ${allowed}, not ${text.trim().slice(0, 30)}.`;
}

function Guess({ unit, limits, answer }) {
  const [text, setText] = React.useState("");
  const [problem, setProblem] = React.useState();
  // A number that may be a fraction where per cent was asked for.
  const [doubted, setDoubted] = React.useState();
  const box = React.useRef();
  const isOpen = answer === undefined;
  const said = (number) => format(number, unit === "people");
  function settle(number) {
    setDoubted(undefined);
    commit(number);
  }
  function onSubmit(event) {
    event.preventDefault();
    if (!isOpen) return;
    const number = parse(text.replace(unit, ""), unit === "people");
    const refused = refusal(text, number, { unit, limits });
    setProblem(refused);
    if (refused) return;
    if (unit === "%" && number > 0 && number <= 1 && !text.includes(unit)) setDoubted(number);
    else settle(number);
  }
  function onChange({ target }) {
    setText(target.value);
    setProblem(undefined);
    setDoubted(undefined);
  }
  function meaning(number) {
    function onClick() {
      box.current.focus({ preventScroll: true });
      settle(number);
    }
    return h("button", { type: "button", onClick }, `${said(number)}%`);
  }
  return h(
    "form",
    { className: "guess", onSubmit },
    h("input", {
      ref: box,
      type: "text",
      inputMode: "decimal",
      autoComplete: "off",
      readOnly: !isOpen,
      value: isOpen ? text : said(answer),
      "aria-label": `Your prediction${unit && ` (${unit})`}`,
      "aria-describedby": "question",
      "aria-invalid": Boolean(problem),
      onChange,
    }),
    h("span", null, unit),
    h("button", { className: isOpen ? "primary" : undefined, "aria-disabled": !isOpen }, "Check"),
    problem && h("div", { ref: reveal, className: "field-problem", role: "alert" }, problem),
    doubted &&
      h(
        "div",
        { ref: reveal, className: "doubt", role: "alert" },
        "Do you mean",
        meaning(rounded(100 * doubted, 12)),
        "or",
        meaning(doubted),
        "?",
      ),
  );
}

export function Prediction({ prediction, restart }) {
  const { question, choices, verdict, isRight } = prediction;
  const [task, status] = [React.useRef(), React.useRef()];
  const lastVerdict = React.useRef(verdict);
  React.useEffect(() => {
    if (verdict === lastVerdict.current) return;
    lastVerdict.current = verdict;
    if (verdict) return reveal(status.current);
    const control = task.current.querySelector(".guess input, .choices button");
    control.focus();
    control.select?.();
  }, [verdict]);
  const again = h("button", { className: "link", onClick: restart }, "Try again");
  return h(
    "section",
    { className: "task", ref: task },
    h("div", { className: "task-head" }, h("h3", null, "Predict"), verdict && again),
    h("p", { id: "question" }, glossed(question)),
    h(choices.length ? Choices : Guess, prediction),
    h(
      "div",
      {
        ref: status,
        role: "status",
        className: verdict && `verdict ${isRight ? "right" : "wrong"}`,
      },
      verdict,
    ),
  );
}

export function Sliders({ sliders, canRoll }) {
  const roll = () => set(["lesson", "rolls"], get(["lesson", "rolls"]) + 1);
  return h(
    "div",
    { className: "lesson-sliders" },
    sliders.map(({ kind, ...props }, key) => h(SLIDER_KINDS[kind], { key, ...props })),
    canRoll && h("button", { onClick: roll }, "Roll the dice again"),
  );
}

// The hint is under the sliders, so that a longer one cannot move them during a drag.
export function Goal({ step }) {
  const { goal, isDone, hasStrayed } = step;
  const status = React.useRef();
  // Only a solution that was asked for scrolls the page. A drag must not.
  const [isAsked, setAsked] = React.useState(false);
  React.useEffect(() => {
    if (!isAsked || !isDone) return;
    reveal(status.current);
    setAsked(false);
  }, [isAsked, isDone]);
  const onClick = async () => setAsked(!(await command("show_solution", null)));
  const solve = h("button", { className: "link", onClick }, "Show a solution");
  return h(
    "section",
    { className: "task" },
    h("div", { className: "task-head" }, h("h3", null, "Goal"), !hasStrayed && solve),
    h("p", null, glossed(goal.text)),
    h(Sliders, step),
    !hasStrayed &&
      h(
        "div",
        { ref: status, role: "status", className: isDone ? "verdict right" : "verdict hinting" },
        goal.hint,
      ),
  );
}
