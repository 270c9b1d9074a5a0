// The shapes of a draft and of the server's answers about it. Python has the same in
// workspace/build_state.py and pages/build/.

/** A row of a table. Cells are text or ticks, so that a half-typed number is kept too. */
export interface Row {
  /** The row's name or position in the text. A row that was added since has none. */
  origin?: string | number;
  cells: Record<string, string | boolean>;
  /** A parameter's columns in which a number was just typed with no unit beside it. */
  typed?: string[];
  /** A parameter's numbers as last entered, if "Shown as" has converted them since. */
  entered?: Record<string, string>;
}

export type TableName = "compartments" | "parameters" | "derived" | "flows";

/** A ready-made intervention of the model. It is lost with the last name of any of its lists. */
export interface MeasureNeeds {
  name: string;
  needs: string[][];
}

export interface Tables extends Record<TableName, Row[]> {
  version: number;
  /** The model's name, population, days and time unit. */
  about: Row;
  measures?: MeasureNeeds[];
  /** Whether the text has equations. Each is a cell in its compartment's row. */
  has_equations: boolean;
}

/** Where a cell is. The fields above the tables are row 0 of "about". */
export interface CellPlace {
  table: TableName | "about";
  row: number;
  column: string;
}

/** What a remark points at: a cell, or without a row and a column, a whole table. */
export interface Target {
  table: CellPlace["table"];
  row?: number | null;
  column?: string | null;
}

/** The model being edited. The tab's storage keeps it in this form. */
export interface Draft {
  /** The text of the model file. The server writes the tables' changes into it when asked. */
  source: string;
  /** Missing while the draft is edited as text. */
  tables?: Tables;
  /** What the formulas still call a row whose new name cannot be carried into them yet. */
  formerNames?: Record<string, string>;
  /** The key of the model that the draft came from, or became. */
  basis?: number;
  /** Whether it is an unedited copy of a model that the user did not write here. */
  isCopy: boolean;
  /** Whether it is unedited since it became the model in use. */
  isInUse?: boolean;
}

/** The server's answer with a text, and its tables or the reason why there are none. */
export interface OpenedDraft {
  source: string;
  tables?: Tables;
  noTables?: string;
}

/** A change to the text that the server makes. Its other fields are only sent back. */
export interface TextRepair {
  label: string;
  action: string;
}

/** A change that writes in the remark's cell. */
export interface CellRepair {
  label: string;
  writes: string;
}

export type Level = "error" | "warning";

/** An error or a warning about the draft. */
export interface Remark {
  level: Level;
  message: string;
  /** The cell or the line in words. */
  place?: string | null;
  cell?: Target | null;
  /** Counted from 1. */
  line?: number | null;
  repairs: (TextRepair | CellRepair)[];
}

/** A flow that was found in equations, with each part as it is shown. */
export interface FlowInWords {
  from: string;
  to: string;
  rate: string;
  kind: string;
}

/** What is typed in the dialog for pasting equations. */
export interface Pasted {
  text: string;
  time_unit: string;
}

/** What the server read in pasted equations. */
export interface Understood {
  compartments: string[];
  infected: string[];
  flows: FlowInWords[];
  values: string[];
  /** The parameters that have no value yet. */
  unvalued: string[];
  warnings: string[];
}

/** The server's answer to pasted equations. With no problems, it holds the draft that they make. */
export interface PasteAnswer extends Partial<OpenedDraft> {
  problems: string[];
  understood?: Understood;
}
