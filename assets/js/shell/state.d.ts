// The keys of the browser's state that belong to the header.

export {};

declare module "../core/state.d.ts" {
  interface State {
    isGlossaryOpen?: boolean;
  }
}
