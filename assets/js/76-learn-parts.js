// What a step asks of the student: a prediction or a goal, and the sliders to play with.
(() => {
  "use strict";
  const { get, set, command } = epidash;
  const h = React.createElement;
  const ANSWER = ["lesson", "answer"];

  const glossed = (text) => h(epidash_widgets.Glossed, { text });
  const paragraphs = (texts) => texts.map((text, key) => h("p", { key }, glossed(text)));
  const commit = (answer) => get(ANSWER) === undefined && set(ANSWER, answer);

  function Choices({ choices, answer, rightChoice }) {
    const isOpen = answer === undefined;
    function choice(text, index) {
      const number = index + 1;
      const [className, mark] =
        number === rightChoice ? ["right", "✓ Right answer"] : number === answer ? ["wrong", "✗ Your answer"] : [];
      // Not `disabled`, which would throw the keyboard's focus off the button just pressed.
      const props = { key: number, className, "aria-disabled": !isOpen, onClick: () => commit(number) };
      return h("button", props, h("span", null, text), mark && h("small", null, mark));
    }
    return h("div", { className: "choices", role: "group", "aria-labelledby": "question" }, choices.map(choice));
  }

  function Guess({ unit, answer }) {
    const [text, setText] = React.useState("");
    const [problem, setProblem] = React.useState();
    const isOpen = answer === undefined;
    function onSubmit(event) {
      event.preventDefault();
      if (!isOpen) return;
      const number = epidash.numbers.parse(text.replace(unit, ""), unit === "people");
      const isValid = Number.isFinite(number);
      setProblem(isValid ? undefined : `Type a number, such as 25${text.trim() ? `, not “${text.slice(0, 30)}”` : ""}.`);
      if (isValid) commit(number);
    }
    return h(
      "form",
      { className: "guess", onSubmit },
      h("input", {
        type: "text",
        inputMode: "decimal",
        autoComplete: "off",
        readOnly: !isOpen,
        value: isOpen ? text : epidash.numbers.format(answer, unit === "people"),
        "aria-label": `Your prediction${unit && ` (${unit})`}`,
        "aria-describedby": "question",
        "aria-invalid": Boolean(problem),
        onChange: ({ target }) => setText(target.value),
      }),
      h("span", null, unit),
      h("button", { className: isOpen ? "primary" : undefined, "aria-disabled": !isOpen }, "Check"),
      problem && h("div", { className: "field-problem", role: "alert" }, problem),
    );
  }

  function Prediction({ prediction }) {
    const { question, choices, verdict, isRight } = prediction;
    return h(
      "section",
      { className: "task" },
      h("h3", null, "Predict"),
      h("p", { id: "question" }, glossed(question)),
      h(choices.length ? Choices : Guess, prediction),
      h("div", { role: "status", className: verdict && `verdict ${isRight ? "right" : "wrong"}` }, verdict),
    );
  }

  function Sliders({ sliders, canRoll }) {
    const roll = () => set(["lesson", "rolls"], get(["lesson", "rolls"]) + 1);
    return h(
      "div",
      { className: "lesson-sliders" },
      sliders.map(({ kind, ...props }, key) => h(epidash_widgets[kind], { key, ...props })),
      canRoll && h("button", { onClick: roll }, "Roll the dice again"),
    );
  }

  // The hint is under the sliders, so that a longer one cannot move them during a drag.
  function Goal({ step }) {
    const { goal, isDone, hasStrayed } = step;
    const solve = h("button", { className: "link", onClick: () => command("show_solution", null) }, "Show a solution");
    return h(
      "section",
      { className: "task" },
      h("div", { className: "task-head" }, h("h3", null, "Goal"), !hasStrayed && solve),
      h("p", null, glossed(goal.text)),
      h(Sliders, step),
      !hasStrayed && h("div", { role: "status", className: isDone ? "verdict right" : "verdict hinting" }, goal.hint),
    );
  }

  Object.assign(epidash.learn, { Prediction, Goal, Sliders, paragraphs });
})();
