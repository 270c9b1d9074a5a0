// The size of the page's type, which grows on a large screen and in a presentation.

/** The size on a laptop, for which lengths in the scripts are given. */
export const USUAL_FONT_PX = 14;

/** Measures the size now, in pixels. */
export function rootFontSize() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}
