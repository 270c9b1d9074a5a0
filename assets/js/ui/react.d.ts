// What we pass to React that its own types do not list.

export {};

declare module "react" {
  interface CSSProperties {
    /** A custom property, for the style sheets. */
    [name: `--${string}`]: string | number | undefined;
  }

  interface HTMLAttributes<T> {
    /** React 18 does not know this attribute, so it is given as text. */
    inert?: "";
  }
}
