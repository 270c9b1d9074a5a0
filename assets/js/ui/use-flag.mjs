// A hook that puts a class on the page's root element.

/**
 * React hook: gives the root a class for the style sheets, in place of a :has() rule. Such a rule
 * on an ancestor of a chart restyles the page at each of Plotly's measurements, which doubles the
 * time of a redraw.
 * @param {string} name
 * @param {boolean} [isOn]
 */
export function useFlag(name, isOn = true) {
  React.useLayoutEffect(() => {
    if (!isOn) return undefined;
    document.documentElement.classList.add(name);
    return () => document.documentElement.classList.remove(name);
  }, [name, isOn]);
}
