// A hook that puts a class on the page's root element.

// Marks the root with a class for the style sheets. A :has() rule on any ancestor of a chart would
// restyle the whole page at each of Plotly's measurements, which doubles the time of a redraw.
export function useFlag(name, isOn = true) {
  React.useLayoutEffect(() => {
    if (!isOn) return undefined;
    document.documentElement.classList.add(name);
    return () => document.documentElement.classList.remove(name);
  }, [name, isOn]);
}
