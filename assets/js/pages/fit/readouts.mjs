// Widgets that show a part of the live answer or of the result: a chart, cards or a list.

import { drawFigures } from "../../charts/drawing.mjs";
import { watchScreen } from "../../charts/screen.mjs";
import { useValue } from "../../core/store.mjs";
import { Card } from "../../ui/card.mjs";

/** @import { Figures } from "../../core/live.mjs" */
/** @import { Path } from "../../core/state.d.ts" */

const h = React.createElement;

/**
 * Draws the figure at a path into the graph that it wraps.
 * Steps come and go between answers, so a figure cannot be drawn only when its answer arrives.
 * @param {React.PropsWithChildren<{graph: string, path: Path, revision?: string}>} props
 *   `graph` is the graph's id. With a `revision`, the figure is drawn again only when that changes.
 */
export function FitChart({ graph, path, revision, children }) {
  /** @type {Figures[string] | undefined} */
  const figure = useValue(path);
  React.useEffect(() => {
    if (!figure) return undefined;
    // Plotly writes into the figure that it is given.
    const draw = () => drawFigures({ [graph]: structuredClone(figure) });
    draw();
    return watchScreen(draw);
  }, [revision ?? figure]);
  return h("div", { className: figure ? `plot ${graph}` : `plot ${graph} blank` }, children);
}

/**
 * Shows the cards at a path.
 * @param {{path: Path}} props
 */
export function FitCards({ path }) {
  /** @type {{title: string, value: string, detail: string}[] | undefined} */
  const texts = useValue(path);
  const cards = texts?.map((text) => h(Card, { key: text.title, ...text, isGlossed: true }));
  return h("div", { className: "fit-cards" }, cards);
}

/**
 * Lists the sentences at a path, if there are any.
 * @param {{path: Path, title?: string, className: string}} props
 */
export function FitList({ path, title, className }) {
  /** @type {string[] | undefined} */
  const sentences = useValue(path);
  if (!sentences?.length) return null;
  const heading = title && h("strong", null, title);
  return h("div", { className, role: "status" }, heading, bulletList(sentences));
}

/**
 * @param {string[]} sentences
 * @param {string} [className]
 */
export function bulletList(sentences, className) {
  const items = sentences.map((sentence, index) => h("li", { key: index }, sentence));
  return h("ul", { className }, items);
}
