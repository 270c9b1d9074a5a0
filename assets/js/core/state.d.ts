// Every top-level key of the browser's state. The type checker refuses a path that starts with
// any other key. A folder adds the keys that only it uses in a state.d.ts of its own, as
// pages/learn/state.d.ts does.

import type { Figure } from "../lib/figure.d.ts";
import type { JobState } from "./jobs.mjs";
import type { Workspace } from "./workspace.d.ts";

/** The workspace's keys are there from the moment that `page` is, and so for every page. */
export interface State extends Workspace {
  /** The name of the open page. */
  page?: string;
  /** The server's latest answer for the open page, without its figures. */
  live: LiveAnswer;
  /** The latest figures as the server sent them, by the id of their chart. */
  figures?: Record<string, Figure>;
  /** The open view's slow work. */
  job?: JobState;
  /** What is wrong with the values: by the id of a field, or under "server". */
  problems: Record<string, string>;
  /** What the user is waiting for, by any key. */
  waits?: Record<string, string>;
  /** Messages about what has just happened. */
  notices: Notice[];
  /** Counts the commands that have changed the workspace. Each gets its own history entry. */
  edits?: number;
  /** Counts the changes of the workspace that the user did not make. See `echo`. */
  echoes?: number;
  /** Changes when the workspace is replaced, so that fields forget half-typed text. */
  resets?: number;
}

/** What a live answer may hold on any page. A page adds its own parts in its state.d.ts. */
export interface LiveAnswer {
  /** The workspace, encoded for the part of an address after "#". */
  link?: string;
  /** The held R0, and the transmission rates that give it. */
  held?: Workspace["held"];
  /** Names the inputs of the view's job. It is missing while the job cannot run. */
  job?: string;
  /** What the view shows, in words. */
  sentence?: string;
}

export interface Notice {
  id: number;
  text: string;
  kind: "info" | "error";
}

/** A place in the state, such as ["scenario", "parameters", "beta"]. */
export type Path = readonly [keyof State, ...(string | number)[]];

/** The type of what lies at `Keys` in `Part`, or unknown where no type is declared. */
export type ValueAt<Part, Keys> = Keys extends readonly []
  ? Part
  : Keys extends readonly [infer Key, ...infer Rest]
    ? ValueAt<ChildOf<Part, Key>, Rest>
    : unknown;

type ChildOf<Part, Key> = Part extends undefined | null | string | number | boolean
  ? undefined
  : Key extends keyof Part
    ? Part[Key]
    : unknown;

/**
 * What reading a path gives. Where no type is declared, as for a path that Python gives a widget,
 * it is the type of the variable that receives the value.
 */
export type Read<Keys, Expected> =
  unknown extends ValueAt<State, Keys> ? Expected : ValueAt<State, Keys>;
