/** The parts of the REST API's types that the pages use. */

export type Role = "viewer" | "reviewer" | "editor" | "owner";
export type Point = [number, number];
export type Values = Record<string, unknown>;

export interface Project {
  id: number;
  name: string;
  role: Role;
  created_at: string;
}

export interface StoredNetwork {
  id: number;
  revision: number;
  project: number;
  name: string;
  node_count: number;
  link_count: number;
  updated_at: string;
}

export interface NetworkNode extends Values {
  id: string;
  type?: string;
}

export interface NetworkLink extends NetworkNode {
  from: string;
  to: string;
  closed?: boolean;
  vertices?: Point[];
}

export interface NetworkDocument {
  name?: string;
  settings?: Values;
  notes?: (string | { zh: string; en: string })[];
  nodes: NetworkNode[];
  links: NetworkLink[];
  cases?: { id: string }[];
}

export interface Drawing {
  points: Point[];
  schematic: boolean;
}

export interface Problem {
  detail: string;
  errors: { detail: string; pointer: string; element: string | null }[];
}

export interface Calculation {
  id: number;
  status: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  revision: number;
  iteration: number;
  closure_m: number | null;
  error: Problem | null;
}

export interface Result {
  summary: { critical_node: string | null };
  nodes: { id: string; pressure_head_m: number | null }[];
  links: { id: string; status: string; flow_lps: number; size: string | null }[];
  loops: { id: string; links: string[]; between: string[] | null }[];
}

export interface Column {
  key: string;
  title: string;
  unit: string;
  digits: number | null;
  group: string | null;
}

export interface Sheet {
  id: string;
  title: string;
  columns: Column[];
  rows: (string | number | null)[][];
  element_kind: "node" | "link" | null;
  elements: (string | null)[];
  total_rows: number[];
  footnotes: string[];
}

export interface Selection {
  kind: "node" | "link";
  id: string;
}

export interface FormField {
  name: string;
  title: string;
  kind: "number" | "text" | "flag" | "choice" | "points" | "object" | "variant" | "list";
  unit: string;
  required: boolean;
  only: string[];
  default: unknown;
  choices: { value: string; title: string; fields: FormField[] }[];
  fields: FormField[];
}

export type Forms = Record<"nodes" | "links" | "settings", FormField[]>;

export interface Catalog {
  id: string;
  name: string;
  law: { name: string };
  sizes: { size: string; standard_choice: boolean }[];
}

export interface LossTable {
  sizes: {
    size: string;
    points: { flow_lps: number; velocity_mps: number; gradient_kpa_per_m: number }[];
  }[];
  sheet: Sheet;
}
