// Chooses between a diagram's wide and tall layouts, and how large to draw it.

/** @import { DiagramData, DiagramLayout } from "./diagram-data.d.ts" */

/** @typedef {{width: number, height: number}} Size */
/** @typedef {DiagramLayout & {scale: number, isBrief?: boolean}} ScaledLayout Brief has no words. */

// Any smaller and the words could not be read, so the diagram scrolls instead.
const MIN_SCALE = 0.7;
const MAX_LAPTOP_SCALE = 1.45;
const MAX_FITTED_SCALE = 2.6;
// A fitted diagram's type does not shrink with it. Below these scales, there is no room for its
// words, and then for its numbers.
const MIN_SCALE_FOR_WORDS = 1.05;
const MIN_FITTED_SCALE = 0.5;
// In pixels.
const PHONE_WIDTH = 500;
const TABLET_WIDTH = 900;
const LAPTOP_WIDTH = 1366;
const ALWAYS_WIDE_FROM = 700;

/**
 * React hook: measures an element, and again whenever its size changes.
 * @returns {[React.RefCallback<HTMLElement>, Size | undefined]} The element's `ref`, and its size.
 */
export function useSize() {
  const [element, setElement] = React.useState(/** @type {HTMLElement | null} */ (null));
  const [size, setSize] = React.useState(/** @type {Size | undefined} */ (undefined));
  React.useLayoutEffect(() => {
    if (!element) return undefined;
    const measure = () => setSize({ width: element.offsetWidth, height: element.offsetHeight });
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return [setElement, size];
}

/**
 * Gives the largest drawing that fits a space. It scrolls only if its numbers would not fit.
 * @param {DiagramData} diagram
 * @param {Size} space
 * @returns {ScaledLayout}
 */
export function fittedLayout({ wide, tall }, space) {
  /** @param {Size} layout */
  const scaleOf = ({ width, height }) =>
    Math.min(space.width / width, space.height / height, MAX_FITTED_SCALE);
  const layout = scaleOf(tall) > 1.1 * scaleOf(wide) ? tall : wide;
  const scale = Math.max(scaleOf(layout), MIN_FITTED_SCALE);
  return { ...layout, scale, isBrief: scale < MIN_SCALE_FOR_WORDS };
}

/**
 * Gives a drawing whose words can be read, even if it then has to scroll.
 * @param {DiagramData} diagram
 * @param {Size} space
 * @returns {ScaledLayout}
 */
export function readableLayout({ wide, tall }, space) {
  const fitsWide =
    space.width >= Math.min(wide.width * MIN_SCALE, ALWAYS_WIDE_FROM) &&
    (space.width > PHONE_WIDTH || wide.width < space.width);
  const layout = fitsWide ? wide : tall;
  // On a small screen the page scrolls, so the height sets no limit.
  const smallScreenLimit = innerWidth > PHONE_WIDTH ? 1.1 / 0.9 : 1.1;
  const scale = Math.min(
    space.width / layout.width,
    innerWidth > TABLET_WIDTH ? (space.height - 4) / layout.height : smallScreenLimit,
    (MAX_LAPTOP_SCALE * Math.max(innerWidth, LAPTOP_WIDTH)) / LAPTOP_WIDTH,
  );
  return { ...layout, scale: Math.max(MIN_SCALE, scale) };
}
