// The earlier states that Undo returns to. One gesture, such as a drag, makes one step.

const MAX_STEPS = 100;

/** @template Snapshot Plain data that is never changed in place. */
export class UndoHistory {
  /** @type {Snapshot[]} */
  #earlier = [];
  /** @type {Snapshot[]} */
  #later = [];
  /** @type {Snapshot | undefined} */
  #present;
  /** @type {string | undefined} */
  #gesture;

  get canUndo() {
    return this.#earlier.length > 0;
  }

  get canRedo() {
    return this.#later.length > 0;
  }

  /**
   * Takes note of the state after a change.
   * @param {Snapshot} snapshot
   * @param {string} gesture Names the gesture that made it.
   */
  record(snapshot, gesture) {
    const before = this.#present;
    this.#present = snapshot;
    if (before === undefined || JSON.stringify(before) === JSON.stringify(snapshot)) return;
    if (gesture !== this.#gesture) this.#earlier = [...this.#earlier, before].slice(-MAX_STEPS);
    this.#gesture = gesture;
    this.#later = [];
  }

  /**
   * Corrects the present state without making a step.
   * @param {Snapshot} snapshot
   */
  amend(snapshot) {
    this.#present = snapshot;
  }

  /** Steps back, and gives the state to restore, if there is one. */
  undo() {
    return this.#move(this.#earlier, this.#later);
  }

  /** Steps forward again, and gives the state to restore, if there is one. */
  redo() {
    return this.#move(this.#later, this.#earlier);
  }

  /**
   * @param {Snapshot[]} from
   * @param {Snapshot[]} to
   */
  #move(from, to) {
    if (!from.length || this.#present === undefined) return undefined;
    to.push(this.#present);
    this.#present = from.pop();
    this.#gesture = undefined;
    return this.#present;
  }
}
